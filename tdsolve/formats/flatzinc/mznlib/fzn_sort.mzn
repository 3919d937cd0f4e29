include "increasing.mzn";

predicate fzn_sort(array[int] of var int: x, array[int] of var int: y) =
    tdsolve_multiset_equal(x, y) /\ increasing(y);
