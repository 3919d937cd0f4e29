from tdsolve._native.deadline cimport Deadline
from tdsolve.decomp.graph cimport Graph, Tally
from tdsolve.decomp.heap cimport Heap


cpdef list mcs_order(Graph graph, Deadline deadline)
