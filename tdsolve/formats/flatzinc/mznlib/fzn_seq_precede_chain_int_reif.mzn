% In place of MiniZinc's file, so that the definition in fzn_seq_precede_chain_int.mzn is reified.
