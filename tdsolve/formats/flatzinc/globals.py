"""The global constraints that `mznlib/tdsolve.mzn` declares and describes."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice, product
from typing import TypeVar

from tdsolve.errors import InputError
from tdsolve.formats.flatzinc.builtins import Atom, Atoms, Definition, element
from tdsolve.formats.limits import check_length
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.comparison import AllDifferent, Lex, Precedence
from tdsolve.model.constraints.connection import (
    Channel,
    Circuit,
    ElementMatrix,
    MaximumArg,
    MinimumArg,
)
from tdsolve.model.constraints.counting import Cardinality, Count, MultisetEqual, NValues
from tdsolve.model.constraints.generic import Extension, Intension, Regular, Table, Transition
from tdsolve.model.constraints.packing import BinPacking, Cumulative, NoOverlap
from tdsolve.model.constraints.trees import SpanningTree
from tdsolve.model.domain import Domain
from tdsolve.model.terms import COMPARISONS

_T = TypeVar("_T")
Ints = tuple[int, ...]


def _check_width(items: Sequence[object], width: int) -> None:
    if width < 1 or len(items) % width:
        raise InputError(f"{len(items)} items do not make rows of {width}")


def _rows(items: tuple[_T, ...], width: int) -> tuple[tuple[_T, ...], ...]:
    _check_width(items, width)
    return tuple([items[start : start + width] for start in range(0, len(items), width)])


def _same_length(*lists: Sequence[object]) -> None:
    if len(set(map(len, lists))) > 1:
        raise InputError(f"its arrays have different lengths: {list(map(len, lists))}")


def _listed(values: Domain) -> Ints:
    return tuple(islice(values, check_length(values.size)))


def _conditions(op: str, operands: Iterable[Atom | Domain]) -> tuple[Condition, ...]:
    return tuple([Condition(op, operand) for operand in operands])


def _arg(kind: type[MaximumArg | MinimumArg], atoms: Atoms, start: int, index: Atom) -> Constraint:
    return kind(atoms, Condition("eq", index), start, "first")


def _bins(op: str, bins: Atoms, sizes: Ints, limits: Atoms, start: int) -> Constraint:
    return BinPacking(bins, sizes, _conditions(op, limits), start)


def _cardinality(atoms: Atoms, values: Ints, counts: Atoms, closed: int) -> Constraint:
    return Cardinality(atoms, values, _conditions("eq", counts), bool(closed))


def _cardinality_bounds(
    atoms: Atoms, values: Ints, low: Ints, high: Ints, closed: int
) -> Constraint:
    _same_length(low, high)
    occurs = _conditions("in", map(Domain.between, low, high))
    return Cardinality(atoms, values, occurs, bool(closed))


def _count(op: str, atoms: Atoms, values: Atoms, number: Atom) -> Constraint:
    return Count(atoms, values, Condition(op, number))


def _element_2d(
    row: Atom, top: int, column: Atom, left: int, width: int, atoms: Atoms, result: Atom
) -> Constraint:
    rows = _rows(atoms, width)
    constants = [atom for atom in atoms if isinstance(atom, int)]
    if len(constants) < len(atoms):
        return ElementMatrix(rows, row, column, Condition("eq", result), top, left)
    tuples = [(top + k // width, left + k % width, entry) for k, entry in enumerate(constants)]
    return Extension((row, column, result), Table.of(3, tuples), True)


def _inverse(first: Atoms, first_start: int, second: Atoms, second_start: int) -> Constraint:
    _same_length(first, second)
    return Channel(first, second, first_start, second_start)


def _cumulative(
    origins: Atoms, lengths: Atoms, heights: Atoms, limit: Atom, presences: Atoms
) -> Constraint:
    return Cumulative(origins, lengths, heights, Condition("le", limit), (), presences)


def _no_overlap(
    dimensions: int, origins: Atoms, lengths: Atoms, zero_ignored: int, presences: Atoms
) -> Constraint:
    boxes = _rows(origins, dimensions), _rows(lengths, dimensions)
    return NoOverlap(*boxes, bool(zero_ignored), presences)


def _accepts(
    atoms: Atoms, arcs: list[tuple[int, int, int]], start: int, finals: Domain
) -> Constraint:
    if not (atoms and arcs):
        return Intension(int(not atoms and start in finals))
    names = {state: f"q{state}" for state in (start, *[end for arc in arcs for end in arc[::2]])}
    transitions = [
        Transition(names[source], value, names[target]) for source, value, target in arcs
    ]
    accepting = [name for state, name in names.items() if state in finals]
    if not accepting:
        return Intension(0)
    return Regular(atoms, tuple(transitions), names[start], tuple(accepting))


def _automaton(
    atoms: Atoms, sources: Ints, labels: Sequence[Domain], targets: Ints, start: int, finals: Domain
) -> Constraint:
    _same_length(sources, labels, targets)
    check_length(sum([label.size for label in labels]))
    edges = zip(sources, labels, targets, strict=True)
    arcs = [(source, value, target) for source, label, target in edges for value in label]
    return _accepts(atoms, arcs, start, finals)


def _regular(
    atoms: Atoms, symbols: Domain, targets: Ints, start: int, finals: Domain
) -> Constraint:
    states = range(1, len(_rows(targets, symbols.size)) + 1)
    cells = zip(product(states, symbols if targets else ()), targets, strict=True)
    return _accepts(atoms, [(*cell, target) for cell, target in cells if target], start, finals)


def _spanning_tree(order: int, tails: Ints, heads: Ints, chosen: Atoms) -> Constraint:
    _same_length(tails, heads)
    edges = [(tail - 1, head - 1) for tail, head in zip(tails, heads, strict=True)]
    return SpanningTree(order, tuple(edges), chosen)


def _table(atoms: Atoms, cells: Ints) -> Constraint:
    _check_width(cells, len(atoms))
    return Extension(atoms, Table(len(atoms), array("q", cells).tobytes(), False), True)


_BY_SHORT_NAME: dict[str, Definition] = {
    "all_different": ("Vs", lambda atoms, excepted: AllDifferent(atoms, _listed(excepted))),
    "arg_max": ("Viv", partial(_arg, MaximumArg)),
    "arg_min": ("Viv", partial(_arg, MinimumArg)),
    "automaton": ("VISIis", _automaton),
    "bin_packing": ("VIi", lambda bins, sizes, c: BinPacking(bins, sizes, Condition("le", c))),
    "bin_packing_capa": ("VIIi", partial(_bins, "le")),
    "bin_packing_load": ("VIVi", partial(_bins, "eq")),
    "cardinality": ("VIVi", _cardinality),
    "cardinality_bounds": ("VIIIi", _cardinality_bounds),
    "circuit": ("Vi", Circuit),
    **{f"count_{op}": ("VVv", partial(_count, op)) for op in COMPARISONS},
    "cumulative": ("VVVvB", _cumulative),
    "element": ("viVv", element),
    "element_2d": ("viviiVv", _element_2d),
    "inverse": ("ViVi", _inverse),
    "lex": ("VVi", lambda first, second, strict: Lex((first, second), "lt" if strict else "le")),
    "multiset_equal": ("VV", MultisetEqual),
    "no_overlap": ("iVViB", _no_overlap),
    "nvalue": ("Vv", lambda atoms, number: NValues(atoms, Condition("eq", number))),
    "precedence": ("VI", Precedence),
    "regular": ("VsIis", _regular),
    "spanning_tree": ("iIIB", _spanning_tree),
    "table": ("VI", _table),
}
GLOBALS = {f"tdsolve_{name}": definition for name, definition in _BY_SHORT_NAME.items()}
