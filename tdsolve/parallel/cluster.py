"""Workers on a Dask cluster."""

from __future__ import annotations

import pickle
from collections.abc import Hashable
from concurrent.futures import CancelledError
from time import monotonic
from typing import Any

from tdsolve.errors import InputError
from tdsolve.parallel.connection import Futures, Sealed, workers_of
from tdsolve.parallel.parts import Brief
from tdsolve.parallel.workshop import Order, Report, Workshop

_ROLL_CALL = 0.5  # seconds between two looks at who has joined or left


def _run(workshop: Workshop, order: Sealed) -> Report | None:
    return workshop.run(order.content)


def turn_for(workers: int) -> float:
    """Every order passes through the one client, so more workers take longer turns."""
    return max(0.4, 0.015 * workers)


class ClusterPool:
    """One seat for each worker process, since threads would only share its interpreter's lock.

    A seat's workshop is a future pinned to its worker, which Dask frees when the client lets go or
    dies. No task is longer than a turn, so none goes on when it is no longer needed.
    """

    def __init__(self, client: Any, brief: Brief, most: int | None) -> None:
        self._client, self._most = client, most
        self._brief = client.submit(_opened, Sealed(_pickled(brief)), pure=False)
        self._futures = Futures(client)
        self._workshops: dict[Hashable, Any] = {}
        self._seats: list[Hashable] = []
        self._next_call = 0.0
        self.turn = turn_for(1)

    def seats(self) -> list[Hashable]:
        if monotonic() >= self._next_call:
            present = workers_of(self._client)
            staying: list[Hashable] = [seat for seat in self._seats if seat in present]
            staying += [seat for seat in present if seat not in staying]
            self._seats = staying[: self._most]
            self.turn = turn_for(len(self._seats))
            self._next_call = monotonic() + _ROLL_CALL
        return list(self._seats)

    def send(self, seat: Hashable, order: Order) -> None:
        if seat not in self._workshops:
            workshop = self._client.submit(Workshop, self._brief, workers=[seat], pure=False)
            self._workshops[seat] = workshop
        self._futures.submit(seat, _run, self._workshops[seat], Sealed(order), workers=[seat])

    def collect(self, timeout: float) -> list[tuple[Hashable, Report | None]]:
        reports = [(seat, self._report(future)) for seat, future in self._futures.ready(timeout)]
        reports += [(seat, None) for seat in self._futures.pending if seat not in self._seats]
        for seat, report in reports:
            if report is None:
                self._dismiss([seat])
        return reports

    def _report(self, future: Any) -> Report | None:
        from distributed import KilledWorker

        try:
            report: Report | None = future.result(timeout=_ROLL_CALL)
        except (KilledWorker, CancelledError):
            return None
        except TimeoutError:
            if future.status == "error":
                raise
            return None  # the worker died with the result
        return report

    def _dismiss(self, seats: list[Hashable]) -> None:
        tables = self._futures.pending, self._workshops
        self._futures.cancel([t.pop(seat) for seat in seats for t in tables if seat in t])

    def close(self) -> None:
        self._dismiss(list(self._workshops))
        self._futures.cancel([self._brief])


def _pickled(brief: Brief) -> bytes:
    import cloudpickle

    try:
        data: bytes = cloudpickle.dumps(brief)
    except Exception as error:
        raise InputError(f"the problem cannot be sent to a cluster: {error}") from None
    return data


def _opened(data: Sealed) -> Brief:
    brief: Brief = pickle.loads(data.content)
    return brief
