"""The Python modelling API: it turns a user's variables and expressions into a `Model`.

- `problem` has the public `Problem`. Its methods come from `base_problem`, `graphs`,
  `intervals` and `routes`.
- `expression` has `Variable` and `Expression`, whose operators only build a tree. `lowering`
  converts such a tree into the terms and constraints of the model, and `logic` does so where global
  constraints are reified.
- `arrays` gives nested lists of those numpy's indexing and operators.
- `lists`, `indexing` and `tables` convert the collections that the functions of
  `tdsolve.constraints` take.
- `settings` converts the keyword arguments of `solve`, and `by_variable` holds its results.
"""
