"""The linear relaxation of a flat model: HiGHS solves it, and integers prove what follows from it.

`linearize` and `rows` write an `IntegerProgram`. `Relaxation` solves it under the current domains
and adds `cuts`. `Combination` turns the duals into an exact inequality. See docs/relaxation.md.
"""
