"""Tree decompositions of graphs and hypergraphs. Importing this does not load the solver.

>>> decompose([(1, 2), (2, 3), (3, 1), (3, 4)], "exact").width
2
"""

from tdsolve.decomp.decomposition import TreeDecomposition, decompose
from tdsolve.decomp.methods import METHODS

__all__ = ["METHODS", "TreeDecomposition", "decompose"]
