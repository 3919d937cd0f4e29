% In place of MiniZinc's file, so that the definition in fzn_regular_nfa.mzn is reified.
