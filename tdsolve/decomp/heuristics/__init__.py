"""Decomposition heuristics: quick, with no guarantee on the width.

`min_fill`, `mcs` and `bag_connected` are methods of their own. `sweep`, `flow_cutter` and `anneal`
serve the anytime search. `bag_connected` builds bags and `flow_cutter` finds separators; the others
return an elimination order. `elimination_tree` is what `anneal` and `tables.anneal` share.
"""
