"""Workers on a Dask cluster."""

from __future__ import annotations

import logging
import pickle
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any

from tdsolve._native.deadline import Deadline
from tdsolve.errors import InputError, TdsolveError
from tdsolve.parallel.parts import Brief
from tdsolve.parallel.workshop import Order, Report, Workshop

CONNECTING = 5.0  # seconds
_SILENCE = 20.0  # seconds, after which a scheduler is given up
_ROLL_CALL = 0.5  # seconds between two looks at who has joined or left


def require_dask() -> None:
    if find_spec("distributed") is None:
        raise InputError("a scheduler needs Dask (the cluster extra): run pip install distributed")


@contextmanager
def connected(scheduler: Any, deadline: Deadline) -> Iterator[Any]:
    """A client for an address, closed at the end, or the user's own client, left open."""
    require_dask()
    from distributed import Client
    from distributed.utils import silence_logging_cmgr

    if isinstance(scheduler, Client) and not scheduler.asynchronous:
        check_connection(scheduler)
        yield scheduler
        return
    # Given no address, a Client would start a cluster of its own and open ports.
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(
            f"the scheduler must be an address or a synchronous Dask Client, not {scheduler!r}"
        )
    try:
        seconds = min(max(deadline.remaining(), 0.5), CONNECTING)
        client = Client(scheduler, timeout=seconds, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        cause = error.__cause__ or error
        reason = str(cause).rpartition(">: ")[2] or "it did not answer"
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {reason}") from None
    try:
        yield client
    finally:
        # If the scheduler is gone, closing logs a traceback beside the error that says so.
        with suppress(OSError), silence_logging_cmgr(logging.CRITICAL):
            client.close(timeout=1)


def check_connection(client: Any) -> None:
    if client.status != "running":
        raise TdsolveError("the connection to the Dask scheduler is closed")


def workers_of(client: Any) -> list[str]:
    check_connection(client)
    try:
        return sorted(client.nthreads(callback_timeout=_SILENCE))
    except OSError:
        raise TdsolveError("the Dask scheduler has stopped answering") from None


class Futures:
    """The tasks in progress, each under a key of the caller's."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self.pending: dict[Hashable, Any] = {}
        self._done: SimpleQueue[tuple[Hashable, Any]] = SimpleQueue()

    def submit(
        self, key: Hashable, function: Callable[..., Any], *arguments: Any, **where: Any
    ) -> None:
        check_connection(self._client)
        future = self.pending[key] = self._client.submit(function, *arguments, pure=False, **where)
        future.add_done_callback(lambda future: self._done.put((key, future)))

    def ready(self, timeout: float) -> Iterator[tuple[Hashable, Any]]:
        """The futures that have ended. It waits only for the first."""
        while True:
            try:
                key, future = self._done.get(timeout=timeout)
            except Empty:
                check_connection(self._client)
                return
            timeout = 0
            if self.pending.get(key) is future:
                yield key, self.pending.pop(key)

    def cancel(self, futures: list[Any]) -> None:
        if futures and self._client.status == "running":
            with suppress(OSError):
                self._client.cancel(futures)


class Sealed:
    """Keeps Dask from taking an argument apart in search of futures."""

    def __init__(self, content: Any) -> None:
        self.content = content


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
