"""The measures of tables and automata."""

from __future__ import annotations

from itertools import product
from math import prod

import cython

from tdsolve import parameters
from tdsolve._native.arrays import Memory
from tdsolve.local_search.assignment import Assignment
from tdsolve.local_search.measures.base import Measure
from tdsolve.model.constraints.generic import STAR, Extension, Regular, Table
from tdsolve.model.flat import numbers_in

if not cython.compiled:
    from tdsolve._native.bits import as_longs

    FORBIDDEN = -(2**31) + 1  # in a TableArray

ANY = STAR


def measure_table(state: Assignment, constraint: Extension) -> list[Measure]:
    """A table with a key column is split, so that the key can define each other one."""
    terms, table, supports = numbers_in(constraint.terms), constraint.table, constraint.supports
    if supports and table.arity > 2 and not table.starred:
        if ("pairs", table) not in state.shared:
            state.deadline.spend(10 * len(table) * table.arity)
            state.shared["pairs", table] = _split_by_key(table)
        key, parts = state.shared["pairs", table]
        if parts:
            return [
                TableMeasure(state, [terms[key], terms[i]], part, True, False) for i, part in parts
            ]
    return [TableMeasure(state, terms, table, supports, True)]


def _split_by_key(table: Table) -> tuple[int, list[tuple[int, Table]]]:
    """A column with no repeated value, and its table with each other column; or no tables."""
    for key in range(table.arity):
        keys = table.column(key)
        if len(set(keys)) == len(keys):
            others = [i for i in range(table.arity) if i != key]
            return key, [(i, Table.of(2, zip(keys, table.column(i), strict=True))) for i in others]
    return 0, []


def measure_regular(state: Assignment, constraint: Regular) -> list[Measure]:
    key = "automaton", constraint.transitions, constraint.start, constraint.finals
    state.deadline.spend(10 * len(constraint.transitions))
    if key not in state.shared:
        state.shared[key] = AutomatonArcs(constraint)
    return [RegularMeasure(state, numbers_in(constraint.terms), state.shared[key])]


class TableRows(Memory):
    """The rows of a table, one after the other."""

    def __init__(self, table: Table) -> None:
        storage = self._allocate(len(table.packed))
        storage[:] = table.packed
        self.cells, self.count = as_longs(storage), len(table)


class TableArray(Memory):
    """An entry for each tuple within the bounds of a table's inputs: FORBIDDEN, or the output.

    A tuple's entry is at `offset` plus its values times the `strides`.
    """

    def __init__(self, lows: list[int], spans: list[int], output: int, fill: int) -> None:
        strides = [0 if i == output else prod(spans[i + 1 :]) for i in range(len(spans))]
        self.entries, self.strides = self.ints(prod(spans), fill), self.longs_of(strides)
        self.offset = -sum([low * stride for low, stride in zip(lows, strides, strict=True)])


class TableMeasure(Measure):
    """1 for a forbidden tuple, looked up in an array; or for a table that is too large for that,
    the Hamming distance to the closest support.

    It can define a column that is a function of the others. It can also define one that no other
    constraint reads, which then takes its cheapest value.
    """

    def __init__(
        self, state: Assignment, terms: list[int], table: Table, supports: bool, is_whole: bool
    ) -> None:
        Measure.__init__(self, state, terms)
        self._offset = 0
        self._is_whole = is_whole  # if not, other parts of the constraint read its first variable
        self._table, self._supports = table, supports
        self._output, self._preference, self._is_dense = -1, 0, False
        self._closest = -1  # the row that the last scan found

    def results(self) -> list[int]:
        last = self.arity - 1
        return [last] if self.can_define(last) else []

    def can_define(self, position: int) -> bool:
        is_private = self.state.degrees[self.scope[position]] == 1
        is_private = is_private and (self._is_whole or position > 0)
        if self.arity == 1 or (is_private and self._supports):
            return self.arity > 1
        table = self._listed_supports(is_private)
        if table is None or is_private:
            return table is not None
        key = "is function", table, position
        if key not in self.state.shared:
            self.state.deadline.spend(20 * len(table))
            others = [table.column(i) for i in range(self.arity) if i != position]
            self.state.shared[key] = len(set(zip(*others, strict=True))) == len(table)
        return bool(self.state.shared[key])

    def _listed_supports(self, is_private: bool) -> Table | None:
        """The table as supports with no star, unless they are many or cannot be a function."""
        table = self._table
        if self._supports and not table.starred:
            return table
        domains = tuple([self.state.domains[x] for x in self.variables])
        tuples = prod([domain.size for domain in domains])
        if tuples > parameters.LOCAL_MAX_LISTED_TUPLES:
            return None
        if not (is_private or table.starred or 2 * len(table) >= tuples):
            return None
        key = "supports", table, self._supports, domains
        if key not in self.state.shared:
            self.state.deadline.spend(60 * (tuples + len(table)))
            rows = table.expanded(domains)
            kept = [row for row in product(*domains) if (row in rows) == self._supports]
            self.state.shared[key] = Table.of(self.arity, kept)
        listed: Table = self.state.shared[key]
        return listed

    def define(self, position: int) -> None:
        if not self._supports:
            listed = self._listed_supports(True)
            assert listed is not None
            self._table, self._supports = listed, True
        self._output = position
        self._preference = -1 if self.state.costs.get(self.scope[position], 0) < 0 else 1

    def finish(self) -> None:
        state, table, shared = self.state, self._table, self.state.shared
        domains = tuple([state.domains[x] for x in self.variables])
        key = "array", table, self._supports, domains, self._output, self._preference
        if key not in shared:
            spans = [domain.high - domain.low + 1 for domain in domains]
            if self._output >= 0:
                spans[self._output] = 1
            size, used = prod(spans), shared.get("entries", 0)
            fits = max([max(-domain.low, domain.high) for domain in domains]) < 2**30
            self._rows = TableRows(table)
            if fits and size <= min(
                parameters.LOCAL_MAX_ARRAY_ENTRIES, parameters.LOCAL_MAX_ENTRIES - used
            ):
                shared["entries"] = used + size
                lows, fill = [domain.low for domain in domains], FORBIDDEN if self._supports else 0
                self._array = TableArray(lows, spans, self._output, fill)
                shared[key] = self._array
                for row in range(self._rows.count):
                    if self._is_usable(row):
                        self._fill(row, 0, self._array.offset)
                self._rows = TableRows(Table.of(self.arity, ()))
            else:
                shared[key] = shared.setdefault(("rows", table), self._rows)
        self._is_dense = isinstance(shared[key], TableArray)
        if self._is_dense:
            self._array = shared[key]
            self._entries, self._strides = self._array.entries, self._array.strides
            self._offset = self._array.offset
        else:
            self._rows = shared[key]

    def _is_usable(self, row: int) -> bool:
        """Whether each value of the row is in its domain."""
        for i in range(self.arity):
            value = self._rows.cells[row * self.arity + i]
            if value != ANY and not self.state.allows(self.scope[i], value):
                return False
        return True

    def _fill(self, row: int, position: int, index: int) -> int:
        """Enters the tuples of a row, from that column on, in the array."""
        self.state.deadline.spend(3)
        for i in range(position, self.arity):
            x, value = self.scope[i], self._rows.cells[row * self.arity + i]
            if i == self._output:
                continue
            if value == ANY:
                for other in range(self.state.low[x] + 1, self.state.high[x] + 1):
                    self._fill(row, i + 1, index + other * self._array.strides[i])
                value = self.state.low[x]
            index += value * self._array.strides[i]
        entries = self._array.entries
        if self._output < 0:
            entries[index] = 0 if self._supports else FORBIDDEN
            return 0
        y, value = self.scope[self._output], self._rows.cells[row * self.arity + self._output]
        if value == ANY:
            value = self.state.low[y] if self._preference > 0 else self.state.high[y]
        if entries[index] == FORBIDDEN or self._preference * (value - entries[index]) < 0:
            entries[index] = value
        return 0

    def _index(self) -> int:
        index, cells = self._offset, self.state.cells
        for i in range(self.arity):
            index += self._strides[i] * cells[self.scope[i]]
        return index

    def _scan(self, for_target: bool, target: int) -> int:
        """The least distance of the inputs from a row, which becomes `_closest`.

        Ties go to the cheapest output, or with a target, to a random row among those that have it.
        """
        rows, cells, arity = self._rows.cells, self.state.cells, self.arity
        least, ties, self._closest = arity + 1, 0, -1
        self.state.work += self._rows.count * (1 + (arity >> 2))
        for row in range(self._rows.count):
            distance = 0
            for i in range(arity):
                value = rows[row * arity + i]
                if value != cells[self.scope[i]] and value != ANY and i != self._output:
                    distance += 1
            if distance > least or not self._is_usable(row):
                continue
            output = rows[row * arity + self._output] if self._output >= 0 else ANY
            if for_target:
                if output != ANY and output != target:
                    continue
                ties = ties + 1 if distance == least else 1
                if self.state.random.below(ties):
                    continue
            elif distance == least and output != ANY:
                held = rows[self._closest * arity + self._output]
                if held == ANY or self._preference * (output - held) >= 0:
                    continue
            least, self._closest = distance, row
        return least

    def evaluate(self) -> int:
        if self._is_dense:
            entry = self._entries[self._index()]
            if self._output >= 0:
                y = self.scope[self._output]
                self.state.assign(y, self.state.low[y] if entry == FORBIDDEN else entry)
            return 1 if entry == FORBIDDEN else 0
        distance = self._scan(False, 0)
        if self._output >= 0:
            y = self.scope[self._output]
            value = self.state.low[y] if self._preference > 0 else self.state.high[y]
            if self._closest >= 0:
                output = self._rows.cells[self._closest * self.arity + self._output]
                value = value if output == ANY else output
            self.state.assign(y, value)
        return distance if self._supports else distance == 0

    def repair(self) -> int:
        if self._is_dense:
            return self._suggest_from_array(False, 0)
        if not self._supports:
            return Measure.repair(self)
        output = self.state.cells[self.scope[self._output]] if self._output >= 0 else 0
        return self._suggest_from_rows(output)

    def steer(self, x: int, target: int) -> int:
        if self._is_dense:
            return self._suggest_from_array(True, target)
        return self._suggest_from_rows(target) or Measure.steer(self, x, target)

    def is_candidate(self, position: int, key: int) -> bool:
        """Whether it is a free input that differs from that row, if the key is one."""
        x = self.scope[position]
        if key >= 0 and self._rows.cells[key * self.arity + position] in (ANY, self.state.cells[x]):
            return False
        return position != self._output and self.state.is_free(x)

    def _suggest_from_rows(self, target: int) -> int:
        self._scan(True, target)
        position = self.pick(self.arity, self._closest) if self._closest >= 0 else -1
        if position < 0:
            return False
        value = self._rows.cells[self._closest * self.arity + position]
        return self.state.suggest(self.scope[position], value)

    def _suggest_from_array(self, for_target: bool, target: int) -> int:
        """Tries the values of one input for an allowed tuple, with the target or closer to it."""
        state = self.state
        position = self.pick(self.arity, -1)
        if position < 0:
            return False
        x, stride = self.scope[position], self._strides[position]
        start = self._index() - stride * state.cells[x]
        present = state.cells[self.scope[self._output]] if for_target else 0
        span = state.high[x] - state.low[x] + 1
        best, ties, chosen = 1, 0, state.cells[x]
        for attempt in range(min(span, 64)):
            value = state.low[x] + (attempt if span <= 64 else state.random.below(span))
            entry = self._entries[start + stride * value]
            if entry == FORBIDDEN:
                continue
            merit = 1
            if for_target and entry == target:
                merit = 2
            elif for_target and (entry == present or (entry > present) != (target > present)):
                continue
            if merit >= best and state.allows(x, value):
                ties = ties + 1 if merit == best else 1
                best = merit
                if state.random.below(ties) == 0:
                    chosen = value
        state.work += min(span, 64)
        return state.suggest(x, chosen) if ties else state.suggest_any(x)


class AutomatonArcs(Memory):
    """The transitions of an automaton, by source. State 0 is the start."""

    def __init__(self, automaton: Regular) -> None:
        numbers = {automaton.start: 0}
        for source, _, target in automaton.transitions:
            numbers.setdefault(source, len(numbers))
            numbers.setdefault(target, len(numbers))
        arcs = sorted([(numbers[s], value, numbers[t]) for s, value, t in automaton.transitions])
        finals = set(automaton.finals)
        self.states, self.count = len(numbers), len(arcs)
        self.sources = self.ints_of([arc[0] for arc in arcs])
        self.labels = self.longs_of([arc[1] for arc in arcs])
        self.targets = self.ints_of([arc[2] for arc in arcs])
        self.is_final = self.ints_of([name in finals for name in numbers])
        self.first = self.ints(self.states + 1)
        for arc in range(self.count):
            self.first[self.sources[arc] + 1] += 1
        for q in range(self.states):
            self.first[q + 1] += self.first[q]


class RegularMeasure(Measure):
    """The Hamming distance to the closest accepted word (van Hoeve, Pesant and Rousseau, 2006)."""

    def __init__(self, state: Assignment, terms: list[int], arcs: AutomatonArcs) -> None:
        Measure.__init__(self, state, terms)
        self._arcs = arcs
        # By layer and state: the changes that the rest of the word needs.
        self._distances = self.ints((self.arity + 1) * self._arcs.states)

    def _accepts_greedily(self) -> bool:
        """Whether the first matching transitions lead to a final state: a shortcut."""
        first, labels, q = self._arcs.first, self._arcs.labels, 0
        self.state.work += self.arity
        for i in range(self.arity):
            arc, value = first[q], self.state.cells[self.scope[i]]
            while arc < first[q + 1] and labels[arc] != value:
                arc += 1
            if arc == first[q + 1]:
                return False
            q = self._arcs.targets[arc]
        return self._arcs.is_final[q] != 0

    def _distance(self) -> int:
        states, distances, first = self._arcs.states, self._distances, self._arcs.first
        labels, targets = self._arcs.labels, self._arcs.targets
        for q in range(states):
            distances[self.arity * states + q] = 0 if self._arcs.is_final[q] else self.arity + 1
        for i in range(self.arity - 1, -1, -1):
            value = self.state.cells[self.scope[i]]
            for q in range(states):
                least = self.arity + 1
                for arc in range(first[q], first[q + 1]):
                    rest = distances[(i + 1) * states + targets[arc]]
                    least = min(least, rest + (labels[arc] != value))
                distances[i * states + q] = least
        self.state.work += (self.arity * (self._arcs.count + states)) // 3
        return distances[0]

    def evaluate(self) -> int:
        return 0 if self._accepts_greedily() else self._distance()

    def repair(self) -> int:
        """Follows a random closest word, and suggests one of its differences."""
        if self._distance() > self.arity:
            return False
        state, arcs, distances = self.state, self._arcs, self._distances
        q, differences, chosen, chosen_value = 0, 0, -1, state.cells[0]
        for i in range(self.arity):
            x, ties, taken = self.scope[i], 0, 0
            for arc in range(arcs.first[q], arcs.first[q + 1]):
                rest = distances[(i + 1) * arcs.states + arcs.targets[arc]]
                if rest + (arcs.labels[arc] != state.cells[x]) == distances[i * arcs.states + q]:
                    ties += 1
                    if state.random.below(ties) == 0:
                        taken = arc
            q = arcs.targets[taken]
            if state.suggest(x, arcs.labels[taken]):
                differences += 1
                if state.random.below(differences) == 0:
                    chosen, chosen_value = x, arcs.labels[taken]
        return state.suggest(chosen, chosen_value) if chosen >= 0 else Measure.repair(self)
