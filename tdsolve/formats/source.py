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
from unicodedata import normalize

from tdsolve.errors import InputError, TdsolveError

if TYPE_CHECKING:
    from tdsolve._native.deadline import Deadline

PathLike: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 2**30  # after decompression
_CHUNK = 2**16
_TAIL = 8
_LONGEST_CAUSE = 400
_MEASURE_FROM = 2**24  # an archive that passes this size is measured before more of it is kept

_ARCHIVES = {b"\xfd7zXZ\0": "lzma", b"\x5d\0\0": "lzma", b"BZh": "bz2", b"\x1f\x8b": "gzip"}
_UNREAD_ARCHIVES = {b"PK\3\4": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}
_NO_CHARACTER_SETS = ("utf-7", "unicode-escape", "raw-unicode-escape")  # they can give surrogates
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
    """Names the file in every error raised inside, and keeps what it quotes short and printable."""
    try:
        yield
    except TdsolveError as error:
        error.file = error.file or name_of(path)
        error.cause = _presentable(error.cause)
        raise


def _presentable(cause: str) -> str:
    if len(cause) > _LONGEST_CAUSE:
        cause = f"{cause[:80]}...{cause[-120:]}"
    return "".join([letter if letter.isprintable() else "?" for letter in cause])


def read_text(path: PathLike, deadline: Deadline | None = None) -> str:
    """The whole text of a file, as `read_chunks` gives it."""
    return "".join(read_chunks(path, deadline))


def read_chunks(path: PathLike, deadline: Deadline | None = None) -> Iterator[str]:
    """The text of a file or of `-`, decompressed and decoded, with `\\n` ending its lines.

    The content tells the compression and the encoding. Bytes that do not fit it are Windows-1252.
    """
    with blamed_on(path):
        if path == "-" and sys.stdin is None:
            raise InputError("it is closed")
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
                first = file.read(_CHUNK)
                blocks = _limited(chain([first], iter(lambda: file.read(_CHUNK), b"")), deadline)
                if unread := _by_start(_UNREAD_ARCHIVES, first):
                    raise InputError(f"this is a {unread} archive: unpack it first")
                if archive := _by_start(_ARCHIVES, first):
                    blocks = _unpacked(archive, b"".join(blocks), deadline)
                elif path != "-":
                    _check_size(os.fstat(file.fileno()).st_size)
                yield from _composed(_decoded(blocks))
        except OSError as error:
            raise InputError(error.strerror or str(error)) from error


def _by_start(kinds: dict[bytes, str], data: bytes) -> str | None:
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


def _inflated(archive: str, data: bytes) -> Iterator[bytes]:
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


def _unpacked(archive: str, data: bytes, deadline: Deadline | None) -> Iterator[bytes]:
    for number, block in enumerate(_limited(_inflated(archive, data), deadline)):
        if number == _MEASURE_FROM // _CHUNK:
            for _ in _limited(_inflated(archive, data), deadline):
                pass
        yield block


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("tdsolve.cp1252", _as_cp1252)


def _decoder(start: bytes) -> codecs.IncrementalDecoder:
    encoding = _by_start(_MARKS, start)
    if not encoding and start[:2].count(0) == 1:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    if encoding:
        return codecs.getincrementaldecoder(encoding)()
    return codecs.getincrementaldecoder(_declared(start) or "utf-8-sig")("tdsolve.cp1252")


def _declared(start: bytes) -> str | None:
    """The encoding that an XML declaration names, if the declaration itself can be in it."""
    if match := re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*['\"]([\w.-]+)", start):
        with suppress(LookupError, ValueError):
            name = codecs.lookup(match[1].decode()).name
            fits = match[0].decode(name, "tdsolve.cp1252") == match[0].decode()
            if fits and name not in _NO_CHARACTER_SETS:
                return "cp1252" if name == "iso8859-1" else name  # as browsers do
    return None


def _decoded(blocks: Iterator[bytes]) -> Iterator[str]:
    first = next(blocks, b"")
    decoder = io.IncrementalNewlineDecoder(_decoder(first), translate=True)
    try:
        yield from map(decoder.decode, chain([first], blocks))
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(f"the text is not valid {error.encoding}: {error.reason}") from None
    except UnicodeError as error:
        raise InputError(f"the text is not in its declared encoding: {error}") from None


def _composed(chunks: Iterator[str]) -> Iterator[str]:
    """Makes é the same letter whether it was saved whole, or as e and an accent."""
    tail = ""  # held back, as its accents may start the next chunk
    for chunk in chunks:
        text = normalize("NFC", tail + chunk)
        tail = text[-_TAIL:]
        yield text[:-_TAIL]
    yield tail
