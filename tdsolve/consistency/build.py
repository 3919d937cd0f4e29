"""Builds the engine of a flat model, with the propagators that the catalogue names."""

from tdsolve import parameters
from tdsolve._catalogue import PROPAGATORS
from tdsolve._native.deadline import Deadline
from tdsolve.consistency.engine.engine import Engine
from tdsolve.consistency.engine.representation import read_by_bounds
from tdsolve.consistency.posted_model import post_rows
from tdsolve.consistency.propagators.domain_holes import DomainHoles
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.model import Model


def build_engine(model: Model, consistency: str, deadline: Deadline) -> Engine:
    """A finalized engine that has not propagated yet. `consistency` is auto, ac or bc."""
    intervals = (
        read_by_bounds(model, parameters.INTERVAL_MIN_VALUES) if consistency == "auto" else ()
    )
    engine = Engine(model.domains, consistency, deadline, intervals)
    post_model(engine, model.constraints)
    return engine


def post_model(engine: Engine, constraints: ConstraintList) -> None:
    """Adds the holes of the interval domains and then the constraints, and finalizes."""
    for x, domain in enumerate(engine.store.domains):
        if len(domain.ranges) > 1 and not engine.store.is_bitset(x):
            engine.add(DomainHoles(engine.store, x, domain))
    post_rows(engine, constraints, _post)
    engine.finalize()


def _post(engine: Engine, constraint: Constraint) -> None:
    PROPAGATORS[type(constraint)](engine, constraint)
