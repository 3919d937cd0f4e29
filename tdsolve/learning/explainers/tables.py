"""Explanations of tables: the lost values that would have supported the rest."""

from __future__ import annotations

import cython

from tdsolve.consistency.engine.binary import BinaryNetwork
from tdsolve.consistency.engine.propagator import BasePropagator
from tdsolve.consistency.propagators.table.compact_table import (
    CompactTable,
    ConflictTable,
    SmallTable,
    Supports,
)
from tdsolve.learning.explainers.base import Explainer
from tdsolve.learning.reason import Reason
from tdsolve.model.constraints.generic import Extension

if not cython.compiled:
    from tdsolve._native.bits import Words, bit, drop_lowest, lowest_bit, word_of


class MatrixExplainer(Explainer):
    """Explains all the constraints of the binary network, in O(d² / 64) at worst."""

    def __init__(self, reason: Reason, binary: BinaryNetwork) -> None:
        Explainer.__init__(self, reason, 2)
        self.binary = binary
        widest = 1
        for x in range(self.reason.store.count):
            widest = max(widest, self.reason.store.word_count(x))
        self._excluded = self.words(widest)

    def explain_constraint(self, constraint: int) -> int:
        """The other variable lacks all supports of what x has, and x all that those leave."""
        reason, store, ends = self.reason, self.reason.store, self.binary.ends.at
        end = 2 * constraint
        if reason.focus >= 0:
            end += ends[end] != reason.focus
        else:
            end += store.size[ends[end]] > store.size[ends[end + 1]]
        x, y = ends[end], ends[end ^ 1]
        self._rows, self._width = self.binary.matrix_from.at[end], store.word_count(y)
        self._exclude_supports(x, y)
        first, last = store.rank(x, reason.min(x)), store.rank(x, reason.max(x))
        for word in range(first >> 6, (last >> 6) + 1):
            holes = ~reason.word(x, word)
            while first < last and holes:
                index = (word << 6) + lowest_bit(holes)
                holes = drop_lowest(holes)
                if first < index < last and self._is_supported(index):
                    reason.differs(x, store.value_at(x, index))
        low, high = reason.root_min(x), reason.root_max(x)
        while first > 0 and store.value_at(x, first - 1) >= low:
            first -= 1
            if self._is_supported(first):
                reason.at_least(x, store.value_at(x, first) + 1)
                break
        while last + 1 < store.capacity[x] and store.value_at(x, last + 1) <= high:
            last += 1
            if self._is_supported(last):
                reason.at_most(x, store.value_at(x, last) - 1)
                break
        reason.work += 30 + (last - first) * (2 + self._width)
        return 0

    def _exclude_supports(self, x: int, y: int) -> int:
        reason, matrices, excluded = self.reason, self.binary.matrices.at, self._excluded
        for word in range(self._width):
            excluded[word] = 0
        for own in range(reason.store.word_count(x)):
            present = reason.word(x, own)
            while present:
                row = self._rows + ((own << 6) + lowest_bit(present)) * self._width
                present = drop_lowest(present)
                for word in range(self._width):
                    excluded[word] |= matrices[row + word]
        return reason.exclude(y, excluded)

    def _is_supported(self, index: int) -> bool:
        row = self._rows + index * self._width
        for word in range(self._width):
            if self.binary.matrices.at[row + word] & ~self._excluded[word]:
                return True
        return False


class TableExplainer(Explainer):
    """Rules out each row by one variable. A variable is left out if the later ones do without it.

    The focus comes last, so that it needs a literal only for rows that nothing else rules out.
    """

    def __init__(self, reason: Reason, scope: list[int], supports: Supports) -> None:
        Explainer.__init__(self, reason, len(scope))
        self.scope, self.arity, self.supports = self.ints_of(scope), len(scope), supports
        self.width = self.supports.width
        self._order = self.ints(self.arity)
        # For each place in `_order`: the rows that the variables from there on allow.
        self._allowed = self.words((self.arity + 1) * self.width)
        self._live, self._rows = self.words(self.width), self.words(self.width)
        widest = 1
        for position in range(self.arity):
            widest = max(widest, self.reason.store.word_count(self.scope[position]))
        self._values = self.words(widest)

    def explain(self) -> bool:
        reason, width, allowed, live = self.reason, self.width, self._allowed, self._live
        last = self.arity - 1
        for position in range(self.arity):
            self._order[position] = position
        for position in range(self.arity):
            if self.scope[position] == reason.focus:
                self._order[position], self._order[last] = last, position
        for word in range(width):
            allowed[self.arity * width + word] = live[word] = word_of(-1)
        for place in range(last, -1, -1):
            x = self.scope[self._order[place]]
            for word in range(reason.store.word_count(x)):
                self._values[word] = reason.word(x, word)
            self._collect_rows(self._order[place])
            for word in range(width):
                allowed[place * width + word] = (
                    allowed[(place + 1) * width + word] & self._rows[word]
                )
        if self._meets(allowed, 0):
            return False
        for place in range(self.arity):
            self._rule_out(self._order[place], (place + 1) * width)
        return True

    def _rule_out(self, position: int, later: int) -> int:
        """Rules out the live rows that the later variables allow, from `_allowed[later]` on."""
        reason, x, masks = self.reason, self.scope[position], self.supports.masks
        if not self._meets(self._allowed, later):
            return 0
        first, values = self.supports.first_value[position], self._values
        for own in range(reason.store.word_count(x)):
            values[own] = 0
            absent = reason.root_word(x, own) & ~reason.word(x, own)
            while absent:
                start = (first + (own << 6) + lowest_bit(absent)) * self.width
                reason.work += 1 + self.width
                for word in range(self.width):
                    if masks[start + word] & self._live[word] & self._allowed[later + word]:
                        values[own] |= bit(lowest_bit(absent))
                        break
                absent = drop_lowest(absent)
        reason.exclude(x, values)
        for own in range(reason.store.word_count(x)):
            values[own] = ~values[own]
        self._collect_rows(position)
        for word in range(self.width):
            self._live[word] &= self._rows[word]
        return 0

    def _collect_rows(self, position: int) -> None:
        """Sets `_rows` to those that allow some of `_values`."""
        masks, rows, first = self.supports.masks, self._rows, self.supports.first_value[position]
        for word in range(self.width):
            rows[word] = 0
        for own in range(self.reason.store.word_count(self.scope[position])):
            rest = self._values[own]
            while rest:
                start = (first + (own << 6) + lowest_bit(rest)) * self.width
                rest = drop_lowest(rest)
                self.reason.work += 1 + (self.width >> 2)
                for word in range(self.width):
                    rows[word] |= masks[start + word]

    def _meets(self, rows: Words, start: int) -> bool:
        for word in range(self.width):
            if self._live[word] & rows[start + word]:
                return True
        return False


def table_explainer(
    reason: Reason, constraint: Extension, propagator: BasePropagator
) -> Explainer | None:
    """A table of conflicts removes a value only when nearly all else is fixed, and gets none."""
    if isinstance(propagator, SmallTable):
        small = propagator
        return TableExplainer(reason, constraint.scope(), small.supports)
    if isinstance(propagator, CompactTable) and not isinstance(propagator, ConflictTable):
        compact = propagator
        return TableExplainer(reason, constraint.scope(), compact.supports)
    return None
