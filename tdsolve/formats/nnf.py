"""Writes the diagram of a Boolean model as a smooth d-DNNF, in the format of Darwiche's c2d."""

from __future__ import annotations

from tdsolve._native.deadline import Deadline
from tdsolve.diagram.compiled import CompiledModel
from tdsolve.diagram.diagram import FALSE
from tdsolve.errors import InputError
from tdsolve.model.domain import BOOLEAN
from tdsolve.model.model import Model

_TRUE = -1  # it needs no line, since a conjunction can leave it out


def check_boolean(model: Model) -> None:
    for x, domain in enumerate(model.domains):
        if x in model.symbolic or domain - BOOLEAN:
            raise InputError(
                f".nnf holds only 0/1 variables, and {model.names[x]} has other values: write .tdc"
            )


def format_nnf(compiled: CompiledModel, deadline: Deadline) -> str:
    """The model's variables are numbered from 1. The root is the last line.

    Auxiliary variables are left out. The others determine them, so edges still exclude each other.
    """
    check_boolean(compiled.declared)
    diagram, declared, writer = compiled.diagram, len(compiled.declared.names), _NnfWriter()
    if diagram.root == FALSE or not declared:
        return f"nnf 1 0 {declared}\n{'O 0' if diagram.root == FALSE else 'A'} 0\n"
    line_of, variable_of = [_TRUE, _TRUE], [0, 0]  # for each node, and for each leaf
    for x, values in diagram.leaves():
        variable = x + 1 if x < declared else 0
        literals = [variable if value else -variable for value in values] if variable else []
        line_of.append(writer.disjunction(variable, list(map(writer.literal, literals))))
        variable_of.append(variable)
    for is_decision, below in diagram.inner_nodes():
        lines = [line_of[node] for node in below]
        if is_decision:
            edges = [writer.conjunction(lines[i : i + 2]) for i in range(0, len(lines), 2)]
            line_of.append(writer.disjunction(variable_of[below[0]], edges))
        else:
            line_of.append(writer.conjunction(lines))
        deadline.spend(200 * len(below))
    assert line_of[diagram.root] == len(writer.lines) - 1
    return "\n".join([f"nnf {len(writer.lines)} {writer.arcs} {declared}", *writer.lines, ""])


class _NnfWriter:
    """Collects distinct lines. Each method returns the number of one, or _TRUE."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}
        self.arcs = 0

    def _line(self, head: str, children: list[int]) -> int:
        text = " ".join([head, *map(str, children)])
        if text not in self.lines:
            self.lines[text] = len(self.lines)
            self.arcs += len(children)
        return self.lines[text]

    def literal(self, literal: int) -> int:
        return self._line(f"L {literal}", [])

    def conjunction(self, children: list[int]) -> int:
        kept = [child for child in children if child != _TRUE]
        if len(kept) <= 1:
            return kept[0] if kept else _TRUE
        return self._line(f"A {len(kept)}", kept)

    def disjunction(self, variable: int, children: list[int]) -> int:
        """A chain of nodes with two children each, which is all that some readers take."""
        line = children[0] if children else _TRUE
        for child in children[1:]:
            line = self._line(f"O {variable} 2", [line, child])
        return line
