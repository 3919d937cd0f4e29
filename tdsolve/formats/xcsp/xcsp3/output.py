"""Writes a whole model as XCSP3."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import chain

from tdsolve._catalogue import ATTRIBUTES, WRITERS
from tdsolve.errors import UnsupportedError
from tdsolve.formats.xcsp.spelling import keeping_accents, note_of, words_in_file
from tdsolve.formats.xcsp.xcsp3.element_writer import ElementWriter, name_note, tag
from tdsolve.formats.xcsp.xcsp3.writable import writable
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.generic import Extension, Intension
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.model import Array, Model, check_name
from tdsolve.model.objective import Objective
from tdsolve.model.symbols import decode_objective, decode_symbols, is_symbolic
from tdsolve.model.terms import Call, Term, Var


def write_xcsp3(model: Model) -> str:
    """The text of the instance. Constraints with one table or shape of expression form a group."""
    objective, notes = model.objective, []
    if objective and objective.decimals:
        notes.append(f"  <!-- the objective counts units of {objective.text(1)} -->")
    if objective and (objective.functions or objective.limit is not None):
        from tdsolve.formats.xcsp.xcsp3.cost_variables import without_cost_functions

        model = without_cost_functions(model)
    words = words_in_file(model)
    attributes = {"variables": note_of(model.symbols, words)}
    model = replace(model, symbols=words)
    lines = [f'<instance format="XCSP3" type="{"COP" if model.objective else "CSP"}">', *notes]
    for section, entries in [
        ("variables", _variables(model)),
        ("constraints", _constraints(model)),
        ("objectives", _objectives(model)),
    ]:
        body = [f"    {entry}" for entry in entries]
        if body or section != "objectives":
            if section == "objectives" and len(body) > 1:
                attributes[section] = ' combination="lexico"'
            lines += [f"  <{section}{attributes.get(section, '')}>", *body, f"  </{section}>"]
    return keeping_accents("\n".join([*lines, "</instance>\n"]))


def with_identifiers(model: Model) -> Model:
    """Renames the variables whose names XCSP3 cannot hold, as those of a formula may be."""
    in_arrays = set(chain.from_iterable(array.cells for array in model.arrays))
    names, taken = list(model.names), {*model.names, *model.symbols}
    for x, name in enumerate(model.names):
        if x not in in_arrays and not name.isidentifier():
            name = "".join([letter if f"_{letter}".isidentifier() else "_" for letter in name])
            name = name if name.isidentifier() else f"x_{name}"
            while name in taken:
                name += "_"
            taken.add(name)
            names[x] = name
    return replace(model, names=names)


def _variables(model: Model) -> Iterator[str]:
    arrays = {max(array.cells): array for array in model.arrays}
    in_arrays = set(chain.from_iterable(array.cells for array in model.arrays))
    for number, name in enumerate(model.names):
        kind = number in model.symbolic and "symbolic"
        if number in arrays:
            array = arrays[number]
            size = "".join(f"[{size}]" for size in array.shape)
            yield tag("array", _cell_domains(model, array), id=array.name, size=size, type=kind)
        elif number not in in_arrays:
            yield tag("var", _domain(model, number), id=check_name(name), type=kind)


def _domain(model: Model, number: int) -> str:
    domain = model.domains[number]
    return " ".join(model.symbols[v] for v in domain) if number in model.symbolic else str(domain)


def _cell_domains(model: Model, array: Array) -> str:
    sharing: dict[Hashable, list[int]] = {}
    for number in array.cells:
        if number >= 0:
            sharing.setdefault(model.domains[number], []).append(number)
    if len(sharing) == 1 and -1 not in array.cells:
        return _domain(model, array.cells[0])
    return "".join(
        tag("domain", _domain(model, cells[0]), **{"for": " ".join(model.names[n] for n in cells)})
        for cells in sharing.values()
    )


def _abstract(term: Term, leaves: list[Term]) -> str:
    """The term with a parameter for each variable and integer, which are added to `leaves`."""
    if type(term) is Call:
        return f"{term.op}({','.join([_abstract(arg, leaves) for arg in term.args])})"
    if type(term) is Var or type(term) is int:
        leaves.append(term)
        return f"%{len(leaves) - 1}"
    return str(term)


def _constraints(model: Model) -> Iterator[str]:
    groups: dict[Hashable, list[tuple[Constraint, list[Term]]]] = {}
    for constraint in chain.from_iterable(writable(each, model) for each in model.constraints):
        if model.symbols:
            constraint = decode_symbols(constraint, model)
        leaves: list[Term] = []
        key: Hashable = constraint
        if isinstance(constraint, Extension):
            leaves += constraint.terms
            key = constraint.table, constraint.supports, _symbolic_columns(constraint, model)
        elif isinstance(constraint, Intension) and not (constraint.name or "").isidentifier():
            key = _abstract(constraint.expression, leaves)
        groups.setdefault(key, []).append((constraint, leaves))
    writer = ElementWriter(model)
    ids = {*model.names, *(array.name for array in model.arrays)}
    for key, members in groups.items():
        first, leaves = members[0]
        if len(members) == 1:
            usable = first.name and first.name.isidentifier() and first.name not in ids
            ids.add(first.name or "")
            yield _constraint(first, writer, first.name if usable else None)
            continue
        yield "<group>"
        if isinstance(first, Extension):
            tuples = writer.tuples(first, _symbolic_columns(first, model))
            parameters = " ".join(f"%{position}" for position in range(len(leaves)))
            yield "  " + tag("extension", tag("list", parameters) + tuples)
        else:
            yield "  " + tag("intension", key)
        yield from [
            "  " + writer.terms("args", leaves, note=name_note(member.name))
            for member, leaves in members
        ]
        yield "</group>"


def _symbolic_columns(constraint: Extension, model: Model) -> tuple[bool, ...]:
    return tuple([bool(model.symbols) and is_symbolic(term, model) for term in constraint.terms])


def _constraint(constraint: Constraint, writer: ElementWriter, name: str | None) -> str:
    if isinstance(constraint, Intension):
        content = writer.term(constraint.expression)
    elif isinstance(constraint, Extension):
        tuples = writer.tuples(constraint, _symbolic_columns(constraint, writer.model))
        content = writer.terms("list", constraint.terms) + tuples
    elif isinstance(constraint, MetaConstraint):
        content = "".join(_constraint(part, writer, None) for part in constraint.parts)
    elif WRITERS.has(type(constraint)):
        content = WRITERS[type(constraint)](constraint, writer)
    else:
        raise UnsupportedError(f"writing {constraint.label()} as XCSP3")
    attributes = (
        ATTRIBUTES[type(constraint)](constraint) if ATTRIBUTES.has(type(constraint)) else {}
    )
    note = None if name else name_note(constraint.name)
    return tag(constraint.kind, content, id=name, note=note, **attributes)


def _objectives(model: Model) -> Iterator[str]:
    for objective in model.objective.ranked() if model.objective else ():
        shown = decode_objective(objective, model) if model.symbols else objective
        yield _objective(shown, ElementWriter(model))


def _objective(objective: Objective, writer: ElementWriter) -> str:
    goal = "maximize" if objective.maximize else "minimize"
    if objective.kind == "sum" and objective.coeffs == (1,):
        return tag(goal, writer.term(objective.terms[0]))
    coeffs = objective.coeffs if set(objective.coeffs) != {1} else ()
    content = writer.terms("list", objective.terms) + writer.optional("coeffs", coeffs)
    return tag(goal, content, type=objective.kind)
