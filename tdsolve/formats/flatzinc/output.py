"""Writes solutions and verdicts as MiniZinc expects them from a solver."""

from __future__ import annotations

from collections.abc import Mapping

from tdsolve.formats.flatzinc.items import OutputItem
from tdsolve.model.terms import Values

END_OF_SOLUTION = "----------"
COMPLETE = "=========="
UNSATISFIABLE = "=====UNSATISFIABLE====="
UNKNOWN = "=====UNKNOWN====="


def solution_lines(outputs: list[OutputItem], values: Values) -> list[str]:
    return [*[_assignment(item, values) for item in outputs], END_OF_SOLUTION]


def _assignment(item: OutputItem, values: Values) -> str:
    cells = map(values.__getitem__, item.cells)
    text = ", ".join(map(("false", "true").__getitem__ if item.is_boolean else str, cells))
    if item.index_sets:
        ranges = "".join(f"{each.start}..{each.stop - 1}, " for each in item.index_sets)
        text = f"array{len(item.index_sets)}d({ranges}[{text}])"
    return f"{item.name} = {text};"


def statistics_lines(figures: Mapping[str, object]) -> list[str]:
    """Those that are None are left out."""
    texts = {name: f'"{v}"' if isinstance(v, str) else v for name, v in figures.items()}
    lines = [f"%%%mzn-stat: {name}={text}" for name, text in texts.items() if text is not None]
    return [*lines, "%%%mzn-stat-end"]
