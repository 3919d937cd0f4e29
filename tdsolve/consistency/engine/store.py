"""The current domains, and the trail that restores them."""

from __future__ import annotations

from collections.abc import Container, Sequence

import cython

from tdsolve._native.arrays import LongList
from tdsolve.consistency.engine.event_log import EventLog
from tdsolve.consistency.engine.value_index import ValueIndex
from tdsolve.model.domain import Domain

if not cython.compiled:
    from tdsolve._native.bits import (
        bit,
        bits_below,
        drop_lowest,
        highest_bit,
        lowest_bit,
        popcount,
        signed_of,
        word_of,
    )

    CHANGED, BOUNDS, FIXED = 1, 2, 3


class Store(ValueIndex):
    """The domain store: the current domain of each variable, as a bitset or as an interval.

    Read `min[x]`, `max[x]` and `size[x]` directly, and change them through the methods. A method
    that would empty a domain returns False, and leaves it as it is. An interval domain keeps only
    its bounds, so it ignores the removal of a value between them.

    `push` opens a level, and `undo_to` restores the domains and the trailed integers from the
    trail. Each change also queues its variable for the engine, and goes into the `log` if any.
    """

    log: EventLog

    def __init__(self, domains: Sequence[Domain], intervals: Container[int] = ()) -> None:
        ValueIndex.__init__(self, domains, intervals)
        self.min = self.longs(self.count)
        self.max = self.longs(self.count)
        self.size = self.longs(self.count)
        self.fixed_at = self.ints(self.count)  # the level, for a variable that is fixed
        for x in range(self.count):
            self.min[x] = self.first_value[x]
            self.max[x] = self.last_value[x]
            self.size[x] = self.capacity[x] or self.max[x] - self.min[x] + 1
        self._fill_bitsets()

        self.event = self.ints(self.count)  # the strongest change not yet propagated
        self.cause = self.ints(self.count)  # the propagator that made all such changes, or -1
        self.running_propagator = -1
        self._changed = self.ints(self.count + 1)
        self._head = self._tail = self.pending = 0

        self.level = self._epoch = 0
        self.is_logging = False
        self._saved_at = self.longs(self.count)
        self.trailed = LongList()  # reversible integers, which propagators allocate
        # Five items an entry: a variable, and its old min, max, size and `bits[x]`.
        self._domain_trail = LongList()
        self.may_batch = True  # unless a heuristic reads that trail, one entry for each variable
        self._word_trail = LongList()  # pairs: a position in `bits`, and the old word
        self._cell_trail = LongList()  # pairs: a position in `trailed`, and the old value
        self._marks = LongList()  # the sizes of the three trails when each level was opened

    def _fill_bitsets(self) -> None:
        self.first_word = self.ints(self.count)
        total = self.count
        for x in range(self.count):
            self.first_word[x] = x
            if self.capacity[x] > 64:
                self.first_word[x] = total
                total += self.word_count(x)
        # A bitset's words start at `bits[first_word[x]]`, which is `bits[x]` if it has just one.
        self.bits = self.words(total)
        for x in range(self.count):
            for word in range(self.capacity[x] >> 6):
                self.bits[self.first_word[x] + word] = word_of(-1)
            if self.capacity[x] & 63:
                last = self.first_word[x] + (self.capacity[x] >> 6)
                self.bits[last] = bits_below(self.capacity[x])

    def start_log(self) -> None:
        """Gives it a `log`, while the domains are still whole."""
        self.log = EventLog(self)
        self.is_logging, self.may_batch = True, False

    # Reading

    def domain(self, x: int) -> Domain:
        """A copy of the current domain, for code that is not hot."""
        if self.size[x] == self.domains[x].size == self.capacity[x]:
            return self.domains[x]
        if self.is_interval(x):
            return self.domains[x] & Domain.between(self.min[x], self.max[x])
        if self.size[x] == self.max[x] - self.min[x] + 1:
            return Domain.between(self.min[x], self.max[x])
        ranges, start, value = [], self.min[x], self.min[x]
        while value < self.max[x]:
            following = self.next_value(x, value)
            if following > value + 1:
                ranges.append((start, value))
                start = following
            value = following
        return Domain([*ranges, (start, value)])

    def bounds(self, x: int) -> tuple[int, int]:
        return self.min[x], self.max[x]

    def contains(self, x: int, value: int) -> bool:
        if value < self.min[x] or value > self.max[x]:
            return False
        if self.is_interval(x):
            return True
        index = self.index_of(x, value)
        return index >= 0 and self.has_index(x, index)

    def has_index(self, x: int, index: int) -> bool:
        return self.bits[self.first_word[x] + (index >> 6)] & bit(index) != 0

    def word_count(self, x: int) -> int:
        return (self.capacity[x] + 63) >> 6

    def next_index(self, x: int, index: int) -> int:
        """The first index left in a bitset from `index` on, or -1."""
        if index >= self.capacity[x]:
            return -1
        position = index >> 6
        word = self.bits[self.first_word[x] + position] & ~bits_below(index)
        while not word:
            position += 1
            if position == self.word_count(x):
                return -1
            word = self.bits[self.first_word[x] + position]
        return (position << 6) + lowest_bit(word)

    def previous_index(self, x: int, index: int) -> int:
        """The last index left in a bitset up to `index`, or -1."""
        if index < 0:
            return -1
        position = index >> 6
        word = self.bits[self.first_word[x] + position] & (bits_below(index) | bit(index))
        while not word:
            position -= 1
            if position < 0:
                return -1
            word = self.bits[self.first_word[x] + position]
        return (position << 6) + highest_bit(word)

    def next_value(self, x: int, value: int) -> int:
        """The least value of x above `value`. If there is none, a number above `max[x]`."""
        if value < self.min[x]:
            return self.min[x]
        if value >= self.max[x] or self.is_interval(x):
            return value + 1
        return self.value_at(x, self.next_index(x, self.rank(x, value + 1)))

    def previous_value(self, x: int, value: int) -> int:
        """The greatest value of x below `value`. If there is none, a number below `min[x]`."""
        if value > self.max[x]:
            return self.max[x]
        if value <= self.min[x] or self.is_interval(x):
            return value - 1
        return self.value_at(x, self.previous_index(x, self.rank(x, value) - 1))

    # Narrowing

    def set_min(self, x: int, value: int) -> bool:
        if value <= self.min[x]:
            return True
        if value > self.max[x]:
            return False
        if not self.is_interval(x):
            return self._keep_between(x, self.rank(x, value), self.rank(x, self.max[x]))
        self._narrow_interval(x, value, self.max[x])
        return True

    def set_max(self, x: int, value: int) -> bool:
        if value >= self.max[x]:
            return True
        if value < self.min[x]:
            return False
        if not self.is_interval(x):
            return self._keep_between(x, self.rank(x, self.min[x]), self.rank(x, value + 1) - 1)
        self._narrow_interval(x, self.min[x], value)
        return True

    def assign(self, x: int, value: int) -> bool:
        if not self.contains(x, value):
            return False
        if self.size[x] == 1:
            return True
        if not self.is_interval(x):
            index = self.rank(x, value)
            return self._keep_between(x, index, index)
        self._narrow_interval(x, value, value)
        return True

    def remove(self, x: int, value: int) -> bool:
        if value < self.min[x] or value > self.max[x]:
            return True
        if not self.is_interval(x):
            index = self.index_of(x, value)
            return index < 0 or self.intersect_word(x, index >> 6, ~bit(index))
        if value == self.min[x]:
            return self.set_min(x, value + 1)
        return value != self.max[x] or self.set_max(x, value - 1)

    def intersect_word(self, x: int, word: int, mask: int) -> bool:
        """Intersects one word of a bitset with a mask."""
        old = self.bits[self.first_word[x] + word]
        if not old & ~mask:
            return True
        if popcount(old & ~mask) == self.size[x]:
            return False
        if self.capacity[x] <= 64:
            self.replace_word(x, old & mask)
            return True
        self._save(x)
        self._clear(x, word, mask)
        first = self.next_index(x, self.rank(x, self.min[x]))
        last = self.previous_index(x, self.rank(x, self.max[x]))
        if self.is_logging:
            self._note_holes(x, word, old & ~mask, first, last)
        self._record_bounds(x, self.value_at(x, first), self.value_at(x, last))
        return True

    def remove_in_batch(self, x: int, index: int) -> bool:
        """Removes a value that a bitset holds, for a caller that does so to thousands of variables.

        Up to 64 removals share a trail entry, if the variables come in increasing order and the
        indexes are equal or evenly spaced.
        """
        if self.capacity[x] <= 64 or self.size[x] == 1 or self.level == 0 or not self.may_batch:
            return self.intersect_word(x, index >> 6, ~bit(index))
        self._log_removal(x, index)
        self.bits[self.first_word[x] + (index >> 6)] &= ~bit(index)
        self.size[x] -= 1
        low, high, value = self.min[x], self.max[x], self.value_at(x, index)
        if value == low:
            low = self.value_at(x, self.next_index(x, index))
        elif value == high:
            high = self.value_at(x, self.previous_index(x, index))
        self._record_bounds(x, low, high)
        return True

    def replace_word(self, x: int, kept: int) -> int:
        """Replaces a bitset of one word by a proper subset that is not empty."""
        self._save(x)
        if self.is_logging and self.size[x] > 2:
            self._note_holes(x, 0, self.bits[x] & ~kept, lowest_bit(kept), highest_bit(kept))
        self.bits[x] = kept
        self.size[x] = popcount(kept)
        start = self._listing[x]
        if start < 0:
            base = self.first_value[x]
            self._record_bounds(x, base + lowest_bit(kept), base + highest_bit(kept))
        else:
            values = self._values
            self._record_bounds(
                x, values[start + lowest_bit(kept)], values[start + highest_bit(kept)]
            )
        return 0

    def _narrow_interval(self, x: int, low: int, high: int) -> int:
        self._save(x)
        self.size[x] = high - low + 1
        self._record_bounds(x, low, high)
        return 0

    def _keep_between(self, x: int, first: int, last: int) -> bool:
        """Keeps a range of indexes, which holds some of the values but not all."""
        if self.capacity[x] <= 64:
            self.replace_word(x, self.bits[x] & ~bits_below(first) & (bits_below(last) | bit(last)))
            return True
        self._save(x)
        for word in range(self.rank(x, self.min[x]) >> 6, first >> 6):
            self._clear(x, word, 0)
        self._clear(x, first >> 6, ~bits_below(first))
        self._clear(x, last >> 6, bits_below(last) | bit(last))
        for word in range((last >> 6) + 1, (self.rank(x, self.max[x]) >> 6) + 1):
            self._clear(x, word, 0)
        low = self.value_at(x, self.next_index(x, first))
        self._record_bounds(x, low, self.value_at(x, self.previous_index(x, last)))
        return True

    def _clear(self, x: int, word: int, mask: int) -> int:
        position = self.first_word[x] + word
        old = self.bits[position]
        if old & ~mask:
            if self.level:
                _log(self._word_trail, position, signed_of(old))
            self.bits[position] = old & mask
            self.size[x] -= popcount(old & ~mask)
        return 0

    def _note_holes(self, x: int, word: int, lost: int, first: int, last: int) -> int:
        """Logs the lost indexes of one word that lie between the first and the last one left."""
        while lost:
            if first < (word << 6) + lowest_bit(lost) < last:
                self.log.note_hole(x, (word << 6) + lowest_bit(lost), self.level)
            lost = drop_lowest(lost)
        return 0

    def _record_bounds(self, x: int, low: int, high: int) -> int:
        if self.is_logging:
            self.log.note_bounds(x, self.min[x], self.max[x], low, high, self.level)
        event = BOUNDS if low != self.min[x] or high != self.max[x] else CHANGED
        self.min[x] = low
        self.max[x] = high
        self.fixed_at[x] = self.level
        self.touch(x, FIXED if low == high else event)
        return 0

    # The trail

    def new_trailed(self, count: int, fill: int = 0) -> int:
        """Allocates integers that backtracking restores, and returns the index of the first."""
        first = self.trailed.size
        self.trailed.resize(first + count, fill)
        return first

    def set_trailed(self, cell: int, value: int) -> int:
        if self.level:
            _log(self._cell_trail, cell, self.trailed.at[cell])
        self.trailed.at[cell] = value
        return 0

    def _save(self, x: int) -> int:
        if self._saved_at[x] == self._epoch or self.level == 0:
            return 0
        self._saved_at[x] = self._epoch
        top = self._domain_trail.size
        if top + 5 > self._domain_trail.capacity:
            self._domain_trail.reserve(top + 5)
        entries = self._domain_trail.at
        entries[top] = x
        entries[top + 1] = self.min[x]
        entries[top + 2] = self.max[x]
        entries[top + 3] = self.size[x]
        entries[top + 4] = signed_of(self.bits[x])
        self._domain_trail.size = top + 5
        return 0

    def _log_removal(self, x: int, index: int) -> int:
        """Adds to the last entry of the domain trail if that is a batch that fits, or starts one.

        A batch is `-1 - first, index, step, mask, epoch`: for each bit i of the mask, the variable
        `first + i` lost the value numbered `index + i * step`.
        """
        trail = self._domain_trail
        top = trail.size - 5
        if top >= 0 and trail.at[top] < 0 and trail.at[top + 4] == self._epoch:
            distance, rise = x + 1 + trail.at[top], index - trail.at[top + 1]
            if 0 < distance < 64:
                if trail.at[top + 3] == 1:
                    trail.at[top + 2] = rise // distance
                if rise == distance * trail.at[top + 2]:
                    trail.at[top + 3] |= signed_of(bit(distance))
                    return 0
        trail.push(-1 - x)
        trail.push(index)
        trail.push(0)
        trail.push(1)
        return trail.push(self._epoch)

    def _restore_batch(self, top: int) -> None:
        entries = self._domain_trail.at
        rest = word_of(entries[top + 3])
        while rest:
            distance = lowest_bit(rest)
            rest = drop_lowest(rest)
            x, index = distance - 1 - entries[top], entries[top + 1] + distance * entries[top + 2]
            self.bits[self.first_word[x] + (index >> 6)] |= bit(index)
            self.size[x] += 1
            self.min[x] = min(self.min[x], self.value_at(x, index))
            self.max[x] = max(self.max[x], self.value_at(x, index))

    def push(self) -> int:
        """Opens a level."""
        top = 3 * self.level
        if top + 3 > self._marks.capacity:
            self._marks.reserve(top + 3)
        self._marks.at[top] = self._domain_trail.size
        self._marks.at[top + 1] = self._word_trail.size
        self._marks.at[top + 2] = self._cell_trail.size
        self.level += 1
        self._epoch += 1
        return 0

    def undo_to(self, level: int) -> int:
        """Returns to the state in which `level` was left, and drops changes not yet propagated."""
        if level >= self.level:
            return 0
        self.forget_changes()
        marks = self._marks.at
        trail = self._word_trail
        while trail.size > marks[3 * level + 1]:
            trail.size -= 2
            self.bits[trail.at[trail.size]] = word_of(trail.at[trail.size + 1])
        self._restore_domains(marks[3 * level])  # after the words, to which batches add their bits
        trail = self._cell_trail
        while trail.size > marks[3 * level + 2]:
            trail.size -= 2
            self.trailed.at[trail.at[trail.size]] = trail.at[trail.size + 1]
        self.level = level
        self._epoch += 1
        return 0

    def _restore_domains(self, mark: int) -> None:
        top = self._domain_trail.size
        while top > mark:
            top -= 5
            x = self._domain_trail.at[top]
            if x < 0:
                self._restore_batch(top)
                continue
            self.min[x] = self._domain_trail.at[top + 1]
            self.max[x] = self._domain_trail.at[top + 2]
            self.size[x] = self._domain_trail.at[top + 3]
            self.bits[x] = word_of(self._domain_trail.at[top + 4])
        self._domain_trail.size = top

    # The variables whose changes wait to be propagated

    def touch(self, x: int, event: int) -> None:
        if self.event[x]:
            self.event[x] = max(self.event[x], event)
            if self.cause[x] != self.running_propagator:
                self.cause[x] = -1
            return
        self.event[x] = event
        self.cause[x] = self.running_propagator
        self._changed[self._tail] = x
        self._tail = 0 if self._tail == self.count else self._tail + 1
        self.pending += 1

    def next_changed(self) -> int:
        """Takes a variable off the queue. The caller reads and clears its `event`."""
        x = self._changed[self._head]
        self._head = 0 if self._head == self.count else self._head + 1
        self.pending -= 1
        return x

    def forget_changes(self) -> None:
        while self.pending:
            self.event[self.next_changed()] = 0


def _log(trail: LongList, position: int, old: int) -> int:
    if trail.size + 2 > trail.capacity:
        trail.reserve(trail.size + 2)
    trail.at[trail.size] = position
    trail.at[trail.size + 1] = old
    trail.size += 2
    return 0
