"""The balanced tree with which n log n rules find the earliest completion time of a set of tasks.

Source: Vilím, "Global Constraints in Scheduling", PhD thesis, Charles University, 2007.
"""

from __future__ import annotations

import cython

from tdsolve._native.arrays import Memory

NO_FINISH: int = cython.declare(cython.long, -(2**62))


class ThetaLambdaTree(Memory):
    """Tasks in the leaves, by earliest start: white ones (the set Theta) and grey ones (Lambda).

    A node has the total length of the white tasks below it (`work`), and the time before which
    they cannot all end (`finish`). `grey_work` and `grey_finish` are the most that those become
    with one grey task more. The root is node 1. Any time plus all lengths must be within ±2^61.

    Use it either with `clear` and `insert`, which ignore grey tasks, or with `place`, `build`,
    `make_grey` and `remove`. One change costs O(log n).
    """

    def __init__(self, capacity: int) -> None:
        self.work, self.finish = self.longs(4 * capacity + 2), self.longs(4 * capacity + 2)
        self.grey_work = self.longs(4 * capacity + 2)
        self.grey_finish = self.longs(4 * capacity + 2)

    def clear(self, leaves: int) -> None:
        self.first_leaf = 1
        while self.first_leaf < leaves:
            self.first_leaf *= 2
        for node in range(1, 2 * self.first_leaf):
            self.work[node] = self.grey_work[node] = 0
            self.finish[node] = self.grey_finish[node] = NO_FINISH

    def insert(self, leaf: int, start: int, length: int) -> None:
        work, finish, node = self.work, self.finish, self.first_leaf + leaf
        work[node], finish[node] = length, start + length
        while node > 1:
            left = node & ~1
            node >>= 1
            work[node] = work[left] + work[left + 1]
            finish[node] = max(finish[left + 1], finish[left] + work[left + 1])

    def finish_without(self, leaf: int) -> int:
        """The root's `finish` if that leaf were empty."""
        work, finish, node = 0, NO_FINISH, self.first_leaf + leaf
        while node > 1:
            if node & 1:
                finish = max(finish, self.finish[node - 1] + work)
            else:
                finish = max(self.finish[node + 1], finish + self.work[node + 1])
            work += self.work[node ^ 1]
            node >>= 1
        return finish

    def place(self, leaf: int, start: int, length: int, is_grey: bool) -> None:
        """Fills a leaf, and leaves the nodes above it to `build`."""
        node = self.first_leaf + leaf
        self.grey_work[node], self.grey_finish[node] = length, start + length
        self.work[node] = 0 if is_grey else length
        self.finish[node] = NO_FINISH if is_grey else start + length

    def build(self) -> None:
        for node in range(self.first_leaf - 1, 0, -1):
            self._combine(node)

    def remove(self, leaf: int) -> None:
        node = self.first_leaf + leaf
        self.grey_work[node], self.grey_finish[node] = 0, NO_FINISH
        self.make_grey(leaf)

    def make_grey(self, leaf: int) -> None:
        node = self.first_leaf + leaf
        self.work[node], self.finish[node] = 0, NO_FINISH
        while node > 1:
            node >>= 1
            self._combine(node)

    def _combine(self, node: int) -> None:
        work, finish, left, right = self.work, self.finish, 2 * node, 2 * node + 1
        grey_work, grey_finish = self.grey_work, self.grey_finish
        work[node] = work[left] + work[right]
        finish[node] = max(finish[right], finish[left] + work[right])
        grey_work[node] = max(grey_work[left] + work[right], work[left] + grey_work[right])
        grey_finish[node] = max(
            grey_finish[right], finish[left] + grey_work[right], grey_finish[left] + work[right]
        )

    def responsible_leaf(self) -> int:
        """The grey task that makes the root's `grey_finish` exceed its `finish`."""
        node = 1
        while node < self.first_leaf:
            left, right = 2 * node, 2 * node + 1
            if self.grey_finish[node] == self.grey_finish[right]:
                node = right
            elif self.grey_finish[node] == self.grey_finish[left] + self.work[right]:
                node = left
            else:
                return self._longest_grey_leaf(right)
        return node - self.first_leaf

    def _longest_grey_leaf(self, node: int) -> int:
        while node < self.first_leaf:
            left = 2 * node
            is_left = self.grey_work[node] == self.grey_work[left] + self.work[left + 1]
            node = left if is_left else left + 1
        return node - self.first_leaf
