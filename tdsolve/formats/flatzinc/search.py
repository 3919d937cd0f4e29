"""Reads the annotations of the solve item: the phases of its search, and its warm starts."""

from __future__ import annotations

from typing import Any

from tdsolve._arguments import warn
from tdsolve.errors import InputError
from tdsolve.formats.flatzinc.items import Annotation
from tdsolve.formats.flatzinc.parser import DeclaredVariable, items_of
from tdsolve.model.annotations import VALUE_SELECTORS, VARIABLE_SELECTORS, SearchPhase

# Selectors that tdsolve lacks, and the nearest that it has.
_NEAREST = {
    "impact": "dom_w_deg",
    "indomain": "indomain_min",
    "indomain_interval": "indomain_split",
    "indomain_split_random": "indomain_random",
    "outdomain_median": "indomain_split",
    "outdomain_random": "indomain_random",
}
# The solver has restarts and neighbourhoods of its own, and names ask for nothing.
_LEFT_TO_THE_SOLVER = "restart_", "relax_and_reconstruct", "mzn_", "constraint_name"


class SearchReader:
    """Collects `phases` and the `hint`. `numbers` has the model's variable for each of the file's.

    FlatZinc lets a solver ignore any annotation. One that is not understood gets a warning.
    """

    def __init__(self, annotations: list[Annotation], numbers: list[int]) -> None:
        self._numbers = numbers
        self._ignored: dict[str, None] = {}
        self.phases: list[SearchPhase] = []
        self.hint: dict[int, int] = {}
        for annotation in annotations:
            self._read(annotation)
        if self._ignored:
            warn(f"ignored the search annotation(s) {', '.join(self._ignored):.200}")

    def _read(self, annotation: Any) -> None:
        if not isinstance(annotation, Annotation):
            raise InputError("seq_search and warm_start_array take a list of annotations")
        name, arguments = annotation
        if name in ("seq_search", "warm_start_array"):
            for part in _array(annotation, 0):
                self._read(part)
        elif name in ("int_search", "bool_search"):
            self._phase(_array(annotation, 0), arguments[1:3])
        elif name == "warm_start":
            for variable, value in zip(_array(annotation, 0), _array(annotation, 1), strict=False):
                if isinstance(variable, DeclaredVariable) and isinstance(value, int):
                    self.hint.setdefault(self._numbers[variable.number], value)
        elif not name.startswith(_LEFT_TO_THE_SOLVER):
            self._ignored[name] = None

    def _phase(self, items: list[Any], selectors: list[Any]) -> None:
        if len(selectors) < 2 or not all(isinstance(each, Annotation) for each in selectors):
            raise InputError("a search needs a variable selector and a value selector")
        if strays := [item for item in items if isinstance(item, Annotation)]:
            raise InputError(f"{strays[0].name:.50} is not declared")
        variables = [self._numbers[v.number] for v in items if isinstance(v, DeclaredVariable)]
        by_variable = self._selector(selectors[0].name, VARIABLE_SELECTORS)
        by_value = self._selector(selectors[1].name, VALUE_SELECTORS)
        if variables:
            self.phases.append(SearchPhase(tuple(dict.fromkeys(variables)), by_variable, by_value))

    def _selector(self, name: str, known: tuple[str, ...]) -> str:
        if _NEAREST.get(name, name) in known:
            return _NEAREST.get(name, name)
        self._ignored[name] = None
        return known[0]


def _array(annotation: Annotation, position: int) -> list[Any]:
    arguments = annotation.arguments
    items = items_of(arguments[position]) if position < len(arguments) else None
    if items is None:
        raise InputError(f"argument {position + 1} of {annotation.name} must be an array")
    return items
