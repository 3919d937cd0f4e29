"""The rows of each flat constraint. The catalogue names these functions.

Each solution of the model must satisfy the rows, with some integers in the auxiliary columns. The
rows may allow more than the constraint does, and a constraint that is too large gets none.
"""
