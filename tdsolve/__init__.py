"""A constraint solver that exploits tree decompositions.

The names in `__all__`, and those of `tdsolve.constraints` and `tdsolve.decomp`, are the public API.
They load on first use, so that `tdsolve.decomp` can be imported without the solver.
"""

import os
import sys
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from typing import TYPE_CHECKING

from tdsolve._moved import FormerModules as _FormerModules

if TYPE_CHECKING:
    from tdsolve import constraints as constraints
    from tdsolve import decomp as decomp
    from tdsolve.api.closure import Closure as Closure
    from tdsolve.api.closure import closure as closure
    from tdsolve.api.compiled import CompiledProblem as CompiledProblem
    from tdsolve.api.compiled import compile as compile
    from tdsolve.api.explain import Explanation as Explanation
    from tdsolve.api.explain import explain as explain
    from tdsolve.api.solve import Result as Result
    from tdsolve.api.solve import count as count
    from tdsolve.api.solve import marginals as marginals
    from tdsolve.api.solve import sample as sample
    from tdsolve.api.solve import solutions as solutions
    from tdsolve.api.solve import solve as solve
    from tdsolve.errors import InputError as InputError
    from tdsolve.errors import LimitError as LimitError
    from tdsolve.errors import TdsolveError as TdsolveError
    from tdsolve.errors import UnsupportedError as UnsupportedError
    from tdsolve.model.constraints.custom import DomainView as DomainView
    from tdsolve.model.constraints.custom import Propagator as Propagator
    from tdsolve.modelling.arrays.expression_array import ExpressionArray as ExpressionArray
    from tdsolve.modelling.arrays.expression_array import array as array
    from tdsolve.modelling.arrays.variable_array import VariableArray as VariableArray
    from tdsolve.modelling.by_variable import ByVariable as ByVariable
    from tdsolve.modelling.expression import Expression as Expression
    from tdsolve.modelling.expression import Variable as Variable
    from tdsolve.modelling.graphs import Subgraph as Subgraph
    from tdsolve.modelling.intervals import IntervalVariable as IntervalVariable
    from tdsolve.modelling.problem import Problem as Problem
    from tdsolve.modelling.problem import load as load
    from tdsolve.modelling.routes import Routes as Routes

    __version__: str

_HOMES = {
    "Result": "api.solve",
    "count": "api.solve",
    "marginals": "api.solve",
    "sample": "api.solve",
    "solutions": "api.solve",
    "solve": "api.solve",
    "InputError": "errors",
    "LimitError": "errors",
    "TdsolveError": "errors",
    "UnsupportedError": "errors",
    "Explanation": "api.explain",
    "explain": "api.explain",
    "CompiledProblem": "api.compiled",
    "compile": "api.compiled",
    "Closure": "api.closure",
    "closure": "api.closure",
    "DomainView": "model.constraints.custom",
    "Propagator": "model.constraints.custom",
    "ExpressionArray": "modelling.arrays.expression_array",
    "array": "modelling.arrays.expression_array",
    "VariableArray": "modelling.arrays.variable_array",
    "ByVariable": "modelling.by_variable",
    "Expression": "modelling.expression",
    "Variable": "modelling.expression",
    "Subgraph": "modelling.graphs",
    "IntervalVariable": "modelling.intervals",
    "Problem": "modelling.problem",
    "load": "modelling.problem",
    "Routes": "modelling.routes",
}

__all__ = ["constraints", "decomp", *_HOMES]

if not os.path.exists(os.path.join(__path__[0], "_native", "deadline" + EXTENSION_SUFFIXES[0])):
    raise ImportError(
        f"{__path__[0]} is tdsolve's source, and is not compiled for this Python. Run `make build` "
        "in the clone. If tdsolve is installed, leave the clone, whose source hides it."
    )

sys.meta_path.append(_FormerModules())

if not TYPE_CHECKING:  # a type checker that saw this would accept any name

    def __getattr__(name: str) -> object:
        if name in ("constraints", "decomp"):
            return import_module(f"tdsolve.{name}")
        if name == "__version__":
            return import_module("importlib.metadata").version("tdsolve")
        if name not in _HOMES:
            raise AttributeError(f"module 'tdsolve' has no attribute {name!r}")
        return getattr(import_module(f"tdsolve.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
