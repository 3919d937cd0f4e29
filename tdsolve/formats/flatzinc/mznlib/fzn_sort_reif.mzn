% In place of MiniZinc's file, so that the definition in fzn_sort.mzn is reified.
