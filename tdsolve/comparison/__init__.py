"""Comparing decompositions, and the searches that follow them, over many files."""
