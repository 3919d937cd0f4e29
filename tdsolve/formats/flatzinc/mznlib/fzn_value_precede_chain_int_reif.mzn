% In place of MiniZinc's file, so that the definition in fzn_value_precede_chain_int.mzn is reified.
