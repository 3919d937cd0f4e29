"""What a model says about how to solve it. None of it changes what a solution is."""

from __future__ import annotations

from typing import NamedTuple

# As MiniZinc names them.
VARIABLE_SELECTORS = (
    "input_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
)
VALUE_SELECTORS = (
    "indomain_min",
    "indomain_max",
    "indomain_middle",
    "indomain_median",
    "indomain_random",
    "indomain_split",
    "indomain_reverse_split",
    "outdomain_min",
    "outdomain_max",
)


class SearchPhase(NamedTuple):
    """Some variables to branch on until all are fixed, and how to pick a variable and a value."""

    variables: tuple[int, ...]
    variable_selector: str
    value_selector: str


class Annotations(NamedTuple):
    """The search that a modeller asks for, values to try first, and what a compiler has added.

    The `introduced` variables come after those of the modeller. Where they could multiply a count,
    the model has a projection that leaves them out.
    """

    introduced: range
    search: tuple[SearchPhase, ...] = ()
    hint: tuple[tuple[int, int], ...] = ()  # a variable and its value

    def decision_variables(self) -> list[int]:
        """Those that the search branches on, or with no search, all of the modeller's."""
        searched = [x for phase in self.search for x in phase.variables]
        return list(dict.fromkeys(searched or range(self.introduced.start)))
