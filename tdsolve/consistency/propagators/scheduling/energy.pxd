from tdsolve.consistency.engine.propagator cimport COSTLY, BasePropagator
from tdsolve.consistency.engine.store cimport BOUNDS, Store
from tdsolve.consistency.propagators.scheduling.energy_windows cimport EnergyWindows
from tdsolve.consistency.propagators.scheduling.tasks cimport Backoff


cdef class EnergyCheck(BasePropagator):
    cdef int limit
    cdef long cost
    cdef EnergyWindows windows
    cdef Backoff backoff

    cdef bint propagate(self) except -1
