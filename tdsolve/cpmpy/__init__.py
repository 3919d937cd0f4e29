"""tdsolve as a solver of CPMpy. Importing this package adds it to CPMpy's, as `tdsolve`.

>>> import cpmpy as cp
>>> import tdsolve.cpmpy
>>> x = cp.intvar(0, 9)
>>> cp.Model(x * x == 49).solve(solver="tdsolve"), x.value()
(True, 7)
"""

from importlib.util import find_spec

if find_spec("cpmpy") is None:
    raise ImportError("tdsolve.cpmpy needs CPMpy: install tdsolve with the extra `cpmpy`")

from cpmpy import SolverLookup

from tdsolve.cpmpy.solver import CPM_tdsolve

__all__ = ["CPM_tdsolve"]


def _register() -> None:
    """CPMpy has no registry, but one method that lists its solvers. Its default stays the first."""
    others = SolverLookup.base_solvers
    if "tdsolve" not in dict(others()):
        SolverLookup.base_solvers = classmethod(lambda _: [*others(), ("tdsolve", CPM_tdsolve)])


_register()
