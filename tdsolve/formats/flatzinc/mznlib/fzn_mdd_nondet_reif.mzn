% In place of MiniZinc's file, so that the definition in fzn_mdd_nondet.mzn is reified.
