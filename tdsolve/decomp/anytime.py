"""`best` and `exact`: one search, which shares its time between narrowing and proving."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf
from time import monotonic

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.rng import Rng
from tdsolve.decomp.bagtree import BagTree, Interrupted
from tdsolve.decomp.graph import Graph
from tdsolve.decomp.greedy import greedy_order
from tdsolve.decomp.minors import Minor
from tdsolve.decomp.moves import Move, Moves, between
from tdsolve.decomp.orders import degeneracy, mcs_order, tree_of
from tdsolve.decomp.parts import Part
from tdsolve.decomp.prover import Prover
from tdsolve.decomp.windows import Patchwork

MAX_ENDS = 10_000_000  # a graph with a higher sum of degrees is not spelt out as edges
GRACE = 0.6  # seconds to build the last tree in


@dataclass
class _Turn:
    """A move, the largest window it takes, and its share of the time. No move means proving."""

    move: Move | None
    max_window: float
    share: float
    charged: float = 0.0


def _turns(moves: Moves, proof_share: float) -> list[_Turn]:
    return [
        _Turn(moves.sweep, inf, 0.5),
        _Turn(moves.greedy, inf, 3),
        _Turn(moves.dissect, inf, 1.5),
        _Turn(moves.anneal, 4096, 3),
        _Turn(moves.solve, 256, 1),
        _Turn(None, 0, proof_share),
    ]


def search(graph: Graph, deadline: Deadline, seed: int, exact: bool, max_bytes: int) -> BagTree:
    """With no time limit, `best` sets its own, and `exact` ends with a proof or out of memory."""
    seconds = deadline.remaining()
    if seconds == inf and not exact:
        seconds = 2 + graph.n / 10_000
    state = _Search(graph, deadline.within(seconds), Rng(seed), max_bytes)
    try:
        with suppress(TimeUp):
            state.run(40 if exact else 1.5)
        return state.result(deadline.remaining() + GRACE)
    except KeyboardInterrupt:
        raise Interrupted(state.result(GRACE)) from None


class _Search:
    """`tree` is the best whole tree so far. It lags behind the parts, which take time to join."""

    def __init__(self, graph: Graph, deadline: Deadline, rng: Rng, max_bytes: int) -> None:
        self.graph, self.deadline, self.rng, self.max_bytes = graph, deadline, rng, max_bytes
        self.tree = BagTree([list(range(graph.n))], [-1])
        self.width = graph.n - 1
        self.low = max(graph.largest - 1, min(graph.n - 1, 0))
        self.reduced: list[int] = []
        self.kernel: Part | None = None
        self.part: Part | None = None
        self.prover: Prover | None = None
        self.is_ahead = False
        self.turns_taken = 0

    def result(self, seconds: float) -> BagTree:
        with suppress(TimeUp):
            self._join_parts(Deadline(seconds))
        self.tree.lower_bound = self.low
        return self.tree

    def _join_parts(self, deadline: Deadline) -> None:
        if self.kernel and self.is_ahead and (not self.part or self.part.patchwork.is_whole):
            self._offer(self.reduced + self.kernel.order(), deadline)
            self.is_ahead = False

    def _offer(self, order: list[int], deadline: Deadline) -> None:
        tree = tree_of(self.graph, order, deadline)
        if tree.width < self.width:
            self.tree, self.width = tree, tree.width

    def run(self, proof_share: float) -> None:
        graph, deadline = self.graph, self.deadline
        self._offer(greedy_order(graph, False, deadline), deadline)
        self.low = degeneracy(graph, deadline)
        if self.width <= self.low:
            return
        if sum(graph.degrees(deadline).to_list()) > MAX_ENDS:
            self._offer(mcs_order(graph, deadline), deadline)
            self._offer(greedy_order(graph, True, deadline), deadline)
            return
        self.low = max(self.low, Minor(graph, deadline).shrink(0, self.rng))
        if self.width <= self.low:
            return
        minor = Minor(graph, deadline)
        self.reduced, self.low = minor.reduce(self.low)
        names, kernel = minor.remainder()
        tree = tree_of(kernel, greedy_order(kernel, True, deadline), deadline)
        self.kernel = Part(kernel, tree, names, [], deadline)
        self.is_ahead = True
        started = monotonic()
        self._join_parts(deadline)
        joining = monotonic() - started
        self.deadline = deadline.within(deadline.remaining() - 1.5 * joining)
        self._narrow(self.kernel, _turns(Moves(self.rng, self.deadline), proof_share), joining)

    def _narrow(self, kernel: Part, turns: list[_Turn], joining: float) -> None:
        """Works on the widest part until that, or the whole tree, meets the lower bound."""
        ages = count()
        queue = [(-kernel.width, next(ages), kernel)]
        joined = monotonic()
        while queue and min(-queue[0][0], self.width) > self.low:
            _, age, part = heappop(queue)
            self.part = part
            if part.width < 0.97 * part.width_when_split:
                for piece in part.split(self.low, self.deadline):
                    piece.width_when_split = piece.width
                    heappush(queue, (-piece.width, next(ages), piece))
            else:
                self.is_ahead = True
                self._take_turn(part, turns)
                heappush(queue, (-part.width, age, part))
            if queue and -queue[0][0] < self.width and monotonic() > joined + 20 * joining:
                self._join_parts(self.deadline)
                joined = monotonic()

    def _take_turn(self, part: Part, turns: list[_Turn]) -> None:
        """Runs the move that is most behind its share. One that succeeds is charged less."""
        turn = min(turns, key=lambda turn: turn.charged)
        self.turns_taken += 1
        before, started = part.width, monotonic()
        if turn.move is None:
            self._prove(part)
        else:
            self._improve(part.patchwork, turn.move, turn.max_window)
        cost = (monotonic() - started + 1e-4) / turn.share
        turn.charged += cost / 10 if part.width < before else cost
        self.deadline.check()

    def _improve(self, patchwork: Patchwork, move: Move, max_window: float) -> None:
        n, width = patchwork.graph.n, patchwork.width
        if width >= max_window:
            return
        largest = min(3 * n, max_window)
        size = between(self.rng, min(width + 10, largest), largest)
        if self.turns_taken < 12:
            size = largest
        window = patchwork.window(int(size), self.rng, self.deadline)
        order = move(window.graph, width)
        if len(order) == window.graph.n:
            patchwork.offer(window, tree_of(window.graph, order, self.deadline))

    def _prove(self, part: Part) -> None:
        if self.prover is None or self.prover.graph is not part.graph:
            self.prover = Prover(part.graph, self.rng, self.deadline, self.max_bytes)
        if self.prover.gave_up:
            if self.deadline.remaining() == inf:
                raise TimeUp  # nothing else would end the search
            return
        self.low = self.prover.advance(self.low, 1_000_000)
        if self.prover.order is not None:
            tree = tree_of(part.graph, self.prover.order, self.deadline)
            part.patchwork = Patchwork(part.adjacency, tree)
