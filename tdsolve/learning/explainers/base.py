"""The interface of an explainer, and reasons that several of them share."""

from __future__ import annotations

from tdsolve._native.arrays import Memory
from tdsolve.learning.reason import Reason


class Explainer(Memory):
    """Finds literals that are true in the view of a `Reason`, and under which a constraint fails.

    It works from the view alone, and knows nothing of what the propagator did. It must see for
    itself that the literals suffice, and decline otherwise. This base class always declines.

    `cost` is about the number of variables that it reads. With `takes_values`, one that declines
    is asked again for each value that the focus lost, with the focus fixed to that value.
    """

    def __init__(self, reason: Reason, cost: int) -> None:
        self.reason, self.cost = reason, cost
        self.takes_values = False

    def explain(self) -> bool:
        """Returns False to decline. What it has required by then is dropped."""
        return False


def require_less(reason: Reason, x: int, y: int, offset: int) -> int:
    """Requires that `x < y + offset`, which the bounds in the view must show."""
    limit = reason.max(x)
    if x == reason.focus:
        limit = min(reason.focus_high, reason.min(y) + offset - 1)
    elif y == reason.focus:
        limit = max(reason.focus_low + offset - 1, limit)
    reason.at_most(x, limit)
    return reason.at_least(y, limit + 1 - offset)


def require_different(reason: Reason, x: int, y: int, offset: int) -> bool:
    """Requires that `x != y + offset`. Returns False if the view allows them to be equal."""
    store = reason.store
    if y == reason.focus or (x != reason.focus and store.size[y] < store.size[x]):
        x, y, offset = y, x, -offset
    if reason.root_min(x) < reason.root_max(x):  # else one disequality on y is the weakest
        if reason.max(x) < reason.min(y) + offset:
            require_less(reason, x, y, offset)
            return True
        if reason.max(y) < reason.min(x) - offset:
            require_less(reason, y, x, -offset)
            return True
    if (reason.is_fixed(y) and reason.root_min(x) < reason.root_max(x)) or (
        store.is_interval(x) and not reason.is_fixed(x)
    ):
        x, y, offset = y, x, -offset
    if store.is_interval(x) and not reason.is_fixed(x):
        return False
    value, last = reason.min(x), reason.max(x)
    while value <= last:
        if reason.contains(y, value - offset):
            return False
        reason.differs(y, value - offset)
        reason.work += 8
        value = reason.next_value(x, value)
    reason.whole_domain(x)
    return True
