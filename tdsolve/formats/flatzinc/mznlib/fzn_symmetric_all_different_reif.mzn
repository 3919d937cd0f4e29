% In place of MiniZinc's file, whose decomposition allows values that are no indexes.
