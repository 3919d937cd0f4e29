"""The strategy that searches with a linear relaxation: branch and cut."""

from __future__ import annotations

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.consistency.engine.engine import Engine
from tdsolve.relaxation.branching import FractionalBrancher
from tdsolve.relaxation.linearize import linearize_model
from tdsolve.relaxation.relaxation import Relaxation
from tdsolve.relaxation.simplex import SimplexStatus
from tdsolve.solving.query import Query
from tdsolve.solving.strategies.base import GeneratorStrategy, Outcome, Steps


class BranchAndCut(GeneratorStrategy):
    """Bounds the cost by the relaxation at the root, and then searches with it at each node.

    Its weight follows the share of the gap that the root's bound closes, and its own solutions.
    """

    name = "lp"
    weight = parameters.LP_FRESH_WEIGHT

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self._nodes = self._backtracks = 0
        self._spent = self._spent_at_success = 0.0
        self._root_bound: int | None = None
        self._cost_range = (0, 0)

    def statistics(self) -> dict[str, int]:
        return {"nodes": self._nodes, "backtracks": self._backtracks}

    def step(self, effort: float = float("inf")) -> Outcome:
        before = self.query.deadline.effort
        outcome = super().step(effort)
        self._spent += self.query.deadline.effort - before
        waited = (self._spent - self._spent_at_success) / parameters.LP_PATIENCE
        earned = parameters.LP_BOUND_WEIGHT * self._closed_share() ** 3
        self.weight = (
            parameters.LP_MIN_WEIGHT
            + parameters.LP_FRESH_WEIGHT / (1 + waited**2)
            + earned / (1 + self._spent / parameters.LP_BOUND_PATIENCE)
        )
        return outcome

    def _closed_share(self) -> float:
        """How much of the way from the domains' bound to the upper bound the relaxation goes."""
        low, high = self._cost_range
        if self.query.upper_bound is not None:
            high = self.query.upper_bound
        if self._root_bound is None or self._root_bound <= low:
            return 0.0
        return min(1.0, (self._root_bound - low) / max(high - low, 1))

    def work(self) -> Steps:
        query, deadline = self.query, self.query.deadline
        if query.objective:
            self._cost_range = query.objective.bounds(query.model.domains)
        linearization = yield from linearize_model(query.model, query.objective, deadline)
        relaxation = Relaxation(linearization)
        for _ in relaxation.solve_root():
            if self._is_refuted(relaxation, True):
                return Outcome.EXHAUSTED
            yield
            if query.upper_bound is not None:
                relaxation.program.require_cost_below(query.upper_bound)
        if relaxation.status is SimplexStatus.OPTIMAL:
            query.relaxed_values.update(relaxation.whole_values())
        yield from self._search(relaxation, query.engine(query.model))
        return Outcome.EXHAUSTED

    def _is_refuted(self, relaxation: Relaxation, is_root: bool) -> bool:
        if not relaxation.derive():
            return False
        bound = relaxation.lower_bound()
        if is_root and bound is not None and self.query.objective:
            self._root_bound = bound if self._root_bound is None else max(bound, self._root_bound)
            upper_bound = self.query.upper_bound
            self.query.raise_lower_bound(bound if upper_bound is None else min(bound, upper_bound))
        return relaxation.proof.slack() < 0

    def _search(self, relaxation: Relaxation, engine: Engine) -> Pausable[None]:
        """Depth first. It dives until it has a solution, and then branches for a proof."""
        query, store, program = self.query, engine.store, relaxation.program
        columns, count = relaxation.branching_columns(), len(query.model.domains)
        brancher = FractionalBrancher(program, relaxation.simplex, columns, query.options.seed)
        path: list[tuple[int, str, int]] = []
        is_open, imposed, dives = True, None, query.objective is not None

        def narrowing(column: int, is_up: bool, bound: int) -> tuple[int, str, int]:
            x, value, _, is_indicator = program.columns[column]
            if not is_indicator:
                return x, "set_min" if is_up else "set_max", value + bound
            if is_up or store.is_bitset(x) or value in store.bounds(x):
                return x, "assign", value
            return x, "set_max", value

        def fix_by_reduced_costs() -> bool:
            slack = relaxation.proof.slack()
            for column, c in relaxation.proof.terms().items():
                low, high = program.bounds(column)
                if abs(c) * (high - low) > slack:
                    x, value, _, is_indicator = program.columns[column]
                    if is_indicator:
                        holds = store.remove(x, value) if c > 0 else store.assign(x, value)
                    elif c > 0:
                        holds = store.set_max(x, value + low + slack // c)
                    else:
                        holds = store.set_min(x, value + high - slack // -c)
                    if not holds:
                        return False
            return True

        while True:
            yield
            if is_open and engine.propagate():
                program.read_bounds(store)
                is_current = imposed == query.upper_bound and self._nodes > 0
                is_optimal = relaxation.status is SimplexStatus.OPTIMAL
                self._nodes += 1
                if not (is_current and is_optimal and relaxation.simplex.keeps_optimum()):
                    imposed = query.upper_bound
                    if imposed is not None:
                        program.require_cost_below(imposed)
                    relaxation.solve(parameters.LP_LONGEST_CALL)
                    brancher.learn()
                    is_open = not self._is_refuted(relaxation, not path)
                    if (
                        is_open
                        and relaxation.status is SimplexStatus.OPTIMAL
                        and relaxation.derive()
                    ):
                        relaxation.proof.weaken()
                        query.deadline.spend(40 * program.width)
                        is_open = fix_by_reduced_costs()
                        continue
                    if not is_open:
                        continue
                is_optimal = relaxation.status is SimplexStatus.OPTIMAL
                if is_optimal and (
                    (brancher.dive(0) if dives else brancher.branch(4)) or brancher.complete()
                ):
                    path.append(narrowing(brancher.column, brancher.is_up, brancher.bound))
                    if path[-1][1] == "assign" and not brancher.is_up:
                        path[-1] = path[-1][0], "remove", path[-1][2]
                else:
                    query.deadline.spend(30 * count)
                    ends = [store.bounds(x) for x in range(count)]
                    x = next((x for x, (low, high) in enumerate(ends) if low < high), -1)
                    if x < 0:
                        before = query.upper_bound
                        query.add_solution([low for low, _ in ends])
                        if before != query.upper_bound:
                            self._spent_at_success = self._spent
                        is_open = dives = False
                        continue
                    path.append((x, "set_max", sum(ends[x]) // 2))
                x, method, value = path[-1]
                store.push()
                is_open = getattr(store, method)(x, value)
                continue
            if not path:
                return
            self._backtracks += 1
            x, method, value = path.pop()
            store.undo_to(len(path))
            opposite = {"set_max": ("set_min", 1), "set_min": ("set_max", -1)}
            opposite |= {"assign": ("remove", 0), "remove": ("assign", 0)}
            is_open = getattr(store, opposite[method][0])(x, value + opposite[method][1])
