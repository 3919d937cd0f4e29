"""FlatZinc, the language into which MiniZinc compiles a model and its data.

- `scanner` splits the text into tokens, and `parser` reads its items. Constraints that differ only
  in their variables share a *shape*, which later becomes one template.
- `reader` makes the model. `builtins` and `globals` give each predicate its constraint, and
  `predicates` checks the arguments and reifies.
- `bounds` finds domains for `var int`, and `determined` the variables that others determine.
- `search` reads the annotations of the solve item, and `output` writes solutions for MiniZinc.
- `tdsolve.msc` is the solver configuration, and `mznlib` the library of globals.
"""
