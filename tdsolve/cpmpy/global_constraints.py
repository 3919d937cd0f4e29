"""CPMpy's global constraints as tdsolve's own, with the side conditions that CPMpy adds."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraint import Condition, Constraint
from tdsolve.model.constraints.comparison import AllDifferent, AllEqual, Lex, Ordered, Precedence
from tdsolve.model.constraints.connection import Channel, Circuit
from tdsolve.model.constraints.counting import Cardinality, Count
from tdsolve.model.constraints.generic import (
    STAR,
    Extension,
    Intension,
    Membership,
    Regular,
    Table,
    Transition,
)
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.terms import Call, Terms, Var

if TYPE_CHECKING:
    from tdsolve.cpmpy.translation import CpmpyTranslator

# It gives one or more constraints, which all hold exactly when CPMpy's constraint does.
Translation: TypeAlias = "Callable[[CpmpyTranslator, Any], list[Constraint]]"


def _compared(
    kind: type[AllDifferent | AllEqual], to: CpmpyTranslator, given: Any
) -> list[Constraint]:
    if "except" not in given.name:
        return [kind(to.terms(given.args))]
    items, excepted = given.args
    return [kind(to.terms(items), tuple(map(to.integer, excepted)))]


def _ordered(op: str, to: CpmpyTranslator, given: Any) -> list[Constraint]:
    return [Ordered(to.terms(given.args), op)]


def _lex(op: str, to: CpmpyTranslator, given: Any) -> list[Constraint]:
    return [Lex(tuple(map(to.terms, given.args)), op)]


def _precedence(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    terms, values = to.terms(given.args[0]), tuple(map(to.integer, given.args[1]))
    if len(set(values)) == len(values):
        return [Precedence(terms, values)]
    return [
        Precedence(terms, (a, b)) if a != b else Count(terms, (a,), Condition("eq", 0))
        for a, b in pairwise(values)
    ]


def _cardinality(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    terms, values, counts = map(to.terms, given.args)
    occurs = tuple([Condition("eq", count) for count in counts])
    return [Cardinality(terms, values, occurs, bool(given.closed))]


def _inverse(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    return [Channel(to.terms(given.args[0]), to.terms(given.args[1]))]


def _circuit(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    """No vertex may stay out."""
    successors = to.terms(given.args)
    moves = [Intension(Call("ne", (term, vertex))) for vertex, term in enumerate(successors)]
    return [Circuit(successors), *moves]


def _in_domain(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    term, values = to.term(given.args[0]), list(map(to.integer, given.args[1]))
    if isinstance(term, Var):
        return [Membership(term, Domain.of(values), True)]
    return [Intension(Call("in", (term, Call("set", tuple(values)))))]


def _table(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    terms, rows = to.terms(given.args[0]), []
    for row in given.args[1]:
        cells = [None if isinstance(cell, str) else to.integer(cell) for cell in row]
        if all(cell is None or abs(cell) <= MAX_VALUE for cell in cells):
            rows.append([STAR if cell is None else cell for cell in cells])
    return [Extension(terms, Table.of(len(terms), rows), given.name != "negative_table")]


def _automaton(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    """A decision diagram is an automaton too, which may keep nodes that are on no path."""
    if given.name == "mdd":
        arcs = {(a, v): b for a, out in given.mapping.items() for v, b in out.items()}
        start, finals = given.root_node, [given.sink_node]
    else:
        arcs, (start, finals) = given.trans_dict, given.args[2:]
    steps = tuple([Transition(f"q{a}", to.integer(v), f"q{b}") for (a, v), b in arcs.items()])
    return [Regular(to.terms(given.args[0]), steps, f"q{start}", tuple([f"q{f}" for f in finals]))]


def _scheduling(to: CpmpyTranslator, given: Any) -> list[Constraint]:
    """The arguments are starts, lengths, perhaps ends, perhaps heights and a limit, and perhaps
    presences. A task that is present has no negative length or height, and meets its end.
    """
    args = list(given.args)
    presences = to.terms(args.pop()) if given.name.endswith("optional") else ()
    is_cumulative = given.name.startswith("cumulative")
    limit, heights = (to.term(args.pop()), to.terms(args.pop())) if is_cumulative else (0, ())
    starts, lengths, *rest = map(to.terms, args)
    ends: Terms = rest[0] if rest else ()
    constraints: list[Constraint] = []
    for i, task in enumerate(zip(starts, lengths, strict=True)):
        sizes = lengths[i], *heights[i : i + 1]
        rules = [Call("ge", (size, 0)) for size in sizes if to.bounds(size)[0] < 0]
        rules += [Call("eq", (Call("add", task), end)) for end in ends[i : i + 1]]
        for rule in rules:
            constraints.append(Intension(Call("imp", (presences[i], rule)) if presences else rule))
    if is_cumulative:
        condition = Condition("le", limit)
        return [*constraints, Cumulative(starts, lengths, heights, condition, presences=presences)]
    origins, sides = tuple(zip(starts)), tuple(zip(lengths))
    return [*constraints, NoOverlap(origins, sides, presences=presences)]


GLOBALS: dict[str, Translation] = {
    "alldifferent": partial(_compared, AllDifferent),
    "alldifferent_except_0": partial(_compared, AllDifferent),
    "alldifferent_except_n": partial(_compared, AllDifferent),
    "allequal": partial(_compared, AllEqual),
    "allequal_except_n": partial(_compared, AllEqual),
    "increasing": partial(_ordered, "le"),
    "strictly_increasing": partial(_ordered, "lt"),
    "decreasing": partial(_ordered, "ge"),
    "strictly_decreasing": partial(_ordered, "gt"),
    "lex_less": partial(_lex, "lt"),
    "lex_lesseq": partial(_lex, "le"),
    "lex_chain_less": partial(_lex, "lt"),
    "lex_chain_lesseq": partial(_lex, "le"),
    "precedence": _precedence,
    "gcc": _cardinality,
    "inverse": _inverse,
    "circuit": _circuit,
    "indomain": _in_domain,
    "table": _table,
    "short_table": _table,
    "negative_table": _table,
    "regular": _automaton,
    "mdd": _automaton,
    "cumulative": _scheduling,
    "cumulative_optional": _scheduling,
    "no_overlap": _scheduling,
    "no_overlap_optional": _scheduling,
}
