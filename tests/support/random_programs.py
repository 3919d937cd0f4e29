"""Random programs against the public API, with the odd arguments that it accepts."""

import random
from contextlib import suppress
from functools import partial

import networkx as nx

import tdsolve
from tdsolve import constraints as c

PLAIN_SYMBOLS = ["red", "dark-blue", "ve\u0301rt", "in"]
ODD_SYMBOLS = ["Deep Blue", "Deep_Blue", "4x4", "12", "", "y", "x", "x[0][0]", "<a & 'b'>\n", "%0"]
NAMES = [None, None, "rule", "rule 2", "x", 0, 'a<b & "c"', " two\nlines ", "e\u0301", "name: n"]
DOMAINS = [range(2), range(2), range(3), range(-1, 2), [0, 2], [1], range(4, 0, -3)]


class EvenSum(tdsolve.Propagator):
    def check(self, values):
        return sum(values) % 2 == 0


class Program:
    """Makes a `problem`. A call that the API refuses is left out, and `used` names the others."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.problem = problem = tdsolve.Problem()
        self.used = set()
        self.integers = [problem.variable(rng.choice(["y", "set", "e\u0301"]), self.domain())]
        self.symbolic = []
        self.symbols = symbols = rng.sample(ODD_SYMBOLS, 4) if seed % 2 else PLAIN_SYMBOLS
        if rng.random() < 0.3:
            self.symbolic = problem.array("s", 2, lambda i: symbols[2 * i : 3 + i])
        grid = problem.array("x", (2, 2), lambda i, j: None if i > j else self.domain())
        self.integers += [cell for row in grid for cell in row if cell is not None]
        calls = self.calls()
        for name in rng.sample(sorted(calls), rng.randint(1, 2)):
            self.use_symbols = bool(self.symbolic) and rng.random() < 0.6
            self.length = rng.choice([0, 1, 1, 2, 2, 2, 3, 3])
            with suppress(tdsolve.InputError):
                for _ in range(rng.choice([1, 1, 2])):
                    problem.add(self.perhaps_in_logic(calls[name]()), name=rng.choice(NAMES))
                    self.used.add(name)
        if rng.random() < 0.3:
            with suppress(tdsolve.InputError):
                rng.choice([problem.minimize, problem.maximize])(self.number())

    def perhaps_in_logic(self, constraint):
        if not isinstance(constraint, tdsolve.Expression) or self.rng.random() < 0.7:
            return constraint
        test = self.integers[0] > 0
        return self.rng.choice([~constraint, test.implies(constraint), test == constraint])

    def domain(self):
        return [] if self.rng.random() < 0.005 else self.rng.choice(DOMAINS)

    def value(self):
        return self.rng.choice(self.symbols) if self.use_symbols else self.rng.randint(-1, 3)

    def small(self):
        return self.rng.choice([0, 1, 1, 2, 2, 3])

    def integer(self):
        rng = self.rng
        a, b = rng.choices(self.integers, k=2)
        odd = [self.small(), self.small(), a + 1, a - b, a // b, a % 2, -a, a < b, a**2, abs(a)]
        return a if rng.random() < 0.6 else rng.choice(odd)

    def term(self):
        if not self.use_symbols:
            return self.integer()
        choice = c.if_then_else(self.integer(), self.value(), self.rng.choice(self.symbolic))
        return self.rng.choice([*self.symbolic, *self.symbolic, self.value(), choice])

    def many(self, make, length=None):
        return [make() for _ in range(self.length if length is None else length)]

    def some(self, make):
        return self.many(make, self.rng.randint(0, 3))

    def terms(self):
        return self.many(self.term)

    def by_key(self):
        return {self.value(): term for term in self.terms()}

    def flag(self):
        return self.rng.choice([True, False, 1, 0])

    def numbers(self):
        """A set of allowed numbers."""
        return self.rng.choice([range(0, 4, 2), range(0), range(1, 3), range(-(10**30), 10**30)])

    def amount(self):
        return self.rng.choice([self.integer(), self.numbers()])

    def number(self):
        rng, terms = self.rng, self.terms
        return rng.choice(
            [
                self.integer,
                lambda: sum(self.many(self.integer, 5)) + 1,
                lambda: c.minimum(terms()),
                lambda: c.maximum(terms()),
                lambda: c.count(terms(), self.some(self.term)),
                lambda: c.n_values(terms(), excepted=self.some(self.value)),
                lambda: c.element(terms(), self.integer()),
                lambda: c.element(self.by_key(), self.term()),
                lambda: c.element(self.some(terms), self.integer(), self.integer()),
            ]
        )()

    def test(self):
        rng, number = self.rng, self.number()
        if isinstance(number, tdsolve.Expression) and rng.random() < 0.3:
            return number.is_in(rng.choice([self.numbers(), self.some(self.term)]))
        return number == self.term() if rng.random() < 0.6 else number <= self.integer()

    def graph(self, kind):
        rng, graph = self.rng, nx.empty_graph(self.rng.randint(1, 3), kind)
        graph.add_edges_from(self.many(lambda: rng.choices(list(graph), k=2)))
        return graph

    def on_graph(self, method, kind, *more, **named):
        method(f"g{len(self.problem.variables)}", self.graph(kind), *more, **named)
        return []

    def graph_properties(self):
        graph, classes = self.graph(nx.DiGraph), self.rng.choice([(), "acyclic"])
        arc = lambda u, v: self.term() == self.term()  # noqa: E731
        self.problem.graph_properties(graph, arc, classes=classes, ncc=self.amount())
        return []

    def calls(self):
        rng, problem = self.rng, self.problem
        terms, some, many, flag = self.terms, self.some, self.many, self.flag
        integer, small, value = self.integer, self.small, self.value
        order = partial(rng.choice, ["<", "<=", ">=", ">"])
        longest = partial(rng.choice, [2, 3, 10**30])
        undirected = partial(self.on_graph, kind=nx.MultiGraph)

        def boxes():
            return many(partial(many, integer, width)) if width != 3 else many(integer)

        def indexed():
            return self.by_key() if rng.random() < 0.3 else terms()

        def row():
            return many(lambda: rng.choice([value(), value(), "*"]))

        def steps():
            return many(lambda: (small(), value(), small()), rng.choice([0, 3, 9]))

        def layers():
            return [(i, value(), i + 1) for i in 2 * list(range(self.length))]

        def lengths():
            return many(integer, max(self.length - 1, 0) * flag())

        def loads():
            return {rng.choice(["limit", "loads"]): rng.choice([integer(), many(integer, 5)])}

        width = rng.randint(0, 3)
        # fmt: off
        return {
            "test": self.test,
            "other test": self.test,
            "logic": lambda: (self.integers[0] > 0).implies(self.test()) ^ self.test(),
            "cost_table": lambda: (
                c.cost_table(terms(), {tuple(many(value)): small() for _ in range(3)}, default=1)
                <= integer()
            ),
            "all_different": lambda: c.all_different(terms(), excepted=some(value)),
            "all_different_lists": lambda: c.all_different_lists(
                some(terms), excepted=some(partial(many, value))),
            "all_different_matrix": lambda: c.all_different_matrix(
                some(terms), excepted=some(value)),
            "all_equal": lambda: c.all_equal(terms(), excepted=some(value)),
            "bin_packing": lambda: c.bin_packing(terms(), many(small), **loads()),
            "cardinality": lambda: c.cardinality(
                terms(), {key: self.amount() for key in some(self.term)}, closed=flag()),
            "channel": lambda: c.channel(indexed(), rng.choice([None, indexed(), self.term()])),
            "circuit": lambda: c.circuit(indexed(), size=rng.choice([None, integer()])),
            "consecutive_ones": lambda: c.consecutive_ones(terms(), small(), longest()),
            "consecutive_values": lambda: c.consecutive_values(terms(), small(), longest()),
            "cumulative": lambda: c.cumulative(terms(), terms(), terms(), integer()),
            "different_consecutive_lengths": lambda: c.different_consecutive_lengths(terms()),
            "group": lambda: c.group(terms(), self.numbers(), ngroup=self.amount(), nval=None),
            "knapsack": lambda: c.knapsack(terms(), many(small), integer(), many(small), integer()),
            "lex": lambda: c.lex(some(terms), order(), matrix=flag()),
            "mdd": lambda: c.mdd(terms(), layers()),
            "multiset_equal": lambda: c.multiset_equal(terms(), some(self.term)),
            "no_overlap": lambda: c.no_overlap(boxes(), boxes(), zero_ignored=flag()),
            "ordered": lambda: c.ordered(terms(), order(), lengths=lengths()),
            "precedence": lambda: c.precedence(
                terms(), rng.choice([None, some(value)]), covered=flag()),
            "predicate": lambda: c.predicate(terms(), lambda *x: len(str(x)) % 3 or 2 in x),
            "propagator": lambda: c.propagator(terms(), EvenSum()),
            "regular": lambda: c.regular(terms(), steps(), small(), some(small)),
            "stretch": lambda: c.stretch(
                terms(), {key: (small(), longest()) for key in some(value)}),
            "table": lambda: c.table(terms(), some(row), allowed=flag()),
            "value_count": lambda: c.value_count(terms(), some(integer)),
            "spanning_tree": lambda: undirected(problem.spanning_tree),
            "proper_forest": lambda: undirected(problem.proper_forest, trees=self.amount()),
            "resource_forest": lambda: undirected(problem.resource_forest, resources=some(small)),
            "anti_arborescence": lambda: self.on_graph(problem.anti_arborescence, nx.DiGraph, 0),
            "tree_partition": lambda: self.on_graph(
                problem.tree_partition, nx.DiGraph, trees=self.amount()),
            "graph_properties": self.graph_properties,
        }
        # fmt: on
