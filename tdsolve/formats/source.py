"""Reads input files as text: standard input, decompression and the limit on size."""

from __future__ import annotations

import io
import os
import sys
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, nullcontext
from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from tdsolve.errors import InputError, TdsolveError, UnsupportedError
from tdsolve.formats.decoding import text_of
from tdsolve.formats.xcsp.unsupported import MAX_LISTED, SEPARATOR

if TYPE_CHECKING:
    from tdsolve._native.deadline import Deadline

PathLike: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2**30  # after decompression
COMPILED_MAGIC = b"\x89TDC\r\n\x1a\n"  # as in PNG, a transfer as text would change it
_CHUNK = 2**16
_MAX_CAUSE_LENGTH = 400
_MEASURE_FROM = 2**24  # an archive that passes this size is measured before more of it is kept

_ARCHIVES = {b"\xfd7zXZ\0": "lzma", b"\x5d\0\0": "lzma", b"BZh": "bz2", b"\x1f\x8b": "gzip"}
_UNREAD_ARCHIVES = {b"PK\3\4": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}


class CompiledFile(InputError):
    """A compiled problem in place of a text. It has the `content`, since a pipe is read once."""

    def __init__(self, content: bytes) -> None:
        super().__init__(
            "this is a compiled problem: give it as FILE to `tdsolve solve`, `count`, `sample` or "
            "`info`, or to `CompiledProblem.load`"
        )
        self.content = content

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, (str(self),)


def checked_path(path: Any) -> str:
    """The path that a user passed to a public call. Anything else raises InputError."""
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    if isinstance(path, str) and path.lstrip().startswith(("<?xml", "<instance")):
        raise InputError("expected the path of a file, not its text")
    name = os.fsdecode(path)
    return "./-" if name == "-" and path != "-" else name


def name_of(path: PathLike) -> str:
    """How messages name the file."""
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def errors_located_in(path: PathLike) -> Iterator[None]:
    """Adds the name of the file to errors raised inside, and keeps them short and printable."""
    try:
        yield
    except TdsolveError as error:
        error.file = error.file or name_of(path)
        is_list = isinstance(error, UnsupportedError)
        causes = error.cause.split(SEPARATOR, MAX_LISTED) if is_list else [error.cause]
        error.cause = SEPARATOR.join(map(_printable, causes))
        raise


def _printable(cause: str) -> str:
    if len(cause) > _MAX_CAUSE_LENGTH:
        cause = f"{cause[:80]}...{cause[-120:]}"
    return "".join([letter if letter.isprintable() else "?" for letter in cause])


def read_text(path: PathLike, deadline: Deadline | None = None) -> str:
    """The whole text of a file, as `read_chunks` gives it."""
    return "".join(read_chunks(path, deadline))


def read_chunks(path: PathLike, deadline: Deadline | None = None) -> Iterator[str]:
    """The text of a file or of `-`, decompressed and decoded, with `\\n` ending its lines."""
    with errors_located_in(path), closing(read_blocks(path, deadline)) as blocks:
        first = next(blocks, b"")
        if first.startswith(COMPILED_MAGIC[:4]):
            raise CompiledFile(b"".join([first, *blocks]))
        yield from text_of(chain([first], blocks))


def read_blocks(path: PathLike, deadline: Deadline | None = None) -> Generator[bytes, None, None]:
    """The bytes of a file or of `-`, decompressed."""
    with errors_located_in(path):
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed")
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
                first = file.read(_CHUNK)
                blocks = _limited(chain([first], iter(lambda: file.read(_CHUNK), b"")), deadline)
                if unread := _by_magic_number(_UNREAD_ARCHIVES, first):
                    raise InputError(f"this is a {unread} archive: unpack it first")
                if archive := _by_magic_number(_ARCHIVES, first):
                    blocks = _decompressed_within_limit(archive, b"".join(blocks), deadline)
                elif path != "-":
                    _check_size(os.fstat(file.fileno()).st_size)
                yield from blocks
        except OSError as error:
            raise InputError(error.strerror or str(error)) from error


def _by_magic_number(kinds: dict[bytes, str], data: bytes) -> str | None:
    return next((kind for start, kind in kinds.items() if data.startswith(start)), None)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the content is larger than the limit of {MAX_BYTES >> 20} MiB")


def _limited(blocks: Iterator[bytes], deadline: Deadline | None) -> Iterator[bytes]:
    size = 0
    for block in blocks:
        size += len(block)
        _check_size(size)
        if deadline is not None:
            deadline.check()
        yield block


def _decompressed(archive: str, data: bytes) -> Iterator[bytes]:
    module = import_module(archive)
    broken = getattr(module, "LZMAError", zlib.error)
    try:
        with module.open(io.BytesIO(data)) as file:
            yield from iter(lambda: file.read(_CHUNK), b"")
    except EOFError:
        raise InputError("the compressed data is truncated") from None
    except MemoryError:
        raise InputError("the compressed data asks for too large a dictionary") from None
    except (OSError, broken) as error:
        raise InputError(f"the compressed data is damaged: {error}") from None


def _decompressed_within_limit(
    archive: str, data: bytes, deadline: Deadline | None
) -> Iterator[bytes]:
    for number, block in enumerate(_limited(_decompressed(archive, data), deadline)):
        if number == _MEASURE_FROM // _CHUNK:
            for _ in _limited(_decompressed(archive, data), deadline):
                pass
        yield block
