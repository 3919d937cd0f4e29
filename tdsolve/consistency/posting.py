"""Builds the engine for a flat model. A new constraint adds its line to `_POSTERS`."""

from collections.abc import Callable
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine import Engine
from tdsolve.consistency.extension import post_extension
from tdsolve.consistency.table_bounds import Ranges
from tdsolve.model.constraint import Constraint
from tdsolve.model.generic import Extension
from tdsolve.model.model import Model

_POSTERS: dict[type[Constraint], Callable[[Engine, Any], None]] = {
    Extension: post_extension,
}


def build_engine(model: Model, consistency: str, deadline: Deadline) -> Engine:
    """A sealed engine that has not propagated yet. `consistency` is auto, ac or bc."""
    engine = Engine(model.domains, consistency, deadline)
    for x, domain in enumerate(model.domains):
        if len(domain.ranges) > 1 and not engine.store.is_bitset(x):
            engine.add(Ranges(engine.store, x, domain))
    for constraint in model.constraints:
        deadline.spend(2000)
        _POSTERS[type(constraint)](engine, constraint)
    engine.seal()
    return engine
