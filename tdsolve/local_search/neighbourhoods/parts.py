"""The ways to keep the part of a solution that lies outside a neighbourhood."""

from __future__ import annotations

from collections.abc import Collection, Container

from tdsolve import parameters
from tdsolve.consistency.engine.event_log import EQ, LE
from tdsolve.local_search.neighbourhoods.structure import ModelStructure
from tdsolve.model.terms import Values

KeptLiteral = tuple[int, int, int]  # a variable, a kind and a value


class KeptValues:
    """Keeps the values of some variables. All others are free in every neighbourhood."""

    def __init__(self, name: str, variables: list[int]) -> None:
        self.name, self._variables = name, variables

    def variables(self, values: Values) -> list[int]:
        """Those that a neighbourhood of this solution may free."""
        return self._variables

    def literals(self, values: Values, freed: Container[int]) -> list[KeptLiteral]:
        return [(x, EQ, values[x]) for x in self.variables(values) if x not in freed]


class KeptOnes(KeptValues):
    """Keeps only the ones of 0/1 variables, so that any zero may take the place of a freed one."""

    def __init__(self, structure: ModelStructure) -> None:
        super().__init__("ones", structure.decisions)
        self._zeros = [d.low if d.size == 2 else d.low - 1 for d in structure.domains]

    def variables(self, values: Values) -> list[int]:
        return [x for x in self._variables if values[x] != self._zeros[x]]


class KeptOrder(KeptValues):
    """Keeps the order of tasks and not their times, so that they can close a gap (Godard, Laborie
    and Nuijten, 2005). A task that is in no pair may only start earlier.
    """

    def __init__(self, structure: ModelStructure) -> None:
        super().__init__("order", sorted({*structure.decisions, *structure.tasks}))
        self._pairs, self._tasks = structure.pairs, structure.tasks
        self._paired = {x for pair in self._pairs for x in (pair.first, pair.second)}

    def literals(self, values: Values, freed: Container[int]) -> list[KeptLiteral]:
        kept = [x for x in self._variables if x not in freed and x not in self._paired]
        literals = [(x, LE if x in self._tasks else EQ, values[x]) for x in kept]
        for first, second, first_length, second_length, order in self._pairs:
            is_kept = first not in freed and second not in freed
            if is_kept and values[first_length] and values[second_length]:
                literals.append((order, EQ, values[order]))
        return literals


def ways_to_keep(structure: ModelStructure, searched: Collection[int]) -> list[KeptValues]:
    """Those that differ on this model. `searched` has the variables that its author branches on."""
    decisions, domains = structure.decisions, structure.domains
    subsets = {
        "decisions": decisions,
        # Loads and times along a route follow from its order, though nothing defines them.
        "permutations": [x for x in decisions if x in structure.permuted],
        "choices": [x for x in decisions if domains[x].size <= parameters.LOCAL_MAX_NAMES],
        "searched": sorted(x for x in searched if domains[x].size > 1),
    }
    if subsets["permutations"] or structure.tasks:
        del subsets["choices"]
    distinct = {tuple(subset): name for name, subset in reversed(subsets.items()) if subset}
    ways = [KeptValues(name, list(subset)) for subset, name in distinct.items()]
    if structure.tasks:
        ways.append(KeptOrder(structure))
    if 2 * sum(domains[x].size == 2 for x in decisions) > len(decisions):
        ways.append(KeptOnes(structure))
    return ways or [KeptValues("decisions", [])]
