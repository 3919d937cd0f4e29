"""Relaxes a flat model to a resource-constrained project: activities, precedences and resources."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tdsolve._native.deadline import Deadline
from tdsolve.greedy.resources import UNIT, Resource
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraints.generic import Extension, Table
from tdsolve.model.flat import Linear, Operation, numbers_in
from tdsolve.model.model import Model

_MAX_TIME = 2**56  # so that no sum of times in a schedule can overflow


class Demand(NamedTuple):
    """An activity takes `height` of a resource for `length`, from `offset` after its start."""

    resource: int
    offset: int
    length: int
    height: int


@dataclass
class Activity:
    """Variables that move together, such as the start and the end of a task."""

    earliest: int
    latest: int
    demands: list[Demand] = field(default_factory=list)
    successors: dict[int, int] = field(default_factory=dict)  # the least lag from start to start


class Project(NamedTuple):
    """Activities, each after its predecessors, and the capacity of each resource.

    `places` has, for a variable, its activity and how much later than that it is.
    """

    activities: list[Activity]
    capacities: list[int]
    places: dict[int, tuple[int, int]]


class _Lag(NamedTuple):
    """`before + lag <= after`, on two variables."""

    before: int
    after: int
    lag: int


def project_of(model: Model, resources: list[Resource], deadline: Deadline) -> Project | None:
    """The project, unless some length or height is open, or times are too large.

    A limit is taken at its highest. Negative lags, and those that close a cycle, are left out.
    """
    domains = model.domains
    usages = [usage for resource in resources for usage in resource.usages]
    if any(domains[x].size > 1 for usage in usages for x in usage[1:] if x != UNIT):
        return None
    lags = list(_lags_in(model, deadline))
    places, activities = _activities(model, [usage.origin for usage in usages], lags)
    for number, resource in enumerate(resources):
        for origin, length, height in resource.usages:
            size, load = domains[length].low, 1 if height == UNIT else domains[height].low
            activity, offset = places[origin]
            if size > 0 and load > 0:
                activities[activity].demands.append(Demand(number, offset, size, load))
    for before, after, lag in lags:
        if before in places and after in places:
            (first, first_offset), (second, second_offset) = places[before], places[after]
            lag += first_offset - second_offset
            if first != second and lag >= 0:
                successors = activities[first].successors
                successors[second] = max(lag, successors.get(second, 0))
    _break_cycles(activities)
    if _reach(activities, places) > _MAX_TIME:
        return None
    capacities = [1 if limit == UNIT else domains[limit].high for _, limit in resources]
    return Project(activities, capacities, places)


def _lags_in(model: Model, deadline: Deadline) -> Iterator[_Lag]:
    rows, spreads = model.constraints, dict[Table, tuple[int, int]]()
    for row in rows.rows_where(_may_state_lags):
        deadline.spend(1000)
        constraint = rows.instance(row)
        if isinstance(constraint, Linear):
            yield from _lags_of_sum(constraint, model)
        elif isinstance(constraint, Operation):
            yield from (_Lag(x, constraint.result.number, 0) for x in numbers_in(constraint.terms))
        elif isinstance(constraint, Extension):  # on a short horizon, a precedence is a table
            if constraint.table not in spreads:
                deadline.spend(40 * len(constraint.table))
                gaps = [y - x for x, y in constraint.table]
                spreads[constraint.table] = min(gaps, default=0), max(gaps, default=0)
            (x, y), (least, most) = numbers_in(constraint.terms), spreads[constraint.table]
            if least > model.domains[y].low - model.domains[x].high:
                yield _Lag(x, y, least)
            if most < model.domains[y].high - model.domains[x].low:
                yield _Lag(y, x, -most)


def _may_state_lags(shape: Constraint) -> bool:
    if isinstance(shape, Linear):
        return shape.flag is None and shape.op != "ne" and len(shape.terms) <= 3
    if isinstance(shape, Extension):
        return len(shape.terms) == 2 and shape.supports and not shape.table.starred
    return isinstance(shape, Operation) and shape.op == "max"


def _lags_of_sum(total: Linear, model: Model) -> Iterator[_Lag]:
    if difference := total.as_difference(model.domains):
        before, after, bound = difference
        yield _Lag(before, after, -bound)
        if total.op == "eq":
            yield _Lag(after, before, bound)


def _activities(
    model: Model, origins: list[int], lags: list[_Lag]
) -> tuple[dict[int, tuple[int, int]], list[Activity]]:
    """One activity for each group of variables at fixed distances that lags link to an origin."""
    stated = set(lags)
    linked: dict[int, list[int]] = {}
    rigid: dict[int, list[_Lag]] = {}
    for each in lags:
        linked.setdefault(each.before, []).append(each.after)
        linked.setdefault(each.after, []).append(each.before)
        if _Lag(each.after, each.before, -each.lag) in stated:
            rigid.setdefault(each.before, []).append(each)
    places: dict[int, tuple[int, int]] = {}
    activities: list[Activity] = []
    pending = list(origins)
    for first in pending:  # it grows
        if first in places:
            continue
        places[first], group = (len(activities), 0), [first]
        for x in group:
            pending += linked.get(x, ())
            for _, y, lag in rigid.get(x, ()):
                if y not in places:
                    places[y] = len(activities), places[x][1] + lag
                    group.append(y)
        activities.append(Activity(model.domains[first].low, model.domains[first].high))
    return places, activities


def _break_cycles(activities: list[Activity]) -> None:
    """Keeps only the precedences that agree with one order, in which each activity comes early."""
    waiting = [0] * len(activities)
    for activity in activities:
        for successor in activity.successors:
            waiting[successor] += 1
    ready = [number for number, count in enumerate(waiting) if not count]
    placed = set(ready)
    by_start = iter(sorted(range(len(activities)), key=lambda number: activities[number].earliest))
    while len(placed) < len(activities) or ready:
        if not ready:
            ready.append(next(number for number in by_start if number not in placed))
            placed.add(ready[0])
        successors = activities[ready.pop()].successors
        for successor in list(successors):
            waiting[successor] -= 1
            if successor in placed:
                del successors[successor]
            elif not waiting[successor]:
                placed.add(successor)
                ready.append(successor)


def _reach(activities: list[Activity], places: dict[int, tuple[int, int]]) -> int:
    """A bound on the magnitude of any time, with all activities one after another."""
    return (
        max(max(-activity.earliest, activity.latest) for activity in activities)
        + max(abs(offset) for _, offset in places.values())
        + sum(max(activity.successors.values(), default=0) for activity in activities)
        + sum(2 * abs(d.offset) + d.length for activity in activities for d in activity.demands)
    )
