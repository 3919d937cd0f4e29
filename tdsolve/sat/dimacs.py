"""A model's encoding as DIMACS CNF, with comments that map it back to the variables."""

from tdsolve._native.deadline import Deadline
from tdsolve.consistency.build import build_engine
from tdsolve.consistency.posted_model import narrowed
from tdsolve.errors import UnsupportedError
from tdsolve.model.model import Model, readable
from tdsolve.rewrite.builder import Infeasible
from tdsolve.rewrite.flatten import flatten
from tdsolve.rewrite.objective import require_value
from tdsolve.sat.encoder import Encoder
from tdsolve.sat.integers import Integer


def format_cnf(model: Model, memory: int, deadline: Deadline) -> str:
    """The formula's models, read through the map, are exactly the solutions."""
    try:
        flat = _propagated(model, deadline)
    except Infeasible:
        return "c propagation alone shows that there is no solution\np cnf 1 2\n1 0\n-1 0\n"
    encoder = Encoder(flat.domains, memory, deadline)
    for constraint in flat.constraints:
        encoder.encode(constraint)
        if encoder.deferred:
            raise UnsupportedError(
                f"{constraint.kind} in CNF: this one has no fixed encoding", line=constraint.line
            )
    lines = ["c the objective is left out"] if model.objective else []
    lines += [_map(model, x, encoder.variables[x]) for x in range(len(model.names))]
    lines.append(f"p cnf {encoder.cnf.variables} {encoder.cnf.clauses}")

    def write(clause: list[int]) -> None:
        lines.append(" ".join(map(str, clause)) + " 0")

    while not encoder.cnf.take(write, 20_000):
        deadline.check()
    return "\n".join([*lines, ""])


def _propagated(model: Model, deadline: Deadline) -> Model:
    builder = flatten(model, "auto", deadline)
    if model.objective:
        require_value(builder, model.objective)
    engine = build_engine(builder.model, "auto", deadline)
    if not engine.propagate():
        raise Infeasible
    return narrowed(builder.model, engine)


def _map(model: Model, x: int, integer: Integer) -> str:
    if integer.eager or x in model.symbolic:
        literals = integer.direct().items()
        pairs = [f"{readable(model.shown(x, value))}:{at}" for value, at in literals]
        return " ".join(["c values", model.names[x], *pairs])
    return " ".join(map(str, ["c bits", model.names[x], integer.low, *integer.bits()]))
