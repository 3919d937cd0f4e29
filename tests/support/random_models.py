"""Small random models over every constraint class, for comparison with brute force.

`random_model(rng)` mixes them. `MAKERS[cls](Source(...))` makes one constraint of a class.
"""

from contextlib import suppress
from math import prod
from pkgutil import resolve_name
from typing import get_type_hints

from graph_samples import EDGE_KINDS, random_edges, tree_constraint
from harness import brute_force, model_of, random_domain, variables

from tdsolve._catalogue import CATALOGUE
from tdsolve.errors import InputError
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints import (
    comparison,
    connection,
    counting,
    custom,
    flow,
    generic,
    graph_properties,
    hybrid,
    meta,
    packing,
    runs,
    trees,
)
from tdsolve.model.constraints.generic import STAR, Table, Transition
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import COMPARISONS, Call, Term, Terms, Var

SMALL_VALUES = range(-1, 4)
OBJECTIVES = ("sum", "product", "minimum", "maximum", "nValues")
_ORDERS = ("lt", "le", "ge", "gt")
_ARITHMETIC = ("add", "sub", "mul", "div", "mod", "min", "max", "dist", "neg", "abs", "sqr", "if")
_CONNECTIVES = ("and", "or", "xor", "iff", "imp", "not")


class Source:
    """Draws terms on some variables. With probability `odd`, a constant, repeat or expression.

    `values` are the five constants that the variables are likely to take.
    """

    def __init__(self, rng, scope, odd=0.15, values=SMALL_VALUES):
        self.rng, self.scope, self.odd, self.values = rng, list(scope), odd, values
        self._unused = []

    def pick(self, *choices):
        return self.rng.choice(choices)

    def flip(self, chance=0.5):
        return self.rng.random() < chance

    def number(self, low=-1, high=3):
        number = self.rng.randint(low, high)
        return self.values[number + 1] if (low, high) == (-1, 3) else number

    def numbers(self, count, low=-1, high=3):
        return tuple(self.number(low, high) for _ in range(count))

    def some_values(self, fewest=0, most=2):
        return tuple(self.rng.sample(self.values, self.number(fewest, most)))

    def size(self, most=5):
        most = min(most, len(self.scope))
        return self.number(1, most) if self.flip(0.2) else self.number(min(2, most), most)

    def variable(self):
        if not self._unused:
            self._unused = self.rng.sample(self.scope, len(self.scope))
        return self._unused.pop()

    def term(self):
        if not self.flip(self.odd):
            return self.variable()
        shifted = Call(self.pick("add", "sub"), (self.pick(*self.scope), self.number()))
        return self.pick(self.number(), self.pick(*self.scope), shifted, self.expression(1))

    def terms(self, count=None):
        return tuple(self.term() for _ in range(self.size() if count is None else count))

    def parameters(self, count, low=-1, high=3):
        """Constants, with a term here and there."""
        return tuple(self.term() if self.flip(0.2) else n for n in self.numbers(count, low, high))

    def matrix(self, rows=None):
        width = self.number(1, 2)
        return tuple(self.terms(width) for _ in range(rows or self.number(2, 3)))

    def condition(self, low=-1, high=3):
        if self.flip(0.2):
            first = self.number(low, high)
            members = self.pick(Domain.between(first, first + 2), Domain.of([first, first + 2]))
            return Condition(self.pick("in", "notin"), members)
        operand = self.term() if self.flip(0.4) else self.number(low, high)
        return Condition(self.pick("eq", *COMPARISONS), operand)

    def expression(self, depth):
        if depth == 0:
            return self.number() if self.flip(0.25) else self.variable()
        op = self.pick(*_ARITHMETIC, "add", "sub", "pow")
        if op == "pow":
            return Call(op, (self.expression(0), self.pick(self.variable(), 2, 3)))
        if op == "if":
            return Call(op, (self.formula(0), self.expression(depth - 1), self.expression(0)))
        arity = 1 if op in ("neg", "abs", "sqr") else 2
        return Call(op, tuple(self.expression(self.number(0, depth - 1)) for _ in range(arity)))

    def formula(self, depth):
        if depth:
            op = self.pick(*_CONNECTIVES)
            arity = {"not": 1, "imp": 2}.get(op) or self.number(2, 3)
            return Call(op, tuple(self.formula(depth - 1) for _ in range(arity)))
        left = self.expression(self.number(0, 2))
        if self.flip(0.15):
            return Call(self.pick("in", "notin"), (left, Call("set", self.some_values(1, 3))))
        return Call(self.pick(*COMPARISONS), (left, self.expression(0)))


def _extension(s):
    terms = s.terms(s.size(3))
    cells = [s.numbers(len(terms)) for _ in range(s.number(0, 4 ** len(terms)))]
    rows = [[STAR if s.flip(0.08) else value for value in row] for row in cells]
    return generic.Extension(terms, Table.of(len(terms), rows), s.flip())


def _instantiation(s):
    count = s.number(1, 2)
    return generic.Instantiation(s.terms(count), s.numbers(count, 0, 2))


def _regular(s):
    states = "abcd"[: s.number(1, 4)]
    count = s.number(2, 5 * len(states))
    moves = [Transition(s.pick(*states), s.number(), s.pick(*states)) for _ in range(count)]
    return generic.Regular(s.terms(), tuple(moves), "a", (s.pick(*states), s.pick(*states)))


def _mdd(s):
    terms, moves = s.terms(), []
    for _ in range(s.number(1, 9)):
        path = ["root", *[f"n{i}{s.pick(*'ab')}" for i in range(len(terms) - 1)], "end"]
        moves += [Transition(path[i], s.number(), path[i + 1]) for i in range(len(terms))]
    s.rng.shuffle(moves)
    return generic.Mdd(terms, tuple(moves))


def _lists(s):
    lists = s.matrix()
    excepted = tuple(s.numbers(len(lists[0]), 0, 2) for _ in range(s.number(0, 2)))
    return comparison.AllDifferentLists(lists, excepted)


def _ordered(s):
    terms = s.terms(s.size(3))
    lengths = s.parameters(len(terms) - 1, -1, 1) if s.flip() else ()
    return comparison.Ordered(terms, s.pick(*_ORDERS), lengths)


def _sum(s):
    terms = s.terms()
    return counting.Sum(terms, s.parameters(len(terms), -2, 3), s.condition(-2, 6))


def _cardinality(s):
    values = s.some_values(1, 3) if s.flip(0.7) else s.parameters(s.number(1, 3))
    occurs = tuple(s.condition(0, 2) for _ in values)
    return counting.Cardinality(s.terms(), values, occurs, s.flip(0.3))


def _multiset_equal(s):
    count = s.number(1, 3)
    return counting.MultisetEqual(s.terms(count), s.terms(count + s.flip(0.05)))


def _element(s):
    index = None if s.flip(0.15) else s.term()
    terms = s.terms() if s.flip(0.7) else s.numbers(4)
    rank = s.pick("any", "any", "first", "last")
    return connection.Element(terms, index, s.condition(), s.number(0, 1), rank)


def _element_matrix(s):
    starts = s.numbers(2, 0, 1)
    return connection.ElementMatrix(s.matrix(), s.term(), s.term(), s.condition(), *starts)


def _channel(s):
    if s.flip(0.3):
        terms, start = s.terms(), s.number(0, 1)
        return connection.Channel(terms, terms, start, start)
    count = s.number(1, 3)
    return connection.Channel(s.terms(count), s.terms(s.number(count, 3)), *s.numbers(2, 0, 1))


def _circuit(s):
    return connection.Circuit(s.terms(), s.pick(0, 0, 1, -1), s.pick(None, None, 3, s.term()))


def _no_overlap(s):
    origins = s.matrix()
    lengths = tuple(s.parameters(len(box), s.pick(0, 1, 1), 2) for box in origins)
    return packing.NoOverlap(origins, lengths, s.flip(), _presences(s, len(origins)))


def _presences(s, count):
    return tuple(s.pick(1, s.term(), s.term()) for _ in range(count)) if s.flip(0.35) else ()


def _cumulative(s):
    origins = s.terms(s.size(4))
    lengths, heights = (s.parameters(len(origins), s.pick(0, 1), 2) for _ in range(2))
    limit = Condition(s.pick("le", "le", "lt"), *s.parameters(1, 1, 4))
    ends = s.terms(len(origins)) if s.flip(0.1) else ()
    return packing.Cumulative(origins, lengths, heights, limit, ends, _presences(s, len(origins)))


def _bin_packing(s):
    terms = s.terms()
    each = tuple(s.condition(1, 4) for _ in range(s.number(1, 3)))
    loads = s.pick(Condition("le", *s.parameters(1, 2, 5)), s.condition(1, 4), each)
    return packing.BinPacking(terms, s.numbers(len(terms), 0, 3), loads, s.number(0, 1))


def _knapsack(s):
    terms = s.terms()
    weights, profits = (s.numbers(len(terms), 0, 3) for _ in range(2))
    return packing.Knapsack(terms, weights, s.condition(2, 8), profits, s.condition(0, 5))


def _bounded_runs(cls):
    def make(s):
        shortest = s.number(1, 2)
        return cls(s.terms(), shortest, shortest + s.pick(0, 1, 1, 9))

    return make


def _tree(cls):
    def make(s):
        order = s.number(2, 4)
        edges = random_edges(s.rng, order, s.size(4))
        return tree_constraint(s.rng, cls, order, edges, s.terms(len(edges)), s.condition(1, 2))

    return make


def _properties(s, names):
    return tuple((name, s.condition(0, 3)) for name in s.rng.sample(names, s.number(1, 2)))


def _graph_properties(s):
    arcs = tuple(s.rng.sample([(u, v) for u in range(3) for v in range(3)], s.size()))
    classes = s.pick((), (), ("symmetric",), ("acyclic",), ("bipartite",))
    properties = _properties(s, graph_properties.PARAMETERS)
    return graph_properties.GraphProperties(3, arcs, s.terms(len(arcs)), properties, classes)


def _group(s):
    properties = _properties(s, graph_properties.GROUP_PARAMETERS)
    return graph_properties.Group(s.terms(), Domain.of(s.some_values(1, 3)), properties)


def _stretch(s):
    spans = [graph_properties.Span(v, *sorted(s.numbers(2, 0, 3))) for v in s.some_values(1, 3)]
    return graph_properties.Stretch(s.terms(), tuple(spans))


def _equal_lists(s):
    lists = s.matrix()
    excepted = tuple(s.numbers(len(lists[0]), 0, 1) for _ in range(s.number(0, 2)))
    return comparison.AllEqualLists(lists, excepted)


def _arg_extremum(cls):
    ranks = "any", "first", "last"
    return lambda s: cls(s.terms(), s.condition(0, 2), s.number(0, 1), s.pick(*ranks))


def _flow(s):
    terms, first = s.terms(), s.number(0, 1)
    arcs = [(first, first + 2), *[s.numbers(2, first, first + 2) for _ in terms[1:]]]
    sent = s.numbers(2, -2, 2)
    balances = s.pick((*sent, -sum(sent)), (*sent, s.term()), s.terms(3))
    cost = (s.parameters(len(terms)), s.condition()) if s.flip() else ()
    return flow.Flow(terms, tuple(arcs), balances, *cost)


def _hybrid_table(s):
    terms, relative = s.terms(s.size(3)), s.pick(0, 0.4)

    def cell():
        if s.flip(0.25):
            return None
        if s.flip(0.3):
            return hybrid.Restriction(s.pick("in", "notin"), Domain.of(s.some_values(1, 3)))
        column = s.pick(*variables(len(terms)))
        shifted = Call(s.pick("add", "sub"), (column, s.pick(s.number(), Var(0))))
        operand = s.pick(column, shifted) if s.flip(relative) else s.number()
        return hybrid.Restriction(s.pick(*COMPARISONS), operand)

    rows = tuple(tuple(cell() for _ in terms) for _ in range(s.number(0, 4)))
    return hybrid.HybridTable(terms, rows, s.flip(0.7))


def random_meta(s, classes=None, depth=2):
    """A logical combination of constraints of any kind, often with a variable as a flag."""

    def part():
        if s.flip(0.3):
            return generic.Intension(s.pick(s.variable(), s.formula(0)))
        if depth > 1 and s.flip(0.2):
            return random_meta(s, classes, depth - 1)
        kinds = classes or [cls for cls in MAKERS if cls is not meta.MetaConstraint]
        return MAKERS[s.pick(*kinds)](s)

    op = s.pick(*meta.TAGS)
    count = {"not": 1, "imp": 2, "if": 3}.get(op) or s.pick(2, 2, 3)
    return meta.MetaConstraint(op, tuple(part() for _ in range(count)))


def _sum_is_no_multiple_of_three(*values):
    return sum(values) % 3 != 0


class _Rising(custom.Propagator):
    def check(self, values):
        return values[0] <= values[1]

    def propagate(self, domains):
        domains[0].set_max(domains[1].max)


MAKERS = {
    generic.Intension: lambda s: generic.Intension(s.formula(s.number(0, 1))),
    generic.Extension: _extension,
    generic.Membership: lambda s: generic.Membership(
        s.term(), Domain.of(s.some_values(1, 3)), s.flip()
    ),
    generic.Instantiation: _instantiation,
    generic.Clause: lambda s: generic.Clause(s.terms(s.number(0, 2)), s.terms(s.number(0, 2))),
    generic.Regular: _regular,
    generic.Mdd: _mdd,
    comparison.AllDifferent: lambda s: comparison.AllDifferent(
        s.terms(), s.pick((), s.some_values())
    ),
    comparison.AllDifferentLists: _lists,
    comparison.AllDifferentMatrix: lambda s: comparison.AllDifferentMatrix(
        s.matrix(2), s.some_values(0, 1)
    ),
    comparison.AllEqual: lambda s: comparison.AllEqual(s.terms(s.size(3)), s.some_values()),
    comparison.Ordered: _ordered,
    comparison.Lex: lambda s: comparison.Lex(s.matrix(), s.pick(*_ORDERS), s.flip(0.3)),
    comparison.Precedence: lambda s: comparison.Precedence(
        s.terms(), s.some_values(1, 3), s.flip(0.3)
    ),
    counting.Sum: _sum,
    counting.Count: lambda s: counting.Count(
        s.terms(), s.parameters(s.number(1, 2)), s.condition(0, 2)
    ),
    counting.NValues: lambda s: counting.NValues(s.terms(), s.condition(1, 3), s.some_values()),
    counting.Cardinality: _cardinality,
    counting.ValueCount: lambda s: counting.ValueCount(
        s.terms(), s.pick(s.terms(2), s.parameters(s.number(1, 3), 0, 1))
    ),
    counting.MultisetEqual: _multiset_equal,
    connection.Maximum: lambda s: connection.Maximum(s.terms(), s.condition()),
    connection.Minimum: lambda s: connection.Minimum(s.terms(), s.condition()),
    connection.Element: _element,
    connection.ElementMatrix: _element_matrix,
    connection.Channel: _channel,
    connection.ChannelValue: lambda s: connection.ChannelValue(
        s.terms(s.size(4)), s.term(), s.number(0, 1)
    ),
    connection.Circuit: _circuit,
    packing.NoOverlap: _no_overlap,
    packing.Cumulative: _cumulative,
    packing.BinPacking: _bin_packing,
    packing.Knapsack: _knapsack,
    runs.ConsecutiveOnes: _bounded_runs(runs.ConsecutiveOnes),
    runs.ConsecutiveValues: _bounded_runs(runs.ConsecutiveValues),
    runs.DifferentConsecutiveLengths: lambda s: runs.DifferentConsecutiveLengths(s.terms()),
    **{cls: _tree(cls) for cls in EDGE_KINDS},
    trees.TreePartition: lambda s: trees.TreePartition(s.terms(), s.condition(1, 3)),
    graph_properties.GraphProperties: _graph_properties,
    graph_properties.Group: _group,
    graph_properties.Stretch: _stretch,
    comparison.AllEqualLists: _equal_lists,
    connection.MaximumArg: _arg_extremum(connection.MaximumArg),
    connection.MinimumArg: _arg_extremum(connection.MinimumArg),
    flow.Flow: _flow,
    hybrid.HybridTable: _hybrid_table,
    meta.MetaConstraint: random_meta,
    custom.Predicate: lambda s: custom.Predicate(s.terms(), _sum_is_no_multiple_of_three),
    custom.PlugIn: lambda s: custom.PlugIn(s.terms(2), _Rising()),
}


def _from_fields(cls):
    """A maker for a class that `fields.read` reads: it draws each field by its name or type."""
    by_name = {"terms": Source.terms, "excepted": Source.some_values, "condition": Source.condition}
    by_type = {Term: Source.term, Terms: Source.terms, tuple[int, ...]: Source.some_values}
    draws = [by_name.get(f) or by_type[get_type_hints(cls)[f]] for f in cls._own_fields()]
    return lambda s: cls(*[draw(s) for draw in draws])


for _path, _entry in CATALOGUE.items():
    if _entry.reader == "fields.read" and (_cls := resolve_name(f"tdsolve.{_path}")) not in MAKERS:
        MAKERS[_cls] = _from_fields(_cls)


def random_objective(rng, scope, values=SMALL_VALUES):
    source = Source(rng, scope, values=values)
    terms = source.terms()
    coeffs = source.pick((1,) * len(terms), source.parameters(len(terms), -2, 3))
    return Objective(source.flip(), source.pick("sum", *OBJECTIVES), terms, coeffs)


def random_model(rng, classes=tuple(MAKERS), objective=None, most_tuples=1500):
    """A model with at most `most_tuples` assignments. About nine in ten have a solution.

    Each constraint lies on a few neighbouring variables, so that there are several clusters.
    `objective` is True or False, or None for one model in three.
    """
    domains = []
    while len(domains) < 9:
        domain = rng.choice([Domain.between(0, rng.randint(1, 2)), random_domain(rng, -1, 3)])
        if len(domains) >= 3 and prod(d.size for d in domains) * domain.size > most_tuples:
            break
        domains.append(domain)
    return model_on(rng, domains, classes, objective)


def model_on(rng, domains, classes=tuple(MAKERS), objective=None, values=SMALL_VALUES):
    model, scope = model_of(domains), variables(len(domains))
    solutions = brute_force(model)
    for _ in range(rng.randint(2, 6)):
        cls = rng.choice(classes)
        for _ in range(8):
            width = rng.randint(2, min(5, len(scope)))
            first = rng.randint(0, len(scope) - width)
            constraint = MAKERS[cls](Source(rng, scope[first : first + width], values=values))
            if not fits(constraint, domains):
                continue
            left = list(filter(constraint.holds, solutions))
            if left or rng.random() < 0.04:
                model.add(constraint)
                solutions = left
                break
    if rng.random() < 1 / 3 if objective is None else objective:
        with suppress(InputError):  # it could overflow
            model.set_objective(random_objective(rng, scope, values))
    return model


def fits(constraint, domains):
    """Whether its arithmetic cannot overflow."""
    try:
        Model(domains=domains).add(constraint)
    except InputError:
        return False
    return True
