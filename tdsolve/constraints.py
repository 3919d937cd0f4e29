"""Global constraints and aggregates, for `Problem.add`. They mean what XCSP3-core says.

A list may be any iterable, nested or not, of variables, expressions and constants.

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

from tdsolve.errors import InputError
from tdsolve.model import comparison, connection, counting, custom, generic, packing, runs
from tdsolve.model.constraint import Condition
from tdsolve.model.graph_properties import Group, Span, Stretch
from tdsolve.model.symbols import is_symbolic
from tdsolve.modelling.expression import Expression, Global, Operand, domain_of, integer, items_of
from tdsolve.modelling.graphs import Number, properties_of
from tdsolve.modelling.lowering import Lowering, flattened
from tdsolve.modelling.tables import WithSymbols, table_of, transitions_of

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
    if symbol not in _ORDERS:
        raise InputError(f"an order is one of < <= >= >, not {symbol!r}")
    return _ORDERS[symbol]


def minimum(terms: _List) -> Expression:
    """The least of the terms: `minimum(x) >= 2`."""
    return Expression("min", *flattened(terms))


def maximum(terms: _List) -> Expression:
    """The greatest of the terms: `maximum(x) == y`."""
    return Expression("max", *flattened(terms))


def count(terms: _List, values: Operand | _List) -> Expression:
    """How many terms equal the value, or one of the values: `count(x, 0) <= 2`."""
    counted = flattened(terms)
    return Expression("count", *counted, *flattened(values), detail=len(counted))


def n_values(terms: _List, *, excepted: _List = ()) -> Expression:
    """How many distinct values the terms take. Only for a comparison or an objective."""
    return Expression("nValues", *flattened(terms), detail=flattened(excepted))


def element(terms: _List, index: Operand, column: Operand | None = None) -> Expression:
    """`terms[index]`, or `terms[index][column]`, counted from 0. No index lies outside."""
    if column is None:
        return Expression("element", index, *items_of(terms))
    rows = [items_of(row, "a row") for row in items_of(terms)]
    if len(set(map(len, rows))) != 1 or not rows[0]:
        raise InputError("element needs rows of one length")
    cells = [cell for row in rows for cell in row]
    return Expression("element", index, column, *cells, detail=len(rows[0]))


def if_then_else(test: Operand, then: Operand, otherwise: Operand) -> Expression:
    """`then` where the test holds, and else `otherwise`."""
    return Expression("if", test, then, otherwise)


def table(terms: _List, rows: Iterable[_List], *, allowed: bool = True) -> Global:
    """The terms match some row, or none if not `allowed`. In a row, `"*"` matches any value."""
    read = Lowering()
    columns = read.terms(terms)
    return read.finish(generic.Extension(columns, table_of(rows, columns, read.model), allowed))


def predicate(terms: _List, function: Callable[..., object]) -> Global:
    """The function, called with the value of each term, returns true.

    It may be called on any values of the domains, at any time. What it raises reaches the caller.
    """
    read = Lowering()
    arguments = read.terms(terms)
    if not callable(function):
        raise InputError(f"expected a function, not {function!r:.50}")
    if read.model and any(symbolic := [is_symbolic(term, read.model) for term in arguments]):
        function = WithSymbols(function, symbolic, read.model.symbols)
    return read.finish(custom.Predicate(arguments, function))


def propagator(terms: _List, instance: custom.Propagator) -> Global:
    """The constraint that an instance of a subclass of `tdsolve.Propagator` defines and filters."""
    read = Lowering()
    if not isinstance(instance, custom.Propagator):
        raise InputError(f"expected an instance of tdsolve.Propagator, not {instance!r:.50}")
    return read.finish(custom.PlugIn(read.terms(terms), instance))


def regular(
    terms: _List, transitions: _Transitions, start: Hashable, finals: Iterable[Hashable]
) -> Global:
    """An automaton of `(state, value, state)`, perhaps nondeterministic, accepts the terms."""
    read = Lowering()
    ends = [start, *items_of(finals, "final states")]
    steps, (first, *last) = transitions_of(transitions, ends, read)
    return read.finish(generic.Regular(read.terms(terms), steps, first, tuple(last)))


def mdd(terms: _List, transitions: _Transitions) -> Global:
    """The terms spell a path from the root to the terminal, along `(node, value, node)` arcs."""
    read = Lowering()
    return read.finish(generic.Mdd(read.terms(terms), transitions_of(transitions, [], read)[0]))


def all_different(terms: _List, *, excepted: _List = ()) -> Global:
    """No two terms are equal, unless their value is excepted."""
    read = Lowering()
    return read.finish(comparison.AllDifferent(read.terms(terms), read.constants(excepted)))


def all_different_lists(lists: Iterable[_List], *, excepted: Iterable[_List] = ()) -> Global:
    """No two lists are equal, unless they equal an excepted tuple."""
    read = Lowering()
    tuples = tuple(map(read.constants, items_of(excepted)))
    return read.finish(comparison.AllDifferentLists(read.matrix(lists), tuples))


def all_different_matrix(rows: Iterable[_List], *, excepted: _List = ()) -> Global:
    """`all_different` on each row and each column."""
    read = Lowering()
    return read.finish(comparison.AllDifferentMatrix(read.matrix(rows), read.constants(excepted)))


def all_equal(terms: _List, *, excepted: _List = ()) -> Global:
    """The terms whose value is not excepted are equal."""
    read = Lowering()
    return read.finish(comparison.AllEqual(read.terms(terms), read.constants(excepted)))


def ordered(terms: _List, order: str = "<=", *, lengths: _List = ()) -> Global:
    """`terms[i] + lengths[i] <= terms[i + 1]`, or with `<`, `>=` or `>`."""
    read = Lowering()
    return read.finish(comparison.Ordered(read.terms(terms), _order(order), read.terms(lengths)))


def lex(lists: Iterable[_List], order: str = "<=", *, matrix: bool = False) -> Global:
    """The lists are in lexicographic order. With `matrix`, so are the columns."""
    read = Lowering()
    return read.finish(comparison.Lex(read.matrix(lists), _order(order), matrix))


def precedence(terms: _List, values: _List | None = None, *, covered: bool = False) -> Global:
    """Each value occurs only after the one before it has. If `covered`, all of them occur.

    The values default to all that the variables can take, in increasing order.
    """
    read = Lowering()
    listed = read.terms(terms)
    if values is None:
        values = read.model.values_of(listed) if read.model else sorted(set(read.constants(listed)))
    return read.finish(comparison.Precedence(listed, read.constants(values), covered))


def cardinality(terms: _List, occurs: Mapping[Any, Any], *, closed: bool = False) -> Global:
    """`occurs` maps a value to how many terms take it: a term or a `range`.

    If `closed`, the terms take no other value.
    """
    read = Lowering()
    if not isinstance(occurs, Mapping):
        raise InputError("cardinality needs a dict from each value to its occurrences")
    conditions = tuple(
        Condition("in", domain_of(n)) if isinstance(n, range) else Condition("eq", read.term(n))
        for n in occurs.values()
    )
    values = tuple(map(read.term, occurs))
    return read.finish(counting.Cardinality(read.terms(terms), values, conditions, closed))


def channel(first: _List, second: _List | Operand | None = None) -> Global:
    """`first[i] == j` implies `second[j] == i`, from 0. One list alone is its own inverse.

    If `second` is a single term, it is the index of the only 1 in `first`.
    """
    read = Lowering()
    terms = read.terms(first)
    if second is None or isinstance(second, Iterable):
        other = terms if second is None else read.terms(second)
        return read.finish(connection.Channel(terms, other))
    return read.finish(connection.ChannelValue(terms, read.term(second)))


def circuit(successors: _List, *, size: Operand | None = None) -> Global:
    """The successors, from 0, form one cycle. `successors[i] == i` leaves a vertex out of it."""
    read = Lowering()
    length = None if size is None else read.term(size)
    return read.finish(connection.Circuit(read.terms(successors), 0, length))


def no_overlap(origins: _List, lengths: _List, *, zero_ignored: bool = True) -> Global:
    """Tasks do not overlap. For boxes, each origin and each length is a tuple."""
    read = Lowering()
    corners, sides = (tuple(map(read.terms, items_of(boxes))) for boxes in (origins, lengths))
    return read.finish(packing.NoOverlap(corners, sides, zero_ignored))


def cumulative(origins: _List, lengths: _List, heights: _List, limit: Operand) -> Global:
    """At every time, the heights of the running tasks add up to at most the limit."""
    read = Lowering()
    starts, spans, loads = map(read.terms, (origins, lengths, heights))
    return read.finish(packing.Cumulative(starts, spans, loads, Condition("le", read.term(limit))))


def bin_packing(
    bins: _List, sizes: _List, *, limit: Operand | _List | None = None, loads: _List | None = None
) -> Global:
    """Item i goes in `bins[i]`, from 0. Give one `limit` or one for each bin, or exact `loads`."""
    read = Lowering()
    if (limit is None) == (loads is None):
        raise InputError("bin_packing needs either limit or loads")
    op, given = ("le", limit) if loads is None else ("eq", items_of(loads))
    conditions = tuple(Condition(op, term) for term in read.terms(given))
    wanted = conditions if isinstance(given, Iterable) else conditions[0]
    return read.finish(packing.BinPacking(read.terms(bins), _integers(sizes), wanted))


def knapsack(
    amounts: _List, weights: _List, limit: Operand, profits: _List, goal: Operand
) -> Global:
    """The amounts weigh at most the limit, and their profit is at least the goal."""
    read = Lowering()
    light, rich = Condition("le", read.term(limit)), Condition("ge", read.term(goal))
    terms = read.terms(amounts)
    return read.finish(packing.Knapsack(terms, _integers(weights), light, _integers(profits), rich))


def _integers(items: _List) -> tuple[int, ...]:
    return tuple(map(integer, flattened(items)))


def value_count(terms: _List, counts: _List) -> Global:
    """`counts[v - 1]` terms take the value v, for each v from 1. Other values are free."""
    read = Lowering()
    return read.finish(counting.ValueCount(read.terms(terms), read.terms(counts)))


def multiset_equal(first: _List, second: _List) -> Global:
    """The two lists hold the same values, each as many times."""
    read = Lowering()
    return read.finish(counting.MultisetEqual(read.terms(first), read.terms(second)))


def consecutive_ones(terms: _List, shortest: int, longest: int) -> Global:
    """The terms are 0 or 1, and each maximal run of ones has a length within the bounds."""
    read = Lowering()
    return read.finish(runs.ConsecutiveOnes(read.terms(terms), integer(shortest), integer(longest)))


def consecutive_values(terms: _List, shortest: int, longest: int) -> Global:
    """Each maximal run of equal values has a length within the bounds."""
    read = Lowering()
    lengths = integer(shortest), integer(longest)
    return read.finish(runs.ConsecutiveValues(read.terms(terms), *lengths))


def different_consecutive_lengths(terms: _List) -> Global:
    """No two maximal runs of one value have the same length."""
    read = Lowering()
    return read.finish(runs.DifferentConsecutiveLengths(read.terms(terms)))


def group(terms: _List, values: Iterable[int], **parameters: Number) -> Global:
    """Constrains the groups, which are the maximal runs of terms within the values.

    The parameters are `ngroup`, `min_size`, `max_size`, `min_dist`, `max_dist` and `nval`. Each is
    an integer, an expression, or a collection of allowed values: `group(x, [1], ngroup=range(3))`.
    """
    read = Lowering()
    return read.finish(Group(read.terms(terms), domain_of(values), properties_of(read, parameters)))


def stretch(terms: _List, lengths: Mapping[int, tuple[int, int]]) -> Global:
    """Each maximal run of a listed value has a length in its range: `stretch(x, {1: (2, 4)})`."""
    read = Lowering()
    rows = [_integers(row) for row in lengths.items()] if isinstance(lengths, Mapping) else [()]
    if any(len(row) != 3 for row in rows):
        raise InputError("stretch needs a mapping from values to (shortest, longest)")
    return read.finish(Stretch(read.terms(terms), tuple([Span(*row) for row in rows])))
