"""Arrays of variables and expressions: nested lists with numpy's operators, that need no numpy.

- `expression_array` has `ExpressionArray`, with numpy's meaning throughout.
- `variable_array` has what `Problem.array` returns, which keeps a list's meaning where both differ.
- `shapes`, `subscripts` and `reductions` compute on plain nested lists.
- `signatures` tells a type checker what the operators return.
"""
