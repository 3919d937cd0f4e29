"""The domains as they were before an event, and the literals that explain that event."""

from __future__ import annotations

import cython

from tdsolve._native.arrays import LongList, Memory
from tdsolve.consistency.engine.store import Store

if not cython.compiled:
    from tdsolve._native.bits import Words, bit, bits_below, drop_lowest, lowest_bit, word_of
    from tdsolve.consistency.engine.event_log import (
        AT_ROOT,
        EQ,
        EVENT_FIELDS,
        GE,
        LE,
        NE,
        NEVER,
        OLD_BOUND,
        PREVIOUS,
        VARIABLE,
    )


class Reason(Memory):
    """A view of past domains, and a list of literals that are true in that view.

    Every explanation is one of a failure. To explain why x lost the values from `focus_low` to
    `focus_high`, the view holds the domains just before that event, with x (the `focus`) restricted
    to those values. An explainer reads the view, and *requires* literals under which its constraint
    has no solution. What holds at the root, or follows from the restriction of x, is left out.

    `items` gets three numbers for each literal: the event that made it true, its kind and its
    value. The literal may be weaker than the event. To require a false literal is an error.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.log = self.store.log
        self.items = LongList()
        self.items.reserve(3)
        self.work = 0  # not yet charged to the deadline
        self.look_before(0)

    def look_before(self, event: int) -> None:
        self.time, self.focus = event, -1

    def restrict(self, x: int, low: int, high: int) -> None:
        """Makes x the focus. It must have had some value in that range."""
        self.focus = -1
        self.focus_low, self.focus_high = max(low, self.root_min(x)), min(high, self.root_max(x))
        self.focus_min = self.next_value(x, self.focus_low - 1)
        self.focus_max = self._previous_value(x, self.focus_high + 1)
        self.focus = x

    def literals(self) -> list[tuple[int, int, int]]:
        """The required literals, as (variable, kind, value)."""
        items, events = self.items.at, self.log.events.at
        return [
            (events[EVENT_FIELDS * items[i] + VARIABLE], items[i + 1], items[i + 2])
            for i in range(0, self.items.size, 3)
        ]

    # Reading the view

    def root_min(self, x: int) -> int:
        """The greatest lower bound that needs no literal."""
        return self.focus_low if x == self.focus else self.log.root_bound[2 * x + GE]

    def root_max(self, x: int) -> int:
        return self.focus_high if x == self.focus else self.log.root_bound[2 * x + LE]

    def min(self, x: int) -> int:
        if x == self.focus:
            return self.focus_min
        return self._bound_then(self.log.latest[2 * x + GE], self.store.min[x])

    def max(self, x: int) -> int:
        if x == self.focus:
            return self.focus_max
        return self._bound_then(self.log.latest[2 * x + LE], self.store.max[x])

    def _bound_then(self, event: int, bound: int) -> int:
        events = self.log.events.at
        while event >= self.time:
            bound = events[EVENT_FIELDS * event + OLD_BOUND]
            event = events[EVENT_FIELDS * event + PREVIOUS]
        return bound

    def is_fixed(self, x: int) -> bool:
        return self.min(x) == self.max(x)

    def contains(self, x: int, value: int) -> bool:
        if value < self.min(x) or value > self.max(x):
            return False
        if self.store.is_interval(x):
            return True
        index = self.store.index_of(x, value)
        return index >= 0 and not self._is_hole(x, index)

    def _is_hole(self, x: int, index: int) -> bool:
        event = self.log.removed_by[self.log.first_value[x] + index]
        return event != NEVER and event < self.time

    def next_value(self, x: int, value: int) -> int:
        """The least value of x above `value`. If there is none, a number above `max(x)`."""
        low = self.min(x)
        if value < low:
            return low
        if value >= self.max(x) or self.store.is_interval(x):
            return value + 1
        index = self.store.rank(x, value + 1)
        while self._is_hole(x, index):
            index += 1
        return self.store.value_at(x, index)

    def _previous_value(self, x: int, value: int) -> int:
        high = self.max(x)
        if value > high:
            return high
        if self.store.is_interval(x):
            return value - 1
        index = self.store.rank(x, value) - 1
        while self._is_hole(x, index):
            index -= 1
        return self.store.value_at(x, index)

    def word(self, x: int, word: int) -> int:
        """One word of a bitset."""
        store = self.store
        present = _span(word, store.rank(x, self.min(x)), store.rank(x, self.max(x)))
        doubtful = present & ~store.bits[store.first_word[x] + word]
        while doubtful:
            if self._is_hole(x, (word << 6) + lowest_bit(doubtful)):
                present &= ~bit(lowest_bit(doubtful))
            doubtful = drop_lowest(doubtful)
        return present

    def root_word(self, x: int, word: int) -> int:
        """One word of the indexes from `root_min` to `root_max`."""
        first, high = self.store.rank(x, self.root_min(x)), self.root_max(x)
        last = self.store.rank(x, high)
        return _span(word, first, last - (self.store.value_at(x, last) > high))

    # Requiring literals

    def require(self, x: int, kind: int, value: int) -> int:
        if kind == GE:
            return self.at_least(x, value)
        if kind == LE:
            return self.at_most(x, value)
        return self.equals(x, value) if kind == EQ else self.differs(x, value)

    def at_least(self, x: int, value: int) -> int:
        if value <= self.root_min(x):
            return 0
        if x == self.focus and self.focus_low > self.log.root_bound[2 * x + GE]:
            return self._holes(x, self.focus_low, value - 1)
        return self.push(self._event_raising(x, value), GE, value)

    def at_most(self, x: int, value: int) -> int:
        if value >= self.root_max(x):
            return 0
        if x == self.focus and self.focus_high < self.log.root_bound[2 * x + LE]:
            return self._holes(x, value + 1, self.focus_high)
        return self.push(self._event_lowering(x, value), LE, value)

    def equals(self, x: int, value: int) -> int:
        event = self.log.fixed_by[x]
        if x != self.focus and 0 <= event < self.time and self.store.min[x] == value:
            return self.push(event, EQ, value)
        self.at_least(x, value)
        return self.at_most(x, value)

    def differs(self, x: int, value: int) -> int:
        if value < self.root_min(x) or value > self.root_max(x):
            return 0
        is_below = value < self.store.min[x]
        if self.store.is_interval(x):
            return self.at_least(x, value + 1) if is_below else self.at_most(x, value - 1)
        index = self.store.index_of(x, value)
        event = AT_ROOT if index < 0 else self.log.removed_by[self.log.first_value[x] + index]
        if event == AT_ROOT:
            return 0
        if event == NEVER and is_below:
            event = self._event_raising(x, value + 1)
        elif event == NEVER:
            event = self._event_lowering(x, value - 1)
        return self.push(event, NE, value)

    def outside(self, x: int, low: int, high: int) -> int:
        """Requires that x has no value from `low` to `high`."""
        low, high = max(low, self.root_min(x)), min(high, self.root_max(x))
        if low >= high:
            return 0 if low > high else self.differs(x, low)
        if high < self.min(x):
            return self.at_least(x, high + 1)
        return self.at_most(x, low - 1) if low > self.max(x) else self._holes(x, low, high)

    def exclude(self, x: int, mask: Words) -> int:
        """Requires that a bitset has none of these indexes, and adds all else that this excludes.

        Several values beyond a bound become one literal, the weakest bound that excludes them.
        """
        store = self.store
        first, last = store.rank(x, self.min(x)), store.rank(x, self.max(x))
        below = above = highest_below = lowest_above = 0
        for word in range(store.word_count(x)):
            possible = self.root_word(x, word)
            rest = mask[word] & possible
            mask[word] |= ~possible
            while rest:
                index = (word << 6) + lowest_bit(rest)
                rest = drop_lowest(rest)
                if index < first:
                    below, highest_below = below + 1, index
                elif index <= last:
                    self.differs(x, store.value_at(x, index))
                else:
                    lowest_above = lowest_above if above else index
                    above += 1
        if below == 1:
            self.differs(x, store.value_at(x, highest_below))
        if above == 1:
            self.differs(x, store.value_at(x, lowest_above))
        first = highest_below + 1 if below > 1 else 0
        last = lowest_above - 1 if above > 1 else store.capacity[x] - 1
        if first == last:
            self.equals(x, store.value_at(x, first))
        else:
            self.at_least(x, store.value_at(x, first - 1) + 1 if below > 1 else self.root_min(x))
            self.at_most(x, store.value_at(x, last + 1) - 1 if above > 1 else self.root_max(x))
        for word in range(store.word_count(x)):
            mask[word] |= ~_span(word, first, last)
        return 0

    def bounds(self, x: int) -> int:
        """Requires both bounds of x."""
        low, high = self.min(x), self.max(x)
        if low == high:
            return self.equals(x, low)
        self.at_least(x, low)
        return self.at_most(x, high)

    def whole_domain(self, x: int) -> int:
        """Requires all that the view knows of x."""
        self.bounds(x)
        return 0 if self.store.is_interval(x) else self._holes(x, self.min(x), self.max(x))

    def _holes(self, x: int, low: int, high: int) -> int:
        """Requires that a bitset lacks the values of that range that it lacks in the view."""
        store = self.store
        first, last = store.rank(x, low), store.rank(x, high)
        last -= store.value_at(x, last) > high
        for word in range(first >> 6, (last >> 6) + 1):
            rest = _span(word, first, last) & ~self.word(x, word)
            while rest:
                self.differs(x, store.value_at(x, (word << 6) + lowest_bit(rest)))
                rest = drop_lowest(rest)
        return 0

    def _event_raising(self, x: int, value: int) -> int:
        events, event = self.log.events.at, self.log.latest[2 * x + GE]
        if value > self.store.min[x]:
            return NEVER
        while events[EVENT_FIELDS * event + OLD_BOUND] >= value:
            event = events[EVENT_FIELDS * event + PREVIOUS]
            self.work += 1
        return event

    def _event_lowering(self, x: int, value: int) -> int:
        events, event = self.log.events.at, self.log.latest[2 * x + LE]
        if value < self.store.max[x]:
            return NEVER
        while events[EVENT_FIELDS * event + OLD_BOUND] <= value:
            event = events[EVENT_FIELDS * event + PREVIOUS]
            self.work += 1
        return event

    def push(self, event: int, kind: int, value: int) -> int:
        if not 0 <= event < self.time:
            raise AssertionError("tdsolve met a wrong explanation, and withholds the answer")
        items = self.items
        if items.size + 3 > items.capacity:
            items.reserve(items.size + 3)
        items.at[items.size] = event
        items.at[items.size + 1] = kind
        items.at[items.size + 2] = value
        items.size += 3
        return 0


def _span(word: int, first: int, last: int) -> int:
    """One word of the set of indexes from `first` to `last`."""
    if word < first >> 6 or word > last >> 6:
        return 0
    mask = ~bits_below(first) if word == first >> 6 else word_of(-1)
    return mask & (bits_below(last) | bit(last)) if word == last >> 6 else mask
