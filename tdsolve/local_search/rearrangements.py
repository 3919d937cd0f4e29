"""Changes of several variables that keep a permutation, a circuit or the counts of an array."""

from __future__ import annotations

from itertools import accumulate, chain

import cython

from tdsolve._native.arrays import IntList, LongList, Memory
from tdsolve.local_search.lines import Grid
from tdsolve.local_search.network import ViolationNetwork

if not cython.compiled:
    SWAP, INSERT, REVERSE, FILL, SWAP_BLOCKS, SWAP_TAILS, TRANSFER, REARRANGEMENTS = range(8)


class Rearranger(Memory):
    """Stages changes along lines of variables. It assigns nothing itself.

    The lines of the `grids` are numbered in order, and then come the `others`, which random changes
    leave alone. A *place* is an index into `members`, which holds all the lines.
    """

    def __init__(self, network: ViolationNetwork, grids: list[Grid], others: Grid) -> None:
        self.network = network
        self.state = self.network.state
        lines = list(chain.from_iterable(grids))
        self._lines = len(lines)
        self.members = self.ints_of(list(chain.from_iterable(lines + others)))
        self.first_member = self.ints_of(list(accumulate(map(len, lines + others), initial=0)))
        firsts: list[int] = []  # of the lines of the same grid
        ends: list[int] = []
        for grid in grids:
            ends += [len(firsts) + len(grid)] * len(grid)
            firsts += [len(firsts)] * len(grid)
        self._first_sibling, self._end_sibling = self.ints_of(firsts), self.ints_of(ends)
        self.staged = LongList()  # pairs of a variable and its new value
        self.is_refused = False  # whether some variable could not take its value
        self._path = IntList()

    def clear(self) -> None:
        self.staged.size, self.is_refused = 0, False

    def stage(self, x: int, value: int) -> int:
        self.state.work += 2
        if value != self.state.cells[x] and not self.is_refused:
            is_movable = self.network.definer[x] < 0 and self.state.is_free(x)
            self.is_refused = not (is_movable and self.state.allows(x, value))
            self.staged.push(x)
            self.staged.push(value)
        return 0

    def _value(self, at: int) -> int:
        return self.state.cells[self.members[at]]

    def _copy(self, to: int, source: int) -> int:
        return self.stage(self.members[to], self._value(source))

    def within_line(self, kind: int, i: int, j: int) -> int:
        """Brings the value at place j to place i of the same line, by a change of that kind."""
        step = 1 if j > i else -1
        self._copy(i, j)
        if kind == SWAP:
            return self._copy(j, i)
        for distance in range(1, step * (j - i) + 1):
            at = i + step * distance
            if kind == INSERT:
                self._copy(at, at - step)
            else:
                self._copy(at, i + j - at if kind == REVERSE else j)
        return 0

    def _length(self, longest: int) -> int:
        """A random length from 1 up, which is more often short."""
        random = self.state.random
        return 1 + random.below(min(longest, 4) if random.below(2) else longest)

    def at_random(self, kind: int) -> int:
        if self._lines == 0:
            return 0
        random = self.state.random
        i, line, last = random.below(self.first_member[self._lines]), 0, self._lines - 1
        while line < last:
            middle = (line + last + 1) >> 1
            if self.first_member[middle] <= i:
                line = middle
            else:
                last = middle - 1
        if kind >= SWAP_BLOCKS:
            return self._between_lines(kind, line, i)
        first, end = self.first_member[line], self.first_member[line + 1]
        for _ in range(8):
            j = first + random.below(end - first)
            if kind == FILL or random.below(2):
                j = i + (1 + random.below(4)) * (1 if random.below(2) else -1)
            if first <= j < end and self._value(i) != self._value(j):
                return self.within_line(kind, i, j)
        return 0

    def _between_lines(self, kind: int, line: int, i: int) -> int:
        random, siblings = self.state.random, self._end_sibling[line] - self._first_sibling[line]
        other = self._first_sibling[line] + random.below(siblings)
        first, end = self.first_member[line], self.first_member[line + 1]
        other_first, other_end = self.first_member[other], self.first_member[other + 1]
        j = other_first + (i - first if kind == SWAP_BLOCKS else random.below(end - first))
        if other == line or j >= other_end:
            return 0
        if kind == TRANSFER:
            # One value leaves its line for the other, whose last value comes back to close the gap.
            self._path.size = 0
            for at in range(i, end):
                self._path.push(at)
            for at in range(other_end - 1, j - 1, -1):
                self._path.push(at)
            for k in range(self._path.size):
                self._copy(self._path.at[k], self._path.at[k + 1 if k + 1 < self._path.size else 0])
            return 0
        length = min(end - i, other_end - j)
        if kind == SWAP_BLOCKS or random.below(2):
            length = self._length(length)
        for k in range(length):
            self._copy(i + k, j + k)
            self._copy(j + k, i + k)
        return 0

    def _predecessor(self, first: int, start: int, v: int) -> int:
        before = 0
        while self._value(first + before) - start != v:
            before += 1
        self.state.work += before >> 2
        return before

    def relink(self, line: int, start: int, i: int, j: int) -> int:
        """Makes j the successor of i in a circuit that holds, and keeps it a circuit.

        It moves a path that starts at j (Or, 1976), reverses one that ends there (2-opt), or
        exchanges two vertices. A vertex that is its own successor is outside the circuit.
        """
        first, members, random = self.first_member[line], self.members, self.state.random
        after, beyond = self._value(first + i) - start, self._value(first + j) - start
        self.stage(members[first + i], start + j)
        before = self._predecessor(first, start, j)
        choice = random.below(5)
        if i == j:
            self.stage(members[first + before], start + after)
        elif after == i:
            self.stage(members[first + before], start + i)
        elif beyond == j and choice < 3:
            self.stage(members[first + j], start + after)
        elif beyond == j:
            self._copy(first + j, first + after)
            self.stage(members[first + after], start + after)
        elif choice == 0 and before != after and beyond != i:
            self._copy(first + j, first + after)
            self.stage(members[first + before], start + after)
            self.stage(members[first + after], start + beyond)
        elif choice == 1:
            v, successor = after, beyond
            while successor != j and not self.is_refused:
                self.stage(members[first + v], start + successor)
                v, successor = self._value(first + v) - start, v
        else:
            last, vertices = j, self.first_member[line + 1] - first
            for _ in range(self._length(vertices) - 1 if choice > 2 else 0):
                if self._value(first + last) - start == i:
                    break
                last = self._value(first + last) - start
            self._copy(first + before, first + last)
            self.stage(members[first + last], start + after)
        return 0
