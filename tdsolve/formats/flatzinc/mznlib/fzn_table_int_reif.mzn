% In place of MiniZinc's file, so that the definition in fzn_table_int.mzn is reified.
