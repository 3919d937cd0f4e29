include "nosets.mzn";
include "tdsolve.mzn";
