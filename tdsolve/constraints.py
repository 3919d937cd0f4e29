"""Global constraints and aggregates, for `Problem.add`. They mean what XCSP3-core says.

A list may be any iterable, nested or not, of variables, expressions and constants. A dict stands
for its values, and its keys are the indexes where a constraint has indexes.

>>> import tdsolve
>>> from tdsolve import constraints
>>> problem = tdsolve.Problem()
>>> x = problem.array("x", 4, range(5))
>>> problem.add(constraints.all_different(x), constraints.count(x, [0, 1]) <= 1)
>>> problem.minimize(constraints.maximum(x))

Source: Boussemart, Lecoutre, Audemard and Piette, "XCSP3-core: A Format for Representing
Constraint Satisfaction/Optimization Problems", 2020.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from tdsolve._arguments import check_ordered, flag, is_collection, items_of
from tdsolve.errors import InputError
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints import (
    comparison,
    connection,
    counting,
    custom,
    generic,
    packing,
    runs,
)
from tdsolve.model.constraints.graph_properties import Group, Span, Stretch
from tdsolve.model.symbols import is_symbolic
from tdsolve.modelling.expression import Expression, Global, Operand, domain_of, integer, reachable
from tdsolve.modelling.graphs import Number, properties_of
from tdsolve.modelling.indexing import indexed, pick, pick_cell, position
from tdsolve.modelling.lists import (
    aligned_terms,
    flattened,
    in_order,
    is_indexed,
    members,
    rows_of,
    unordered,
)
from tdsolve.modelling.lowering import Lowering
from tdsolve.modelling.tables import WithSymbols, labellings_of, table_of, transitions_of

__all__ = [
    "all_different",
    "all_different_lists",
    "all_different_matrix",
    "all_equal",
    "bin_packing",
    "cardinality",
    "channel",
    "circuit",
    "consecutive_ones",
    "consecutive_values",
    "cost_table",
    "count",
    "cumulative",
    "different_consecutive_lengths",
    "element",
    "group",
    "if_then_else",
    "knapsack",
    "lex",
    "maximum",
    "mdd",
    "minimum",
    "multiset_equal",
    "n_values",
    "no_overlap",
    "ordered",
    "precedence",
    "predicate",
    "propagator",
    "regular",
    "stretch",
    "table",
    "value_count",
]

_List = Iterable[Any]
_Transitions = Iterable[tuple[Hashable, int | str, Hashable]]

_ORDERS = {"<": "lt", "<=": "le", ">=": "ge", ">": "gt"}


def _order(symbol: str) -> str:
    if not isinstance(symbol, str) or symbol not in _ORDERS:
        raise InputError(f"an order is one of < <= >= >, not {symbol!r}")
    return _ORDERS[symbol]


def minimum(terms: _List) -> Expression:
    """The least of the terms: `minimum(x) >= 2`."""
    return Expression("min", *unordered(terms))


def maximum(terms: _List) -> Expression:
    """The greatest of the terms: `maximum(x) == y`."""
    return Expression("max", *unordered(terms))


def count(terms: _List, values: Operand | _List) -> Expression:
    """How many terms equal the value, or one of the values: `count(x, 0) <= 2`."""
    counted = unordered(terms)
    return Expression("count", *counted, *members(values), detail=len(counted))


def n_values(terms: _List, *, excepted: _List = ()) -> Expression:
    """How many distinct values the terms take. Only for a comparison or an objective."""
    return Expression("nValues", *unordered(terms), detail=members(excepted))


def cost_table(terms: _List, costs: Mapping[Any, float], default: float = 0) -> Expression:
    """The cost of the terms' values: `cost_table([x, y], {(0, 1): 5})`.

    Other tuples cost `default`. Costs are integers, or `math.inf` for a tuple in no solution.
    """
    from tdsolve.modelling.cost_tables import cost_table_of

    return cost_table_of(in_order(terms), costs, default)


def element(terms: _List, index: Operand, column: Operand | None = None) -> Expression:
    """`terms[index]`, or `terms[index][column]`, counted from 0. No index lies outside.

    The indexes of a dict are its keys: integers, symbols, or pairs `(index, column)` of those.
    """
    return pick(terms, index) if column is None else pick_cell(terms, index, column)


def if_then_else(test: Operand, then: Operand, otherwise: Operand) -> Expression:
    """`then` where the test holds, and else `otherwise`."""
    return Expression("if", test, then, otherwise)


def table(terms: _List, rows: Iterable[_List], *, allowed: bool = True) -> Global:
    """The terms match some row, or none if not `allowed`. In a row, `"*"` matches any value."""
    lowering = Lowering()
    given = flattened(terms)
    columns = lowering.terms(given)
    table = table_of(rows, columns, lowering.model, labellings_of(terms, given))
    return lowering.finish(generic.Extension(columns, table, flag("allowed", allowed)))


def predicate(terms: _List, function: Callable[..., object]) -> Global:
    """The function, called with the value of each term, returns true.

    It may be called on any values of the domains, at any time. What it raises reaches the caller.
    """
    lowering = Lowering()
    arguments = lowering.terms(terms)
    if not callable(function):
        raise InputError(f"expected a function, not {function!r:.50}")
    if lowering.model and any(
        symbolic := [is_symbolic(term, lowering.model) for term in arguments]
    ):
        function = WithSymbols(function, symbolic, lowering.model.symbols)
    return lowering.finish(custom.Predicate(arguments, function))


def propagator(terms: _List, instance: custom.Propagator) -> Global:
    """The constraint that an instance of a subclass of `tdsolve.Propagator` defines and filters."""
    lowering = Lowering()
    if not isinstance(instance, custom.Propagator):
        raise InputError(f"expected an instance of tdsolve.Propagator, not {instance!r:.50}")
    return lowering.finish(custom.PlugIn(lowering.terms(terms), instance))


def regular(
    terms: _List, transitions: _Transitions, start: Hashable, finals: Iterable[Hashable]
) -> Global:
    """An automaton of `(state, value, state)`, perhaps nondeterministic, accepts the terms."""
    lowering = Lowering()
    ends = [start, *items_of(finals, "final states")]
    steps, (first, *last) = transitions_of(transitions, ends, lowering)
    return lowering.finish(generic.Regular(lowering.terms(terms), steps, first, tuple(last)))


def mdd(terms: _List, transitions: _Transitions) -> Global:
    """The terms spell a path from the root to the terminal, along `(node, value, node)` arcs."""
    lowering = Lowering()
    return lowering.finish(
        generic.Mdd(lowering.terms(terms), transitions_of(transitions, [], lowering)[0])
    )


def all_different(terms: _List, *, excepted: _List = ()) -> Global:
    """No two terms are equal, unless their value is excepted."""
    lowering = Lowering()
    return lowering.finish(
        comparison.AllDifferent(
            lowering.terms(unordered(terms)), lowering.constants(members(excepted))
        )
    )


def all_different_lists(lists: Iterable[_List], *, excepted: Iterable[_List] = ()) -> Global:
    """No two lists are equal, unless they equal an excepted tuple."""
    lowering = Lowering()
    tuples = tuple(map(lowering.constants, items_of(excepted)))
    rows = rows_of(lists, ordered_rows=False, ordered_columns=bool(tuples))
    return lowering.finish(comparison.AllDifferentLists(lowering.matrix(rows), tuples))


def all_different_matrix(rows: Iterable[_List], *, excepted: _List = ()) -> Global:
    """`all_different` on each row and each column."""
    lowering = Lowering()
    matrix = lowering.matrix(rows_of(rows, ordered_rows=False, ordered_columns=False))
    return lowering.finish(
        comparison.AllDifferentMatrix(matrix, lowering.constants(members(excepted)))
    )


def all_equal(terms: _List, *, excepted: _List = ()) -> Global:
    """The terms whose value is not excepted are equal."""
    lowering = Lowering()
    return lowering.finish(
        comparison.AllEqual(lowering.terms(unordered(terms)), lowering.constants(members(excepted)))
    )


def ordered(terms: _List, order: str = "<=", *, lengths: _List = ()) -> Global:
    """`terms[i] + lengths[i] <= terms[i + 1]`, or with `<`, `>=` or `>`."""
    lowering = Lowering()
    if is_indexed(terms) and is_indexed(lengths) and lengths:
        lengths = _lengths_by_key(list(terms)[:-1], lengths)
    gaps = lowering.terms(in_order(lengths) if is_indexed(lengths) else lengths)
    return lowering.finish(comparison.Ordered(lowering.terms(terms), _order(order), gaps))


def _lengths_by_key(keys: list[Any], lengths: Any) -> list[Any]:
    for key in keys:
        if key not in lengths:
            raise InputError(f"ordered needs a length for {key!r:.50}")
    return [lengths[key] for key in keys]


def lex(lists: Iterable[_List], order: str = "<=", *, matrix: bool = False) -> Global:
    """The lists are in lexicographic order. With `matrix`, so are the columns."""
    lowering = Lowering()
    rows = lowering.matrix(rows_of(lists, ordered_rows=True, ordered_columns=True))
    return lowering.finish(comparison.Lex(rows, _order(order), flag("matrix", matrix)))


def precedence(terms: _List, values: _List | None = None, *, covered: bool = False) -> Global:
    """Each value occurs only after the one before it has. If `covered`, all of them occur.

    The values default to all that the variables can take, in increasing order.
    """
    lowering = Lowering()
    listed = lowering.terms(terms)
    if values is None:
        values = (
            lowering.model.values_of(listed)
            if lowering.model
            else sorted(set(lowering.constants(listed)))
        )
    check_ordered(values)
    chain = lowering.constants(members(values))
    return lowering.finish(comparison.Precedence(listed, chain, flag("covered", covered)))


def cardinality(terms: _List, occurs: Mapping[Any, Any], *, closed: bool = False) -> Global:
    """`occurs` maps a value to how many terms take it: a term or a `range`.

    If `closed`, the terms take no other value.
    """
    lowering = Lowering()
    if not isinstance(occurs, Mapping):
        raise InputError("cardinality needs a dict from each value to its occurrences")
    conditions = tuple(
        Condition("in", reachable(domain_of(n)))
        if isinstance(n, range)
        else Condition("eq", lowering.term(n))
        for n in occurs.values()
    )
    values = tuple(map(lowering.term, occurs))
    counted = lowering.terms(unordered(terms))
    return lowering.finish(
        counting.Cardinality(counted, values, conditions, flag("closed", closed))
    )


def channel(first: _List, second: _List | Operand | None = None) -> Global:
    """`first[i] == j` implies `second[j] == i`, from 0. One list alone is its own inverse.

    If `second` is a single term, it is the index of the only 1 in `first`.
    """
    lowering = Lowering()
    keys, items = indexed(first)
    if second is not None and not is_collection(second):
        index = lowering.term(position(keys, second))
        return lowering.finish(connection.ChannelValue(tuple(map(lowering.term, items)), index))
    other_keys, others = (keys, items) if second is None else indexed(second)
    forward = tuple([lowering.term(position(other_keys, item)) for item in items])
    backward = tuple([lowering.term(position(keys, item)) for item in others])
    return lowering.finish(connection.Channel(forward, backward))


def circuit(successors: _List, *, size: Operand | None = None) -> Global:
    """The successors, from 0, form one cycle. `successors[i] == i` leaves a vertex out of it."""
    lowering = Lowering()
    length = None if size is None else lowering.term(size)
    keys, items = indexed(successors)
    terms = tuple([lowering.term(position(keys, item)) for item in items])
    return lowering.finish(connection.Circuit(terms, 0, length))


def no_overlap(
    origins: _List,
    lengths: _List | None = None,
    *,
    zero_ignored: bool = True,
    presences: _List | None = None,
) -> Global:
    """Tasks do not overlap: `no_overlap(intervals)`, or `no_overlap(origins, lengths)`.

    For rectangles, give two lists of intervals, or a tuple for each origin and each length. A task
    whose presence is 0 may lie anywhere, and with `zero_ignored` so may one whose length is 0.
    """
    from tdsolve.modelling.intervals import no_overlap_of

    return no_overlap_of(origins, lengths, flag("zero_ignored", zero_ignored), presences)


def cumulative(
    origins: _List,
    lengths: _List | None = None,
    heights: _List | Operand | None = None,
    limit: Operand | None = None,
    *,
    presences: _List | None = None,
) -> Global:
    """At every time, the heights of the running tasks add up to at most the limit.

    Write `cumulative(intervals, heights, limit)` or `cumulative(origins, lengths, heights, limit)`.
    A task whose presence is 0 never runs.
    """
    from tdsolve.modelling.intervals import cumulative_of

    arguments = [each for each in (lengths, heights, limit) if each is not None]
    return cumulative_of(origins, arguments, presences)


def bin_packing(
    bins: _List, sizes: _List, *, limit: Operand | _List | None = None, loads: _List | None = None
) -> Global:
    """Item i goes in `bins[i]`, from 0. Give one `limit` or one for each bin, or exact `loads`."""
    lowering = Lowering()
    if (limit is None) == (loads is None):
        raise InputError("bin_packing needs either limit or loads")
    op, given = ("le", limit) if loads is None else ("eq", loads)
    if loads is not None and not is_collection(loads):
        raise InputError(f"expected a list of loads, not {loads!r:.50}")
    keys, bounds = indexed(given)
    conditions = tuple(Condition(op, lowering.term(bound)) for bound in bounds)
    wanted = conditions if is_collection(given) else conditions[0]
    bins, sizes = aligned_terms(bins, sizes)
    terms = tuple([lowering.term(position(keys, item)) for item in flattened(bins)])
    return lowering.finish(packing.BinPacking(terms, _integers(sizes), wanted))


def knapsack(
    amounts: _List, weights: _List, limit: Operand, profits: _List, goal: Operand
) -> Global:
    """The amounts weigh at most the limit, and their profit is at least the goal."""
    lowering = Lowering()
    max_weight, min_profit = (
        Condition("le", lowering.term(limit)),
        Condition("ge", lowering.term(goal)),
    )
    amounts, weights, profits = aligned_terms(amounts, weights, profits)
    terms = lowering.terms(amounts)
    return lowering.finish(
        packing.Knapsack(terms, _integers(weights), max_weight, _integers(profits), min_profit)
    )


def _integers(items: _List) -> tuple[int, ...]:
    return tuple(map(integer, flattened(items)))


def value_count(terms: _List, counts: _List) -> Global:
    """`counts[v - 1]` terms take the value v, for each v from 1. Other values are free.

    A dict of counts has the values as its keys.
    """
    if isinstance(counts, Mapping) and is_indexed(counts):
        return cardinality(terms, counts)
    lowering = Lowering()
    return lowering.finish(
        counting.ValueCount(lowering.terms(unordered(terms)), lowering.terms(counts))
    )


def multiset_equal(first: _List, second: _List) -> Global:
    """The two lists hold the same values, each as many times."""
    lowering = Lowering()
    return lowering.finish(
        counting.MultisetEqual(lowering.terms(unordered(first)), lowering.terms(unordered(second)))
    )


def consecutive_ones(terms: _List, shortest: int, longest: int) -> Global:
    """The terms are 0 or 1, and each maximal run of ones has a length within the bounds."""
    lowering = Lowering()
    return lowering.finish(
        runs.ConsecutiveOnes(lowering.terms(terms), *_lengths([shortest, longest]))
    )


def consecutive_values(terms: _List, shortest: int, longest: int) -> Global:
    """Each maximal run of equal values has a length within the bounds."""
    lowering = Lowering()
    return lowering.finish(
        runs.ConsecutiveValues(lowering.terms(terms), *_lengths([shortest, longest]))
    )


def _lengths(items: Any) -> tuple[int, ...]:
    """Lengths of runs, capped at the limit on values, which no run can reach either."""
    return tuple([min(length, MAX_VALUE) for length in map(integer, items)])


def different_consecutive_lengths(terms: _List) -> Global:
    """No two maximal runs of one value have the same length."""
    lowering = Lowering()
    return lowering.finish(runs.DifferentConsecutiveLengths(lowering.terms(terms)))


def group(terms: _List, values: Iterable[int], **parameters: Number) -> Global:
    """Constrains the groups, which are the maximal runs of terms within the values.

    The parameters are `ngroup`, `min_size`, `max_size`, `min_dist`, `max_dist` and `nval`. Each is
    an integer, an expression, or a collection of allowed values: `group(x, [1], ngroup=range(3))`.
    """
    lowering = Lowering()
    return lowering.finish(
        Group(
            lowering.terms(terms), reachable(domain_of(values)), properties_of(lowering, parameters)
        )
    )


def stretch(terms: _List, lengths: Mapping[int, tuple[int, int]]) -> Global:
    """Each maximal run of a listed value has a length in its range: `stretch(x, {1: (2, 4)})`."""
    lowering = Lowering()
    rows = list(map(_span, lengths.items())) if isinstance(lengths, Mapping) else [()]
    if any(len(row) != 3 for row in rows):
        raise InputError("stretch needs a mapping from values to (shortest, longest)")
    return lowering.finish(
        Stretch(
            lowering.terms(terms), tuple([Span(*row) for row in rows if abs(row[0]) <= MAX_VALUE])
        )
    )


def _span(item: tuple[Any, Any]) -> tuple[int, ...]:
    """A value with its shortest and longest length. The lengths may be given as a range."""
    value, lengths = item
    if isinstance(lengths, range):
        if lengths.step != 1 or not lengths:
            raise InputError(f"stretch needs consecutive lengths, not {lengths}")
        lengths = lengths[0], lengths[-1]
    return integer(value), *_lengths(flattened(lengths))
