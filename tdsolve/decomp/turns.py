"""How the anytime search shares its time between the moves and the prover."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from time import monotonic

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve._native.rng import Rng
from tdsolve.decomp.moves import Move, Moves, between
from tdsolve.decomp.orders import tree_of
from tdsolve.decomp.parts import Part
from tdsolve.decomp.prover import Prover
from tdsolve.decomp.windows import Patchwork


@dataclass
class _Turn:
    """A move, or none for the prover; its share of the time; and the largest window it takes."""

    move: Move | None
    share: float
    max_window: int | None = None  # None: always the whole part
    charged: float = 0.0


class Turns:
    def __init__(self, rng: Rng, deadline: Deadline, proof_share: float, max_bytes: int) -> None:
        self.rng, self.deadline, self.max_bytes = rng, deadline, max_bytes
        self.prover: Prover | None = None
        moves = Moves(rng, deadline)
        self.turns = [
            _Turn(moves.greedy, 3.5, 16_000),
            _Turn(moves.dissect, 0.8, 16_000),
            _Turn(moves.anneal, 3, 4096),
            _Turn(moves.solve, 1.5, 256),
            _Turn(moves.sweep, 0.2, 16_000),
            _Turn(moves.sweep, 0.4),
            _Turn(moves.greedy, 1),
            _Turn(moves.dissect, 0.4),
            _Turn(None, proof_share),
        ]

    def take(self, part: Part, low: int) -> int:
        """Runs the turn that is most behind its share, and returns the lower bound after it."""
        turn = min(self.turns, key=lambda turn: turn.charged + self._outlay(turn, part))
        before, started = part.width, monotonic()
        if turn.move is None:
            low = self._prove(part, low)
        else:
            self._improve(part.patchwork, turn.move, turn.max_window)
        cost = (monotonic() - started + 1e-4) / turn.share
        turn.charged += cost / 4 if part.width < before else cost
        return low

    def _outlay(self, turn: _Turn, part: Part) -> float:
        """A rough price that makes slow turns on a large part wait for the quick ones."""
        if turn.max_window is not None:
            return 0
        return 2e-6 * max(0, part.adjacency.size - 5000) / min(turn.share, 1.5)

    def _improve(self, patchwork: Patchwork, move: Move, max_window: int | None) -> None:
        size, width = patchwork.graph.n, patchwork.width
        if max_window is not None:
            if width >= max_window:
                return
            largest = min(2 * size, max_window)
            size = int(between(self.rng, min(width + 10, largest), largest))
        window = patchwork.window(size, self.rng, self.deadline)
        order = move(window.graph, width)
        if len(order) == window.graph.n:
            patchwork.offer(window, tree_of(window.graph, order, self.deadline))

    def _prove(self, part: Part, low: int) -> int:
        if self.prover is None or self.prover.graph is not part.graph:
            self.prover = Prover(part.graph, self.rng, self.deadline, self.max_bytes)
        if self.prover.gave_up:
            if self.deadline.remaining() == inf:
                raise TimeUp  # nothing else would end the search
            self.turns.pop()
            return low
        low = self.prover.advance(low, 1_000_000)
        if self.prover.order is not None:
            tree = tree_of(part.graph, self.prover.order, self.deadline)
            part.patchwork = Patchwork(part.adjacency, tree)
        return low
