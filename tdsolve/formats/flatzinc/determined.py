"""Finds the variables whose values follow from those of others. They cannot multiply a count."""

from __future__ import annotations

from tdsolve._native.arrays import IntList, LongList
from tdsolve._native.deadline import Deadline
from tdsolve.formats.flatzinc.functions import results_of
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.domain import Domain


class DeterminedVariables:
    """The closure of some variables under the functions that constraints define.

    It misses a variable that only several constraints determine together. The cost is linear in
    the total size of the scopes.
    """

    def __init__(self, rows: ConstraintList, domains: list[Domain], deadline: Deadline) -> None:
        self._rows, self._domains, self._deadline = rows, domains, deadline
        self._is_known, self._pending = IntList(), IntList()
        self._is_known.resize(len(domains))
        self._unknown = IntList()  # for each row, how many of its variables are
        self._results: dict[int, tuple[int, list[frozenset[int]]]] = {}
        # The rows of variable x are those of `_uses` from `_first_use[x]` up to the next.
        self._first_use, self._uses = LongList(), IntList()

    def closure(self, count: int) -> list[int]:
        """All that the first `count` variables determine, and those themselves."""
        for x in range(self._is_known.size):
            self._is_known.at[x] = x < count or self._domains[x].size <= 1
        self._index_uses()
        for row in range(self._unknown.size):
            self._revise(row)
        while self._pending.size:
            x = self._pending.pop()
            for i in range(self._first_use.at[x], self._first_use.at[x + 1]):
                self._unknown.at[self._uses.at[i]] -= 1
                self._revise(self._uses.at[i])
        return [x for x in range(self._is_known.size) if self._is_known.at[x]]

    def _index_uses(self) -> int:
        rows = self._rows
        rows.index_scopes()
        self._unknown.resize(rows.arity.size)
        self._first_use.push(0)
        for degree in rows.degrees(self._is_known.size):
            self._first_use.push(self._first_use.at[self._first_use.size - 1] + degree)
        self._uses.resize(self._first_use.at[self._is_known.size])
        filled = IntList()
        filled.resize(self._is_known.size)
        for row in range(rows.arity.size):
            for i in range(rows.start.at[row], rows.start.at[row] + rows.arity.at[row]):
                x = rows.variables.at[i]
                self._uses.at[self._first_use.at[x] + filled.at[x]] = row
                filled.at[x] += 1
                self._unknown.at[row] += not self._is_known.at[x]
        return 0

    def _revise(self, row: int) -> int:
        """Marks the row's unknown variables if they all are results of one function."""
        rows = self._rows
        self._deadline.spend(10)
        if not self._unknown.at[row]:
            return 0
        largest, groups = self._results_of(row)
        if self._unknown.at[row] > largest:
            return 0
        start = rows.start.at[row]
        self._deadline.spend(rows.arity.at[row])
        unknown = [
            i
            for i in range(rows.arity.at[row])
            if not self._is_known.at[rows.variables.at[start + i]]
        ]
        for group in groups:
            if group.issuperset(unknown):
                for i in unknown:
                    self._is_known.at[rows.variables.at[start + i]] = True
                    self._pending.push(rows.variables.at[start + i])
                break
        return 0

    def _results_of(self, row: int) -> tuple[int, list[frozenset[int]]]:
        """The size of the largest group of results, and each group as positions in the scope."""
        template = self._rows.template_of.at[row]
        key = template if template >= 0 else -1 - row
        found = self._results.get(key)
        if found is None:
            shape = self._rows.shape(row)
            positions = {x: i for i, x in enumerate(shape.scope())}
            groups = [frozenset([positions[x] for x in group]) for group in results_of(shape)]
            found = self._results[key] = max(map(len, groups), default=0), groups
        return found
