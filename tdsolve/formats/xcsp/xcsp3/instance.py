"""The reader of an XCSP3 instance: its sections, blocks, groups, slides and objectives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from tdsolve.errors import InputError, TdsolveError, UnsupportedError
from tdsolve.formats.limits import SizeBudget
from tdsolve.formats.xcsp import syntax
from tdsolve.formats.xcsp.symbol_table import SHARED_TAGS, SymbolTable
from tdsolve.formats.xcsp.xcsp3.generic import add_plain_extension
from tdsolve.formats.xcsp.xcsp3.reification import reified, take_flag
from tdsolve.formats.xcsp.xcsp3.templates import Template, add_constraint, name_of
from tdsolve.formats.xcsp.xcsp3.variables import Declarations
from tdsolve.formats.xcsp.xmltree import Document, XmlElement
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.constraints.meta import MetaConstraint
from tdsolve.model.model import Model
from tdsolve.model.objective import Objective

MAX_RANKS = 10_000  # objectives in a lexicographic order
# Advice on how to search, which changes no answer.
_ANNOTATIONS = "decision output varHeuristic valHeuristic filtering prepro search restarts".split()


def read_instance(document: Document, root: XmlElement, budget: SizeBudget) -> Model:
    reader = _Xcsp3Reader(document, budget)
    try:
        reader.read(root)
    except TdsolveError as error:
        error.line = error.line or reader.line
        raise
    return reader.model


class _Xcsp3Reader:
    """Builds a model from the sections of an XCSP3 document, in one pass."""

    def __init__(self, document: Document, budget: SizeBudget) -> None:
        self.model = Model()
        self.line = 1  # of the element in hand, for errors
        self._document = document
        self._budget = budget
        self._deadline = budget.deadline
        self._symbol_table = SymbolTable(self.model, self._budget)
        self._originals: dict[str, str] = {}  # texts by id, for `as`
        self._symbols_note: tuple[str, int] | None = None  # with its line

    def read(self, root: XmlElement) -> None:
        self.line = root.line
        for attribute, known in ("format", ["XCSP3"]), ("type", ["CSP", "COP"]):
            if (value := root.attributes.pop(attribute, known[0])) not in known:
                error = UnsupportedError(f"instances of {attribute} {value}")
                self._document.defer_error(error, root.line)
        sections = {
            "variables": self._variables,
            "constraints": self._constraints,
            "objectives": self._objectives,
            "annotations": self._annotations,
        }
        for section in self._document.children(root):
            self.line = section.line
            if section.tag not in sections:
                self._document.defer_error(section.refusal(root), section.line)
                continue
            if "variables" in sections and section.tag != "variables":
                raise InputError(f"<variables> must come before <{section.tag}>")
            sections.pop(section.tag)(section)
            root.taken += (section,)
        if "variables" in sections:
            raise InputError("the instance has no <variables>")
        self._symbol_table.repeats.forget()
        if self._symbols_note:
            from tdsolve.formats.xcsp.spelling import restore_symbols

            note, self.line = self._symbols_note
            restore_symbols(self.model, note)

    def _read_children(
        self, parent: XmlElement, read: Callable[[XmlElement, XmlElement], None]
    ) -> None:
        """Calls `read(child, parent)` for each child, and goes on past the unsupported ones."""
        for element in self._document.children(parent):
            try:
                read(element, parent)
            except InputError as error:
                self._document.defer_error(error, self.line)

    def _complete(self, element: XmlElement) -> XmlElement:
        self.line = element.line
        self._deadline.spend(5000)
        return self._document.complete(element)

    def _variables(self, section: XmlElement) -> None:
        declarations = Declarations(self.model, self._budget)
        if (note := section.attributes.get("note", "")).startswith(syntax.SYMBOLS_NOTE):
            self._symbols_note = note, section.line

        def declare(element: XmlElement, section: XmlElement) -> None:
            if element.tag not in ("var", "array"):
                element.refuse(section)
            declarations.read(self._complete(element))

        self._read_children(section, declare)
        self._symbol_table = SymbolTable(self.model, self._budget)

    def _constraints(self, section: XmlElement) -> None:
        self._read_children(section, self._constraint_or_container)

    def _constraint_or_container(self, element: XmlElement, _: XmlElement) -> None:
        if element.tag in ("block", "group", "slide"):
            self._container(element)
        elif not self._read_plain_extension(element):
            name = name_of(element)
            add_constraint(self._constraint(element), self._symbol_table, name, element.line)

    def _container(self, element: XmlElement) -> None:
        """A block, a group or a slide. Reified, it is the conjunction of its constraints."""
        self.line, constraints = element.line, self.model.constraints
        flag, first = take_flag(element, self._symbol_table), len(constraints)
        if element.tag == "block":
            self._constraints(element)
        elif element.tag == "group":
            self._group(element)
        else:
            self._slide(self._complete(element))
        if flag:
            parts = [constraints[row] for row in range(first, len(constraints))]
            whole = reified(MetaConstraint("and", (*parts, Intension(1))), *flag)
            whole.name, whole.line = name_of(element), element.line
            constraints.truncate(first)
            constraints.append(whole)

    def _read_plain_extension(self, element: XmlElement) -> bool:
        return element.tag == "extension" and add_plain_extension(
            self._complete(element), self._symbol_table
        )

    def _constraint(self, element: XmlElement) -> XmlElement:
        """The whole element, with the text that `as` attributes stand for."""
        for part in self._complete(element).children or [element]:
            if "as" in part.attributes:
                other = part.required("as")
                if other not in self._originals or part.text:
                    raise InputError(f"as={other} needs no text, and an earlier element of that id")
                part.text = self._originals[other]
                if part.tag not in SHARED_TAGS:
                    self._budget.spend_text(len(part.text))
            if "id" in part.attributes:
                self._originals[part.attributes["id"]] = part.text
        return element

    def _group(self, group: XmlElement) -> None:
        self.line = group.line
        children = self._document.children(group)
        first = next(children, None)
        if first is None or first.tag == "args":
            raise InputError("a <group> starts with a constraint")
        template = Template(self._constraint(first), self._symbol_table)
        if not template.add_rows(self._document, group, children):
            raise InputError("a <group> needs <args>", line=group.line)

    def _slide(self, slide: XmlElement) -> None:
        lists = slide.every("list")
        if not lists or len(slide.children) != 1:
            raise InputError("a <slide> needs lists and one constraint")
        template = Template(self._constraint(slide.children.pop()), self._symbol_table)
        self.line = slide.line
        circular = slide.flag("circular")
        if template.has_rest and "collect" not in lists[0].attributes:
            raise UnsupportedError("a <slide> with %... and no collect")
        width = template.arity if len(lists) == 1 else 1
        counts, windows = zip(*[self._windows(e, width, circular) for e in lists], strict=True)
        slide.finish()
        if len(set(counts)) > 1:
            raise UnsupportedError("a <slide> whose lists give different numbers of windows")
        name = slide.attributes.get("id")
        for number, parts in enumerate(zip(*windows, strict=True)):
            self._deadline.spend(5000)
            template.add(" ".join(parts), name and f"{name}[{number}]", slide.line)

    def _windows(
        self, element: XmlElement, width: int, circular: bool
    ) -> tuple[int, Iterator[str]]:
        """How many windows a list has, and the text of each."""
        words = self._symbol_table.words(element.take_text())
        width = syntax.integer(element.attributes.pop("collect", str(width)))
        step = syntax.integer(element.attributes.pop("offset", "1"))
        if width < 1 or step < 1 or (circular and width > len(words)):
            raise InputError("a <slide> needs a positive offset, and a window that fits its list")
        starts = range(0, len(words) if circular else len(words) - width + 1, step)
        self._budget.spend(len(starts) * width)
        words += words[:width]
        return len(starts), (" ".join(words[start : start + width]) for start in starts)

    def _objectives(self, section: XmlElement) -> None:
        combination = section.attributes.pop("combination", "lexico")  # of several objectives
        self._read_children(section, partial(self._add_objective, combination))

    def _add_objective(self, combination: str, element: XmlElement, section: XmlElement) -> None:
        if element.tag not in ("minimize", "maximize"):
            element.refuse(section)
        if self.model.objective and combination != "lexico":
            raise UnsupportedError(f"objectives combined by {combination}", line=element.line)
        for objective in self._objectives_in(self._complete(element)):
            if self.model.symbols:
                from tdsolve.model.symbols import encode_objective

                objective = encode_objective(objective, self.model, self._symbol_table.symbols)
            if self.model.objective and len(self.model.objective.tie_breakers) >= MAX_RANKS - 1:
                raise InputError(f"there are more objectives than the limit of {MAX_RANKS:,}")
            self.model.add_objective(objective)
        element.finish()

    def _objectives_in(self, element: XmlElement) -> list[Objective]:
        """One objective, or for the type `lex`, one for each term."""
        maximize = element.tag == "maximize"
        kind = element.attributes.pop("type", "expression")
        if kind == "expression":
            term = self._symbol_table.term(element.take_text())
            return [Objective(maximize, "sum", (term,), (1,), element.line)]
        given = element.optional("coeffs")
        holder = element.child("list") if given or element.children else element
        terms = self._symbol_table.terms(holder.take_text())
        coeffs = self._symbol_table.terms(given.take_text()) if given else (1,) * len(terms)
        whole = Objective(maximize, "sum" if kind == "lex" else kind, terms, coeffs, element.line)
        if kind != "lex":
            return [whole]
        return [replace(whole, terms=(t,), coeffs=(c,)) for t, c in zip(terms, coeffs, strict=True)]

    def _annotations(self, section: XmlElement) -> None:
        for element in self._document.children(section):
            if self._complete(element).tag not in _ANNOTATIONS:
                self._document.defer_error(element.refusal(section), element.line)
