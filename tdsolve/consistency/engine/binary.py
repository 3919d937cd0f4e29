"""Arc consistency on all binary constraints at once, over bit matrices.

A revision tests a word of values at a time, so it costs O(d² / 64) for domains of d values.

Source: Lecoutre and Vion, "Enforcing Arc Consistency using Bitwise Operations", Constraint
Programming Letters, 2008.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import IntList, Memory, WordList
from tdsolve.consistency.engine.store import Store
from tdsolve.model.constraints.generic import STAR, Table

if not cython.compiled:
    from tdsolve._native.bits import (
        as_longs,
        bit,
        bits_below,
        drop_lowest,
        highest_bit,
        lowest_bit,
        popcount,
        word_of,
    )

    TARGET, ROWS, COLUMNS, MAX_CONFLICTS, ARC = range(5)


class BinaryNetwork(Memory):
    """The binary constraints of a model, each as two arcs: one out of each of its variables.

    An arc from x has a target y, a matrix with a row of y's values for each value of x, its
    transpose, and the most values of x that one value of y conflicts with. While x has more values
    than that, the arc removes nothing. Arcs between domains of one word come first, by falling
    number of conflicts. The *wide* arcs, on a larger domain, follow.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.ends = IntList()  # constraint c is on `ends[2c]` and `ends[2c + 1]`
        self.count = 0
        self.failed_constraint = -1
        self.matrices = WordList()
        self._shared: dict[object, tuple[int, int, int, int]] = {}
        # For each end of each constraint: the matrix and the most conflicts of its arc.
        self.matrix_from = IntList()
        self._conflicts_from = IntList()

    def add(self, x: int, y: int, table: Table, supports: bool) -> None:
        key = table.packed, supports, self.store.domains[x], self.store.domains[y]
        if key not in self._shared:
            self._shared[key] = self._build(x, y, table, supports)
        rows, columns, conflicts_from_x, conflicts_from_y = self._shared[key]
        self._add_end(x, rows, conflicts_from_x)
        self._add_end(y, columns, conflicts_from_y)
        self.count += 1

    def add_like(self, constraint: int, x: int, y: int) -> int:
        """Adds a copy of a constraint on x and y, which have the same domains as its ends."""
        end = 2 * constraint
        self._add_end(x, self.matrix_from.at[end], self._conflicts_from.at[end])
        self._add_end(y, self.matrix_from.at[end + 1], self._conflicts_from.at[end + 1])
        self.count += 1
        return 0

    def _add_end(self, x: int, matrix: int, max_conflicts: int) -> int:
        self.ends.push(x)
        self.matrix_from.push(matrix)
        return self._conflicts_from.push(max_conflicts)

    def _build(self, x: int, y: int, table: Table, supports: bool) -> tuple[int, int, int, int]:
        rows = self._new_matrix(x, y, not supports)
        columns = self._new_matrix(y, x, not supports)
        storage = bytearray(table.packed)
        cells = as_longs(storage)
        star = STAR
        for row in range(len(table)):
            any_a, any_b = cells[2 * row] == star, cells[2 * row + 1] == star
            first_a = 0 if any_a else self.store.index_of(x, cells[2 * row])
            first_b = 0 if any_b else self.store.index_of(y, cells[2 * row + 1])
            if first_a < 0 or first_b < 0:
                continue
            for a in range(first_a, self.store.capacity[x] if any_a else first_a + 1):
                for b in range(first_b, self.store.capacity[y] if any_b else first_b + 1):
                    self._write(rows, y, a, b, supports)
                    self._write(columns, x, b, a, supports)
        return rows, columns, self._max_conflicts(columns, y, x), self._max_conflicts(rows, x, y)

    def _new_matrix(self, x: int, y: int, full: bool) -> int:
        start, width = self.matrices.size, self.store.word_count(y)
        self.matrices.resize(start + self.store.capacity[x] * width)
        if full:
            for position in range(start, self.matrices.size):
                self.matrices.at[position] = word_of(-1)
            if self.store.capacity[y] & 63:
                for a in range(self.store.capacity[x]):
                    last = start + a * width + width - 1
                    self.matrices.at[last] = bits_below(self.store.capacity[y])
        return start

    def _write(self, start: int, y: int, a: int, b: int, allowed: bool) -> None:
        position = start + a * self.store.word_count(y) + (b >> 6)
        if allowed:
            self.matrices.at[position] |= bit(b)
        else:
            self.matrices.at[position] &= ~bit(b)

    def _max_conflicts(self, start: int, x: int, y: int) -> int:
        """The most values of y that a value of x conflicts with."""
        width, fewest = self.store.word_count(y), self.store.capacity[y]
        for a in range(self.store.capacity[x]):
            allowed = 0
            for word in range(width):
                allowed += popcount(self.matrices.at[start + a * width + word])
            fewest = min(fewest, allowed)
        return self.store.capacity[y] - fewest

    def finalize(self) -> None:
        """Lays the arcs out for propagation, after the last `add`."""
        self.first_arc = self.ints(self.store.count + 1)
        self.first_wide_arc = self.ints(self.store.count)
        self.arcs = self.ints(2 * ARC * self.count)
        self.constraint_of = self.ints(2 * self.count)
        self._first_residue = self.ints(2 * self.count)
        order, residues = self._ends_in_arc_order(), 0
        for arc in range(order.size):
            end = order.at[arc]
            x, y = self.ends.at[end], self.ends.at[end ^ 1]
            self.arcs[ARC * arc + TARGET] = y
            self.arcs[ARC * arc + ROWS] = self.matrix_from.at[end]
            self.arcs[ARC * arc + COLUMNS] = self.matrix_from.at[end ^ 1]
            self.arcs[ARC * arc + MAX_CONFLICTS] = self._conflicts_from.at[end]
            self.first_arc[x + 1] += 1
            if not self._is_wide(end):
                self.first_wide_arc[x] += 1
            elif self._conflicts_from.at[end] > 1:
                self._first_residue[arc] = residues
                residues += self.store.capacity[y]
            self.constraint_of[arc] = end >> 1
        for x in range(self.store.count):
            self.first_wide_arc[x] += self.first_arc[x]
            self.first_arc[x + 1] += self.first_arc[x]
        self._residues = self.ints(residues)
        self._shared.clear()

    def _is_wide(self, end: int) -> bool:
        capacity = self.store.capacity
        return capacity[self.ends.at[end]] > 64 or capacity[self.ends.at[end ^ 1]] > 64

    def _ends_in_arc_order(self) -> IntList:
        """A radix sort by variable, then narrow before wide, falling conflicts, and target."""
        order, keys, largest = IntList(), IntList(), 0
        for end in range(self.ends.size):
            order.push(end)
            keys.push(self.ends.at[end ^ 1])
            largest = max(largest, self._conflicts_from.at[end])
        order = _sorted_by(order, keys, self.store.count)
        for end in range(self.ends.size):
            group = (largest + 1) * self._is_wide(end)
            keys.at[end] = group + largest - self._conflicts_from.at[end]
        return _sorted_by(_sorted_by(order, keys, 2 * largest + 2), self.ends, self.store.count)

    def is_entailed(self, constraint: int) -> bool:
        """Whether it allows every pair of the present values."""
        store, x, y = self.store, self.ends.at[2 * constraint], self.ends.at[2 * constraint + 1]
        a = store.next_index(x, 0)
        while a >= 0:
            row = self.matrix_from.at[2 * constraint] + a * store.word_count(y)
            for word in range(store.word_count(y)):
                if store.bits[store.first_word[y] + word] & ~self.matrices.at[row + word]:
                    return False
            a = store.next_index(x, a + 1)
        return True

    def revise_from(self, x: int) -> bool:
        """Removes from x's neighbours the values that have lost their last support in x."""
        if self.first_arc[x] < self.first_wide_arc[x]:
            single = self.store.size[x] == 1
            if not (self._revise_from_value(x) if single else self._revise_from_word(x)):
                return False
        for arc in range(self.first_wide_arc[x], self.first_arc[x + 1]):
            if self.arcs[ARC * arc + MAX_CONFLICTS] < self.store.size[x]:
                break
            self._blame(arc)
            if not self._revise_wide(x, arc):
                return self._fail(arc)
        return True

    def _revise_from_value(self, x: int) -> bool:
        bits, arcs, matrices = self.store.bits, self.arcs, self.matrices.at
        a = lowest_bit(bits[x])
        for arc in range(self.first_arc[x], self.first_wide_arc[x]):
            y = arcs[ARC * arc + TARGET]
            kept = bits[y] & matrices[arcs[ARC * arc + ROWS] + a]
            if kept != bits[y]:
                if not kept:
                    return self._fail(arc)
                self._blame(arc)
                self.store.replace_word(y, kept)
        return True

    def _revise_from_word(self, x: int) -> bool:
        bits, arcs, matrices = self.store.bits, self.arcs, self.matrices.at
        size = self.store.size[x]
        # The two extreme values together support most of a neighbour, above all under distances.
        first, last = lowest_bit(bits[x]), highest_bit(bits[x])
        others = bits[x] & ~(bit(first) | bit(last))
        for arc in range(self.first_arc[x], self.first_wide_arc[x]):
            if arcs[ARC * arc + MAX_CONFLICTS] < size:
                break
            y, rows = arcs[ARC * arc + TARGET], arcs[ARC * arc + ROWS]
            lost = bits[y] & ~(matrices[rows + first] | matrices[rows + last])
            if not lost:
                continue
            if popcount(lost) < size - 2:
                rest, columns = lost, arcs[ARC * arc + COLUMNS]
                while rest:
                    if matrices[columns + lowest_bit(rest)] & others:
                        lost ^= bit(lowest_bit(rest))
                    rest = drop_lowest(rest)
            else:
                rest = others
                while rest:
                    lost &= ~matrices[rows + lowest_bit(rest)]
                    rest = drop_lowest(rest)
            if lost:
                if lost == bits[y]:
                    return self._fail(arc)
                self._blame(arc)
                self.store.replace_word(y, bits[y] & ~lost)
        return True

    def _revise_wide(self, x: int, arc: int) -> bool:
        store = self.store
        if store.size[x] > 1:
            return self._revise_by_residues(x, arc)
        y = self.arcs[ARC * arc + TARGET]
        width = store.word_count(y)
        row = self.arcs[ARC * arc + ROWS] + store.rank(x, store.min[x]) * width
        for word in range(width):
            allowed = self.matrices.at[row + word]
            if store.bits[store.first_word[y] + word] & ~allowed:
                if not store.intersect_word(y, word, allowed):
                    return False
        return True

    def _revise_by_residues(self, x: int, arc: int) -> bool:
        """A value's residue is the word of x in which it last found a support."""
        store, matrices, bits = self.store, self.matrices.at, self.store.bits
        y, source = self.arcs[ARC * arc + TARGET], store.first_word[x]
        width, height = store.word_count(x), store.word_count(y)
        first = self.arcs[ARC * arc + ROWS] + store.rank(x, store.min[x]) * height
        last = self.arcs[ARC * arc + ROWS] + store.rank(x, store.max[x]) * height
        for word in range(height):
            lost = 0
            rest = bits[store.first_word[y] + word] & ~(
                matrices[first + word] | matrices[last + word]
            )
            while rest:
                b = (word << 6) + lowest_bit(rest)
                rest = drop_lowest(rest)
                column = self.arcs[ARC * arc + COLUMNS] + b * width
                residue = self._residues[self._first_residue[arc] + b]
                if matrices[column + residue] & bits[source + residue]:
                    continue
                for residue in range(width):
                    if matrices[column + residue] & bits[source + residue]:
                        self._residues[self._first_residue[arc] + b] = residue
                        break
                else:
                    lost |= bit(b)
            if lost and not store.intersect_word(y, word, ~lost):
                return False
        return True

    def _blame(self, arc: int) -> None:
        if self.store.is_logging:
            self.store.log.cause = self.constraint_of[arc]

    def _fail(self, arc: int) -> bool:
        self.failed_constraint = self.constraint_of[arc]
        return False


def _sorted_by(items: IntList, keys: IntList, key_count: int) -> IntList:
    """A stable counting sort. The key of an item is `keys.at[item]`, below `key_count`."""
    starts, result = IntList(), IntList()
    starts.resize(key_count + 1)
    result.resize(items.size)
    for i in range(items.size):
        starts.at[keys.at[items.at[i]] + 1] += 1
    for key in range(key_count):
        starts.at[key + 1] += starts.at[key]
    for i in range(items.size):
        key = keys.at[items.at[i]]
        result.at[starts.at[key]] = items.at[i]
        starts.at[key] += 1
    return result
