"""The relaxation of a model as search uses it: solve, cut, and state the outcome exactly."""

from __future__ import annotations

from collections.abc import Iterable

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.relaxation.combination import Combination
from tdsolve.relaxation.cuts.selection import general_cuts
from tdsolve.relaxation.forms import Form, RowUse
from tdsolve.relaxation.linearize import Linearization
from tdsolve.relaxation.program import OBJECTIVE
from tdsolve.relaxation.simplex import Simplex, SimplexStatus


class Relaxation:
    """A program with its simplex. Give the program the domains and the upper bound, then `solve`.

    Rows enter the simplex when they are violated, and leave it when they have long been slack.
    """

    def __init__(self, linearization: Linearization) -> None:
        self.program, self._rows, self._separators, _ = linearization
        self.simplex = Simplex(self.program)
        self.simplex.add_rows(self._rows[RowUse.FIRST])
        self.proof = Combination(self.program)
        self.status = SimplexStatus.UNFINISHED
        self.cuts, self.has_big_m = 0, False
        self._room = parameters.LP_MAX_NONZEROS  # for cuts
        self._next_cleaning = 0

    def solve(self, effort: float, is_rough: bool = False) -> SimplexStatus:
        """Solves, adds the violated rows and subtour cuts, and so on, for about that effort.

        The status is OPTIMAL only if no such row is left. A rough solve leaves the rows that it
        adds to the next one, unless there is a circuit, whose subtours would mislead a dive.
        """
        deadline, simplex = self.program.deadline, self.simplex
        end = deadline.effort + effort
        while True:
            self.status = simplex.solve(effort)
            if self.status is SimplexStatus.OPTIMAL:
                if not self._add_violated_rows() or (is_rough and not self._separators):
                    return self.status
                self.status = SimplexStatus.UNFINISHED
            if self.status is not SimplexStatus.UNFINISHED or deadline.effort >= end:
                return self.status

    def solve_root(self) -> Pausable[None]:
        """Solves and cuts under the domains of level 0. It pauses after each `solve`.

        The big-M rows, and each later round of cuts, stay only if they raise the bound.
        """
        simplex, big_m = self.simplex, self._rows[RowUse.BIG_M]
        simplex.remove_rows(big_m, is_barred=True)
        yield from self._to_the_optimum()
        if big_m and self.status is SimplexStatus.OPTIMAL:
            before = simplex.objective
            simplex.remove_rows(big_m)
            yield from self._to_the_optimum()
            self.has_big_m = self._has_risen_since(before)
            if not self.has_big_m:
                yield from self._without(big_m)
        deadline = self.program.deadline
        first, useful, failures = simplex.objective, self.program.height, 0
        for _ in range(parameters.LP_CUT_ROUNDS):
            before, start = simplex.objective, deadline.effort
            if failures >= parameters.LP_CUT_PATIENCE or not self.add_cuts():
                break
            effort = deadline.effort - start
            effort += yield from self._to_the_optimum()
            is_small = simplex.objective - before < parameters.LP_MIN_CUT_GAIN * (before - first)
            if self._has_risen_since(before) and not is_small:
                useful, failures = self.program.height, 0
            else:
                failures += 1 + int(effort / parameters.LP_CUT_ROUND_EFFORT)
        if failures and self.status is SimplexStatus.OPTIMAL:
            yield from self._without(range(useful, self.program.height))

    def _to_the_optimum(self) -> Pausable[float]:
        """Returns its own effort. Other strategies spend too, while it pauses."""
        deadline, effort = self.program.deadline, 0.0
        while True:
            start = deadline.effort
            status = self.solve(parameters.LP_LONGEST_CALL)
            effort += deadline.effort - start
            yield
            if status is not SimplexStatus.UNFINISHED:
                return effort

    def _has_risen_since(self, objective: float) -> bool:
        rise = self.simplex.objective - objective
        return self.status is not SimplexStatus.OPTIMAL or rise > 1e-3

    def _without(self, rows: Iterable[int]) -> Pausable[None]:
        self.simplex.remove_rows(rows, is_barred=True)
        yield from self._to_the_optimum()

    def branching_columns(self) -> set[int]:
        """Those with a cost, or in a row of the model that may enter the simplex."""
        uses = [use for use in RowUse if self.has_big_m or use is not RowUse.BIG_M]
        rows = [OBJECTIVE, *[row for use in uses for row in self._rows[use]]]
        self.program.deadline.spend(200 * len(rows))
        return set().union(*map(self.program.terms, rows))

    def _add_violated_rows(self) -> bool:
        simplex = self.simplex
        rows = simplex.violated_rows()[: parameters.LP_ROWS_PER_ROUND + len(simplex.rows) // 2]
        if not rows and self._room > 0:
            limit = parameters.LP_SUBTOURS_PER_ROUND
            rows = self._stored([cut for each in self._separators for cut in each.cuts(limit)])
        if not rows:
            return False
        if simplex.solves >= self._next_cleaning:
            self._next_cleaning = simplex.solves + parameters.LP_ROW_AGE
            simplex.drop_idle_rows(parameters.LP_ROW_AGE)
        before = len(simplex.rows)
        simplex.add_rows(rows)
        return len(simplex.rows) > before

    def _stored(self, cuts: list[Form]) -> list[int]:
        self._room -= sum(map(len, cuts))
        rows = [row for cut in cuts for row in self.program.add_form(cut)]
        self.cuts += len(rows)
        return rows

    def add_cuts(self) -> bool:
        """Adds a round of cover and rounding cuts, if the last solve was optimal and has any."""
        if self.status is not SimplexStatus.OPTIMAL or self._room <= 0:
            return False
        rows = self._stored(general_cuts(self.program, self.simplex))
        if rows:
            self.simplex.add_rows(rows)
            self.status = SimplexStatus.UNFINISHED
        return bool(rows)

    def derive(self) -> bool:
        """Puts in `proof` the inequality that the last duals give, if they give one."""
        simplex = self.simplex
        if self.status is SimplexStatus.FAILED:
            return False
        weight = 0 if self.status is SimplexStatus.INFEASIBLE else simplex.cost_scale
        return self.proof.add_up(simplex.rows, simplex.duals, -1, weight, 1)

    def lower_bound(self) -> int | None:
        """What `proof` shows of the cost, within the current domains and below the upper bound."""
        program, proof = self.program, self.proof
        if not proof.objective_multiplier:
            return None
        activity = program.sides(OBJECTIVE)[1] - proof.slack() // proof.objective_multiplier
        return int(activity * program.cost_unit + program.cost_offset)

    def whole_values(self) -> dict[int, int]:
        """The variables to which the last solution gives one whole value, with that value."""
        program, values, split = self.program, {}, set()
        program.deadline.spend(60 * program.width)
        for (x, value, span, is_indicator), z in zip(
            program.columns, program.values(), strict=True
        ):
            if abs(z - round(z)) > 1e-5:
                split.add(x)
            elif is_indicator and z > 0.5:
                values[x] = value
            elif not is_indicator:
                values.setdefault(x, value + min(max(round(z), 0), span))
        return {x: value for x, value in values.items() if x >= 0 and x not in split}
