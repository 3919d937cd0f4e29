"""The encodings of noOverlap and cumulative."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

from tdsolve import parameters
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import Domain
from tdsolve.model.flat import DisjunctivePair, OptionalPair
from tdsolve.sat import gates
from tdsolve.sat.cnf import FALSE, TRUE, Cnf
from tdsolve.sat.encoder import Encoder
from tdsolve.sat.encodings import sums
from tdsolve.sat.integers import Integer, indicator


class _EncodedTask(NamedTuple):
    """A task of `cumulative`, as three integers of the formula."""

    start: Integer
    length: Integer
    height: Integer


def _before(cnf: Cnf, start: Integer, length: Integer, other: Integer, literal: int) -> None:
    sums.at_most(cnf, [(1, start), (1, length), (-1, other)], 0, [-literal])


def encode_disjunctive_pair(encoder: Encoder, constraint: DisjunctivePair) -> None:
    x, dx, y, dy, order = encoder.integers(constraint.all_terms())
    _before(encoder.cnf, x, dx, y, order.at_least(1))
    _before(encoder.cnf, y, dy, x, -order.at_least(1))
    encoder.cache["apart", encoder.cnf.guard, frozenset([(x, dx), (y, dy)])] = True


def encode_optional_pair(encoder: Encoder, constraint: OptionalPair) -> None:
    cnf, (x, dx, y, dy, order) = encoder.cnf, encoder.integers(constraint.all_terms())
    for start, length, other, side in (x, dx, y, order.at_least(1)), (y, dy, x, -order.at_least(1)):
        _before(
            cnf, start, length, other, gates.all_of(cnf, (side, dx.at_least(1), dy.at_least(1)))
        )
    encoder.cache["apart", cnf.guard, frozenset([(x, dx), (y, dy)])] = True


def encode_no_overlap(encoder: Encoder, constraint: NoOverlap) -> None:
    cnf = encoder.cnf
    boxes = [
        list(zip(encoder.integers(origin), encoder.integers(lengths), strict=True))
        for origin, lengths in zip(constraint.origins, constraint.lengths, strict=True)
    ]
    cnf.expect(len(boxes) ** 2)
    for first, second in combinations(boxes, 2):
        if ("apart", cnf.guard, frozenset(first + second)) in encoder.cache and len(first) == 1:
            continue
        ways = [length.equals(0) for _, length in first + second if 0 in length.domain]
        ways = ways if constraint.zero_ignored else []
        for a, b in zip(first, second, strict=True):
            left, right = cnf.several(2)
            _before(cnf, *a, b[0], left)
            _before(cnf, *b, a[0], right)
            if a[1].low + b[1].low > 0:
                cnf.add3(-left, -right)
            ways += left, right
        cnf.add(ways)


def encode_cumulative(encoder: Encoder, constraint: Cumulative) -> None:
    """Bounds the load at each time, or if those are too many, at the start of each task."""
    cnf, limit = encoder.cnf, encoder.integer(constraint.condition.operand)
    lists = map(encoder.integers, (constraint.origins, constraint.lengths, constraint.heights))
    tasks = [_EncodedTask(*task) for task in zip(*lists, strict=True)]
    times = Domain([part for task in tasks for part in task.start.domain.ranges])
    if times.size * len(tasks) <= parameters.SAT_MAX_TIMED_PAIRS:
        ends = [_end(cnf, task) for task in tasks]
        for time in times:
            running = [
                gates.all_of(cnf, (-task.start.at_least(time + 1), end.at_least(time + 1 - shift)))
                for task, (end, shift) in zip(tasks, ends, strict=True)
            ]
            _limit(cnf, tasks, running, limit)
    else:
        cnf.expect(20 * len(tasks) ** 2)
        for task in tasks:
            _limit(cnf, tasks, [_covers(cnf, other, task.start) for other in tasks], limit)


def _end(cnf: Cnf, task: _EncodedTask) -> tuple[Integer, int]:
    """An integer and a constant whose sum is no earlier than the task's end."""
    start, length, _ = task
    if length.size == 1:
        return start, length.low
    end = Integer(cnf, Domain.between(start.low + length.low, start.high + length.high))
    _before(cnf, start, length, end, TRUE)
    return end, 0


def _covers(cnf: Cnf, task: _EncodedTask, time: Integer) -> int:
    """A literal that must hold if the task runs at that time."""
    start, length, _ = task
    if start is time:
        return length.at_least(1)
    if start.low > time.high or start.high + length.high <= time.low:
        return FALSE
    later, over = cnf.several(2)
    sums.at_most(cnf, [(1, time), (-1, start)], -1, [-later])
    _before(cnf, start, length, time, over)
    return gates.all_of(cnf, (-later, -over))


def _limit(cnf: Cnf, tasks: list[_EncodedTask], running: list[int], limit: Integer) -> None:
    terms = [(-1, limit)]
    for (_, _, height), literal in zip(tasks, running, strict=True):
        if literal == FALSE:
            continue
        if height.size == 1:
            terms.append((height.low, indicator(cnf, literal)))
        else:
            used = Integer(cnf, height.domain | Domain.between(0, 0))
            sums.at_most(cnf, [(1, height), (-1, used)], 0, [-literal])
            terms.append((1, used))
    sums.at_most(cnf, terms, 0)
