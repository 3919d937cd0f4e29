"""Random scheduling models that are tight enough for every rule to fire, with optional tasks."""

from math import prod

from harness import model_of, variables

from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Call, Var


class _Drawing:
    """The domains of a model, of which at most `open_sizes` are not those of starts."""

    def __init__(self, rng, open_sizes):
        self.rng, self.open_sizes, self.domains = rng, open_sizes, []

    def variable(self, values):
        self.domains.append(Domain.of(values))
        return Var(len(self.domains) - 1)

    def starts(self, count, horizon, slack):
        firsts = [self.rng.randint(0, horizon) for _ in range(count)]
        return [self.variable(range(t, t + self.rng.randint(1, slack))) for t in firsts]

    def size(self, most, least=1):
        """A constant, or a variable: that of an optional task, or one with a choice of sizes."""
        size = self.rng.randint(least, most)
        if not self.open_sizes or self.rng.random() < 0.6:
            return size
        self.open_sizes -= 1
        return self.variable(self.rng.choice([[0, size], [size, size + 2], [0, size, size + 1]]))

    def sizes(self, count, most):
        return tuple(self.size(most) for _ in range(count))


def one_machine(rng, count=4, open_sizes=2):
    draw = _Drawing(rng, open_sizes)
    starts = draw.starts(count, count + 1, 2 * count - 1)
    tasks = NoOverlap(tuple(zip(starts)), tuple(zip(draw.sizes(count, 3))))
    return model_of(draw.domains, tasks)


def one_resource(rng, count=4, open_sizes=2):
    draw = _Drawing(rng, open_sizes)
    starts = tuple(draw.starts(count, count - 1, count + 2))
    limit = Condition("le", draw.size(4, least=3))
    tasks = Cumulative(starts, draw.sizes(count, 4), draw.sizes(count, 3), limit)
    return model_of(draw.domains, tasks)


def rectangles(rng, count=3, open_sizes=2):
    draw = _Drawing(rng, open_sizes)
    corners = tuple(tuple(draw.starts(2, 1, 4)) for _ in range(count))
    boxes = NoOverlap(corners, tuple(draw.sizes(2, 3) for _ in range(count)))
    return model_of(draw.domains, boxes)


KINDS = one_machine, one_resource, rectangles


def random_schedule(rng, most_tuples=1500):
    """One of those, perhaps with a precedence, and with a makespan or another objective or none."""
    model = rng.choice(KINDS)(rng)
    while prod(domain.size for domain in model.domains) > most_tuples:
        model = rng.choice(KINDS)(rng)
    terms = variables(len(model.domains))
    if rng.random() < 0.4:
        first, second = rng.sample(terms[:4], 2)
        model.add(Intension(Call("le", (Call("add", (first, rng.randint(-1, 2))), second))))
    ends = tuple(Call("add", (start, rng.randint(1, 3))) for start in terms[:4])
    coeffs = tuple(rng.randint(-3, 3) for _ in terms)
    makespan = Objective(False, "maximum", ends, (1,) * len(ends))
    model.objective = rng.choice([None, makespan, makespan, Objective(False, "sum", terms, coeffs)])
    return model
