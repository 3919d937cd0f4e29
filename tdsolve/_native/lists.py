"""Many growing lists of integers in one array: the watches or the occurrences of each literal."""

import cython

if not cython.compiled:
    from tdsolve._native.arrays import IntList, Memory


class IntLists(Memory):
    """List i is the `size[i]` items of `pool` from `start[i]` on.

    A full list moves to the end of the pool, so a copy of `pool.at` is stale after any push.
    """

    def __init__(self, count: int) -> None:
        self.pool = IntList()
        self.pool.reserve(1)
        self.count = count
        self.start = self.longs(count)
        self.size = self.ints(count)
        self.capacity = self.ints(count)

    def add_lists(self, count: int) -> int:
        """Makes sure that there are at least that many lists."""
        if count > self.count:
            count = max(count, 2 * self.count)
            start, size, capacity = self.longs(count), self.ints(count), self.ints(count)
            for i in range(self.count):
                start[i], size[i], capacity[i] = self.start[i], self.size[i], self.capacity[i]
            self.start, self.size, self.capacity, self.count = start, size, capacity, count
        return 0

    def push(self, owner: int, item: int) -> int:
        if self.size[owner] == self.capacity[owner]:
            self.enlarge(owner)
        self.pool.at[self.start[owner] + self.size[owner]] = item
        self.size[owner] += 1
        return 0

    def push_pair(self, owner: int, first: int, second: int) -> int:
        if self.size[owner] + 2 > self.capacity[owner]:
            self.enlarge(owner)
        end = self.start[owner] + self.size[owner]
        self.pool.at[end], self.pool.at[end + 1] = first, second
        self.size[owner] += 2
        return 0

    def enlarge(self, owner: int) -> int:
        old, new = self.start[owner], self.pool.size
        self.capacity[owner] = 2 * self.capacity[owner] + 4
        self.pool.resize(new + self.capacity[owner])
        for i in range(self.size[owner]):
            self.pool.at[new + i] = self.pool.at[old + i]
        self.start[owner] = new
        return 0
