"""Variables, expressions and constraints as plain data, and what each one means.

Nothing here propagates. `Constraint.holds` checks every solution, and is the oracle of the tests.
"""
