"""Holds random CPMpy models to CPMpy's own evaluation: `cpmpy_models.py FIRST COUNT`."""

import operator
import random
import sys
from itertools import product

import cpmpy as cp
from cpmpy.expressions.utils import argval

import tdsolve.cpmpy  # noqa: F401

_COMPARISONS = operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge


class Maker:
    """Random expressions on five small variables."""

    def __init__(self, rng):
        self.rng = rng
        self.ints = [cp.intvar(-1, 2), cp.intvar(0, 2), cp.intvar(rng.choice([-2, 0, 1]), 2)]
        self.bools = list(cp.boolvar(shape=2))

    def constants(self, count):
        return [self.rng.randint(-1, 2) for _ in range(count)]

    def numbers(self, count, depth):
        return [self.number(depth) for _ in range(count)]

    def truths(self, count, depth):
        return [self.truth(depth) for _ in range(count)]

    def number(self, depth):
        rng = self.rng
        if depth <= 0 or rng.random() < 0.3:
            return rng.choice(self.ints)
        a, b, c = items = self.numbers(3, depth - 1)
        table = cp.cpm_array(self.constants(6) + items[:2])
        makers = [
            lambda: a - b + 1,
            lambda: 2 * a - 3 * b + c + self.ints[0],
            lambda: a * b,
            lambda: a // b,
            lambda: a % b,
            lambda: abs(a) ** 2,
            lambda: cp.min(items),
            lambda: cp.max([*items, 1]),
            lambda: cp.Element([a, b, 1], c),
            lambda: cp.NDElement(table.reshape(2, 4), self.ints[:2]),
            lambda: cp.NDElement(table.reshape(2, 2, 2), self.ints),
            lambda: cp.Count([a, b, 1], c),
            lambda: cp.Among(items, [0, 2]),
            lambda: cp.NValue(items),
            lambda: cp.NValueExcept(items, 0),
            lambda: cp.sum(self.truths(2, depth - 1)) + a,
        ]
        return rng.choice(makers)()

    def truth(self, depth):
        rng = self.rng
        if depth <= 0:
            return rng.choice([*self.bools, ~self.bools[0]])
        a, b, c = self.truths(3, depth - 1)
        makers = [
            lambda: rng.choice(_COMPARISONS)(self.number(depth), self.number(depth - 1)),
            lambda: rng.choice(_COMPARISONS)(self.number(depth), rng.randint(0, 2)),
            lambda: rng.choice([a & b, a | b, a == b, a != b, ~a, cp.Xor([a, b, c])]),
            lambda: cp.IfThenElse(a, b, c),
            lambda: a.implies(self.global_constraint(depth - 1)),
            lambda: self.global_constraint(depth - 1),
            lambda: self.global_constraint(depth - 1),
        ]
        return rng.choice(makers)()

    def global_constraint(self, depth):
        rng = self.rng
        x = rng.sample(self.ints, 3) if rng.random() < 0.7 else self.numbers(3, depth)
        y, rows = self.numbers(3, 0), [self.constants(3) for _ in range(9)]
        sizes, ends = rng.choice([y, [1, 0, 2]]), rng.choice([None, None, y[::-1]])
        present, heights = [*self.bools, True], rng.choice([y, [1, 2, 1]])
        arcs = [(state, value, rng.randrange(2)) for state in range(2) for value in range(3)]
        makers = [
            lambda: rng.choice([cp.AllDifferent, cp.AllDifferentExcept0, cp.AllEqual])(x),
            lambda: rng.choice([cp.AllDifferentExceptN, cp.AllEqualExceptN])(x, [1, -1]),
            lambda: rng.choice([cp.Increasing, cp.IncreasingStrict])(x),
            lambda: rng.choice([cp.Decreasing, cp.DecreasingStrict])(x),
            lambda: rng.choice([cp.LexLess, cp.LexLessEq])(x, y),
            lambda: rng.choice([cp.LexChainLess, cp.LexChainLessEq])([x[:2], y[:2], x[1:]]),
            lambda: cp.Precedence(x, self.constants(3)),
            lambda: cp.GlobalCardinalityCount(x, [0, 1], y[:2], closed=rng.random() < 0.5),
            lambda: cp.Inverse(x, y),
            lambda: cp.Circuit(x),
            lambda: cp.InDomain(x[0], self.constants(2)),
            lambda: rng.choice([cp.Table, cp.NegativeTable])(x, rows),
            lambda: cp.ShortTable(x, [[0, "*", 2], ["*", 1, "*"]]),
            lambda: cp.Regular(x, arcs, 0, [1]),
            lambda: cp.MDD(
                x[:2], [("r", 0, "a"), ("r", 1, "b"), ("r", 2, "c"), ("a", 2, "t"), ("b", 0, "t")]
            ),
            lambda: cp.NoOverlap(x, sizes, ends),
            lambda: cp.NoOverlapOptional(x, sizes, ends, present),
            lambda: cp.Cumulative(x, sizes, ends, heights, self.number(0)),
            lambda: cp.CumulativeOptional(x, sizes, ends, heights, 2, present),
            lambda: cp.Reservoir(x, [2, -1, -1], 0, 2),  # which CPMpy decomposes
        ]
        return rng.choice(makers)()


def check(seed):
    """Returns the number of solutions."""
    rng = random.Random(seed)
    maker = Maker(rng)
    variables = maker.ints + maker.bools
    constraint, objective = maker.truth(rng.choice([1, 1, 2])), cp.max(maker.ints) - maker.ints[0]
    expected = {}
    for row in product(*[range(v.lb, v.ub + 1) for v in variables]):
        for variable, value in zip(variables, row, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        if argval(constraint):
            expected[row] = objective.value()
    solver = cp.SolverLookup.get("tdsolve", cp.Model(constraint, [v <= v.ub for v in variables]))
    listed = []
    solver.solveAll(display=lambda: listed.append(tuple(v.value() for v in variables)))
    assert sorted(listed) == sorted(expected), (seed, constraint)
    assert solver.solveAll() == len(expected), (seed, constraint)
    solver.maximize(objective)
    solver.solve()
    assert solver.objective_value() == max(expected.values(), default=None), (seed, constraint)
    return len(expected)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    failed = 0
    for seed in range(first, first + count):
        try:
            check(seed)
        except Exception as error:
            failed += 1
            print(f"seed {seed}: {error!r}")
    sys.exit(f"{failed} of {count} failed" if failed else 0)
