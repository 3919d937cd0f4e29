"""FlatZinc, the language into which MiniZinc compiles a model and its data.

- `scanner` finds the tokens of a file, and `parser` reads its `items`. Constraints that differ only
  in their variables share a *shape*, which later becomes one template.
- `reader` makes the model. `builtins` and `globals` give each predicate its constraint, and
  `predicates` checks the arguments and reifies.
- `bounds` finds domains for `var int`. `determined` finds the variables that others determine,
  through the `functions` that constraints define.
- `search` reads the annotations of the solve item, and `output` writes solutions for MiniZinc.
- `tdsolve.msc` is the solver configuration, and `mznlib` the library of globals.
"""
