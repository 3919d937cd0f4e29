"""A forked process that answers requests, and that never outlives its parent."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple, NoReturn

_WATCH = 0.1  # seconds between two looks at the parent


def _follow_parent(parent: int) -> None:
    """Makes this process leave Ctrl-C to its parent, and exit if the parent dies."""

    def look(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, _WATCH, _WATCH)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds every stop back, so that no process is started unrecorded or left half stopped."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM, signal.SIGALRM])
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Lost(Exception):
    """The process has died."""


class Child:
    """Forking hands it `answer` with all its data, even functions that cannot be pickled."""

    def __init__(self, answer: Callable[[Any], Any]) -> None:
        self.connection, theirs = Pipe()
        parent = os.getpid()
        with theirs:
            _flush()
            self.pid = os.fork()
            if self.pid == 0:
                self.connection.close()
                _serve(answer, theirs, parent)

    def send(self, request: object) -> None:
        with suppress(OSError):  # `receive` will tell
            self.connection.send(request)

    def receive(self) -> Any:
        """The answer. Raises Lost, or what `answer` raised."""
        try:
            reply = self.connection.recv()
        except (EOFError, OSError):
            raise Lost from None
        if isinstance(reply, _Raised):
            raise reply.rebuilt()
        return reply

    def kill(self) -> None:
        if not self.connection.closed:  # or the number may be another process's by now
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def close(self) -> int:
        """Returns the exit code, or minus the signal that ended it. Once closed, that is 0."""
        status = 0
        if not self.connection.closed:
            self.kill()
            with suppress(ChildProcessError):
                status = os.waitpid(self.pid, 0)[1]
            self.connection.close()
        return os.waitstatus_to_exitcode(status)


def _serve(answer: Callable[[Any], Any], connection: Connection, parent: int) -> NoReturn:
    try:
        _follow_parent(parent)
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
        gc.freeze()  # a collection would copy every page that it shares with the parent
        while True:
            request = connection.recv()
            try:
                reply = pickle.dumps(answer(request))
            except BaseException as error:
                reply = pickle.dumps(_Raised.of(error))
            _flush()
            connection.send_bytes(reply)
    finally:
        os._exit(0)


def _flush() -> None:
    for stream in sys.stdout, sys.stderr:
        with suppress(Exception):
            stream.flush()


class _Raised(NamedTuple):
    """An exception on its way to the parent.

    If it does not survive pickling, as when its class is local to a function, it goes in pieces:
    after a fork, a class has the same address in both processes.
    """

    whole: BaseException | None
    classes: list[tuple[int, str]]
    arguments: tuple[Any, ...]
    attributes: dict[str, Any]
    trace: str

    @staticmethod
    def of(error: BaseException) -> _Raised:
        copy = _copied(error)
        return _Raised(
            copy if copy is not None and str(copy) == str(error) else None,
            [(id(kind), kind.__qualname__) for kind in type(error).__mro__],
            _copied(error.args) or (str(error),),
            {name: _copied(value) for name, value in vars(error).items()},
            "".join(traceback.format_tb(error.__traceback__)),
        )

    def rebuilt(self) -> BaseException:
        error = self.whole
        if error is None:
            kinds: list[type[BaseException]] = [BaseException]
            for kind in kinds:
                kinds += kind.__subclasses__()
            known = {(id(kind), kind.__qualname__): kind for kind in kinds}
            kind = next(known[key] for key in self.classes if key in known)
            error = kind.__new__(kind, *self.arguments)
            error.args = self.arguments
            vars(error).update(self.attributes)
        error.add_note(f"It was raised in a worker:\n{self.trace.rstrip()}")
        return error


def _copied(thing: Any) -> Any:
    try:
        return pickle.loads(pickle.dumps(thing))
    except Exception:
        return None
