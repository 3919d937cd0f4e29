"""The one family of exceptions that tdsolve raises for what it cannot use or do."""


class TdsolveError(Exception):
    """The base of the family. `str(error)` is one line: the file, the line and the cause."""

    def __init__(self, cause: str, *, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file or "", f"line {self.line}" if self.line else ""]
        return ": ".join(filter(None, [", ".join(filter(None, place)), self.cause]))


class InputError(TdsolveError, ValueError):
    """A broken file, model, graph or option."""


class UnsupportedError(InputError):
    """Input that may be valid, but uses something that tdsolve does not know. It is named."""


class LimitError(TdsolveError):
    """A limit on time or memory stopped a call that has no partial result to give."""
