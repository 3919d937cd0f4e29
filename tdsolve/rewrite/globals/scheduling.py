"""Rules for cumulative and noOverlap."""

from collections.abc import Sequence
from itertools import combinations
from math import prod

from tdsolve import parameters
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.counting import Sum
from tdsolve.model.constraints.packing import Cumulative, NoOverlap
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.flat import DisjunctivePair, OptionalPair
from tdsolve.model.terms import Call, Terms, Var
from tdsolve.rewrite.builder import Builder, Infeasible


def lower_cumulative(builder: Builder, constraint: Cumulative) -> None:
    """Leaves variables, no negative height, no ends, and `le` a variable that is not negative."""
    constraint = constraint.without_presences(builder.domains)
    origins, lengths = builder.variables(constraint.origins), _sizes(builder, constraint.lengths)
    heights = _sizes(builder, constraint.heights)
    for origin, length, end in zip(origins, lengths, constraint.ends, strict=False):
        builder.post(Sum((origin, length), (1, 1), Condition("eq", end)))
    op, operand = constraint.condition
    assert not isinstance(operand, Domain)
    if op == "lt":
        operand = operand - 1 if isinstance(operand, int) else Call("sub", (operand, 1))
    limit = builder.variable(operand)
    builder.restrict(limit, Domain.between(0, MAX_VALUE))
    tasks = [
        (origin, length, height)
        for origin, length, height in zip(origins, lengths, heights, strict=True)
        if builder.bounds(length)[1] > 0 and builder.bounds(height) != (0, 0)
    ]
    if any(builder.domain(height).low < 0 for _, _, height in tasks):
        _limit_each_event(builder, tasks, limit)
    elif tasks:
        origins, lengths, heights = zip(*tasks, strict=True)
        builder.emit(Cumulative(origins, lengths, heights, Condition("le", limit)))
        _keep_tall_tasks_apart(builder, tasks, builder.domain(limit).high)


def _sizes(builder: Builder, terms: Terms) -> tuple[Var, ...]:
    """Variables for lengths or heights. One for `flag * size` takes only 0 and the size's values.

    The propagators learn from that gap how large an optional task is if it is present.
    """
    variables = builder.variables(terms)
    for term, var in zip(terms, variables, strict=True):
        if isinstance(term, Call) and term.op == "mul" and len(term.args) == 2:
            for flag, size in term.args, term.args[::-1]:
                if builder.bounds(flag) == (0, 1):
                    builder.restrict(var, Domain([(0, 0), builder.bounds(size)]))
    return variables


def _keep_tall_tasks_apart(
    builder: Builder, tasks: Sequence[tuple[Var, Var, Var]], capacity: int
) -> None:
    """Redundant: the tallest tasks, of which no two fit side by side, are on one machine."""
    tall: list[tuple[Var, Var]] = []
    previous = capacity
    for origin, length, height in sorted(tasks, key=lambda task: -builder.domain(task[2]).low):
        if builder.domain(height).low + previous <= capacity:
            break
        if builder.domain(length).low >= 0:
            tall.append((origin, length))
            previous = builder.domain(height).low
    if len(tall) >= parameters.CUMULATIVE_MIN_TALL_TASKS:
        origins, lengths = zip(*tall, strict=True)
        builder.emit(NoOverlap(tuple(zip(origins)), tuple(zip(lengths))))


def _limit_each_event(builder: Builder, tasks: Sequence[tuple[Var, Var, Var]], limit: Var) -> None:
    """With negative heights, the load can rise wherever a task starts or ends."""
    spans = [(start, builder.variable(Call("add", (start, length)))) for start, length, _ in tasks]
    heights = tuple([height for _, _, height in tasks])
    for time in dict.fromkeys(time for span in spans for time in span):
        running = [Call("and", (Call("le", (a, time)), Call("lt", (time, b)))) for a, b in spans]
        builder.post(Sum(tuple(running), heights, Condition("le", limit)))


def lower_no_overlap(builder: Builder, constraint: NoOverlap) -> None:
    """Leaves two or more boxes over variables, in one or more dimensions."""
    constraint = constraint.without_presences(builder.domains)
    origins = tuple([builder.variables(box) for box in constraint.origins])
    lengths = tuple([_sizes(builder, box) for box in constraint.lengths])
    boxes = [
        (origin, sides)
        for origin, sides in zip(origins, lengths, strict=True)
        if not (constraint.zero_ignored and (0, 0) in map(builder.bounds, sides))
    ]
    if len(boxes) < 2:
        return
    if not origins[0]:
        raise Infeasible
    origins, lengths = zip(*boxes, strict=True)
    shortest = min(builder.domain(side).low for sides in lengths for side in sides)
    if len(origins[0]) == 1 and shortest >= (0 if constraint.zero_ignored else 1):
        _disjunctive(builder, [box[0] for box in origins], [box[0] for box in lengths])
        return
    builder.emit(NoOverlap(origins, lengths, constraint.zero_ignored))
    if len(origins[0]) > 1 and shortest >= 0:
        _bound_cross_sections(builder, origins, lengths)


def _disjunctive(builder: Builder, origins: list[Var], lengths: list[Var]) -> None:
    """Tasks on one machine. Where they are few, each two get a variable for their order."""
    tasks = sorted(zip(origins, lengths, strict=True))
    present = [task for task in tasks if builder.domain(task[1]).low > 0]
    if len({origin for origin, _ in present}) < len(present):
        raise Infeasible
    if len(tasks) > parameters.DISJUNCTIVE_MAX_PAIRED_TASKS:
        # This adds the noOverlap too. Alone, that moves a task past only one fixed task a run.
        ones = (1,) * len(tasks)
        builder.post(Cumulative(tuple(origins), tuple(lengths), ones, Condition("le", 1)))
        return
    if builder.keeps_count or len(tasks) > parameters.DISJUNCTIVE_MAX_PAIRED_OPTIONAL_TASKS:
        paired = present
    else:
        paired = tasks
    for first, second in combinations(paired, 2):
        _order(builder, first, second)
    if len(tasks) > 2 or len(paired) < 2:
        builder.emit(NoOverlap(tuple(zip(origins)), tuple(zip(lengths))))


def _order(builder: Builder, first: tuple[Var, Var], second: tuple[Var, Var]) -> None:
    """If both are present the variable says which starts first, so all machines can share it."""
    if ("apart", first, second) in builder.known:
        return
    key = "order", first[0], second[0]
    if key not in builder.known:
        builder.known[key] = builder.new_variable(BOOLEAN)
    order = builder.known["apart", first, second] = builder.known[key]
    is_optional = min(builder.domain(first[1]).low, builder.domain(second[1]).low) == 0
    builder.emit((OptionalPair if is_optional else DisjunctivePair)(*first, *second, order))


def _bound_cross_sections(
    builder: Builder, origins: Sequence[Sequence[Var]], lengths: Sequence[Sequence[Var]]
) -> None:
    """Redundant: the boxes fit in the room, and those across a plane fit in its section."""
    spans = []
    for starts, sides in zip(zip(*origins, strict=True), zip(*lengths, strict=True), strict=True):
        ends = [builder.bounds(Call("add", side))[1] for side in zip(starts, sides, strict=True)]
        spans.append(max(ends) - min(builder.domain(start).low for start in starts))
    if sum(prod(builder.domain(side).low for side in box) for box in lengths) > prod(spans):
        raise Infeasible
    for axis in range(len(spans)):
        section = prod(spans[:axis] + spans[axis + 1 :])
        if section * len(origins) > MAX_VALUE:
            continue
        others = [(*box[:axis], *box[axis + 1 :]) for box in lengths]
        heights = [
            box[0] if len(box) == 1 else prod(builder.domain(side).low for side in box)
            for box in others
        ]
        starts, sides = (tuple([box[axis] for box in boxes]) for boxes in (origins, lengths))
        builder.post(Cumulative(starts, sides, tuple(heights), Condition("le", section)))
