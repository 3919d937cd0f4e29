from tdsolve._native.arrays cimport IntList
from tdsolve._native.deadline cimport Deadline
from tdsolve.decomp.graph cimport LARGE, Graph
from tdsolve.decomp.heap cimport Heap


cpdef int degeneracy(Graph graph, Deadline deadline) except -2
