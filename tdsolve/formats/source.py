"""The one place that reads files: compression, the size limit and encodings."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING, TypeAlias

from tdsolve.errors import InputError, TdsolveError

if TYPE_CHECKING:
    from tdsolve._native.deadline import Deadline

PathLike: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2**30  # after decompression
_CHUNK = 2**16
_MEASURE_FROM = 2**24  # an archive that passes this size is measured before more of it is kept

_ARCHIVES = {b"\xfd7zXZ\0": "lzma", b"\x5d\0\0": "lzma", b"BZh": "bz2", b"\x1f\x8b": "gzip"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def name_of(path: PathLike) -> str:
    """How messages name the file."""
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def blamed_on(path: PathLike) -> Iterator[None]:
    """Names the file in every error raised inside that names none."""
    try:
        yield
    except TdsolveError as error:
        error.file = error.file or name_of(path)
        raise


def read_text(path: PathLike, deadline: Deadline | None = None) -> str:
    """The whole text of a file, as `read_chunks` gives it."""
    return "".join(read_chunks(path, deadline))


def read_chunks(path: PathLike, deadline: Deadline | None = None) -> Iterator[str]:
    """The text of a file or of `-`, decompressed and decoded, with `\\n` ending its lines.

    The content tells the compression and the encoding. Bytes that do not fit it are Latin-1.
    """
    with blamed_on(path):
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
                first = file.read(_CHUNK)
                blocks = _limited(chain([first], iter(lambda: file.read(_CHUNK), b"")), deadline)
                archive = next((m for k, m in _ARCHIVES.items() if first.startswith(k)), None)
                if archive:
                    blocks = _unpacked(archive, b"".join(blocks), deadline)
                elif path != "-":
                    _check_size(os.fstat(file.fileno()).st_size)
                yield from _decoded(blocks)
        except OSError as error:
            raise InputError(error.strerror or str(error)) from error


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


def _inflated(archive: str, data: bytes) -> Iterator[bytes]:
    module = import_module(archive)
    broken = getattr(module, "LZMAError", zlib.error)
    try:
        with module.open(io.BytesIO(data)) as file:
            yield from iter(lambda: file.read(_CHUNK), b"")
    except EOFError:
        raise InputError("the compressed data is truncated") from None
    except (OSError, broken) as error:
        raise InputError(f"the compressed data is damaged: {error}") from None


def _unpacked(archive: str, data: bytes, deadline: Deadline | None) -> Iterator[bytes]:
    for number, block in enumerate(_limited(_inflated(archive, data), deadline)):
        if number == _MEASURE_FROM // _CHUNK:
            for _ in _limited(_inflated(archive, data), deadline):
                pass
        yield block


def _as_latin1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("tdsolve.latin-1", _as_latin1)


def _decoder(start: bytes) -> codecs.IncrementalDecoder:
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
    if not encoding and start[:2].count(0) == 1:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    if encoding:
        return codecs.getincrementaldecoder(encoding)()
    return codecs.getincrementaldecoder(_declared(start) or "utf-8-sig")("tdsolve.latin-1")


def _declared(start: bytes) -> str | None:
    """The encoding that an XML declaration names, if the declaration itself can be in it."""
    if match := re.match(rb"<\?xml[^>]*encoding\s*=\s*['\"]([\w.-]+)", start):
        with suppress(LookupError, ValueError):
            name = match[1].decode()
            return name if match[0].decode(name, "tdsolve.latin-1") == match[0].decode() else None
    return None


def _decoded(blocks: Iterator[bytes]) -> Iterator[str]:
    first = next(blocks, b"")
    decoder = io.IncrementalNewlineDecoder(_decoder(first), translate=True)
    try:
        yield from map(decoder.decode, chain([first], blocks))
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(f"the text is not valid {error.encoding}: {error.reason}") from None
