"""Compiles a model into a decision diagram, by recording a search that would count its solutions.

`compiler` prepares the model, and lets two searches take turns. `tree_search` follows a pseudo-tree
on the model's own variables. `clause_search` runs the counting search on CNF, with the `terms` of a
diagram for weights. `totals` narrows the variables that hold a sum.
"""
