"""Reads and writes `.tdc` files, which hold a compiled model. docs/compiling.md has the format."""

from __future__ import annotations

import json
import struct
import sys
import zlib
from array import array
from math import prod
from typing import Any

from tdsolve.diagram.compiled import CompiledModel, LinearObjective
from tdsolve.diagram.diagram import diagram_of
from tdsolve.diagram.validation import DiagramValidator
from tdsolve.errors import InputError, LimitError
from tdsolve.formats.decimals import MAX_DECIMALS
from tdsolve.formats.source import COMPILED_MAGIC, MAX_BYTES
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.domain import Domain
from tdsolve.model.model import Array, Model

VERSION = 1
_HEAD = struct.Struct("<8sIIQQ")  # magic, version, checksum, size of the file, size of the JSON
_CHECKED_FROM = 16  # the offset after the checksum
_TYPE_CODES = "iiqii"  # of `Diagram.arrays`


def format_tdc(compiled: CompiledModel) -> bytes:
    model, arrays = compiled.declared, compiled.diagram.arrays()
    numbers = {domain: number for number, domain in enumerate(dict.fromkeys(model.domains))}
    description = {
        "names": model.names,
        "domains": [domain.ranges for domain in numbers],
        "domain_of": [numbers[domain] for domain in model.domains],
        "symbols": model.symbols,
        "symbolic": sorted(model.symbolic),
        "spellings": model.spellings,
        "arrays": [array._asdict() for array in model.arrays],
        "objectives": [
            objective._asdict() | {"coefficients": list(objective.coefficients.items())}
            for objective in compiled.objectives
        ],
        "method": compiled.method,
        "root": compiled.diagram.root,
        "lengths": list(map(len, arrays)),
    }
    text = json.dumps(description, separators=(",", ":")).encode()
    return sealed(text, b"".join([_little_endian(numbers).tobytes() for numbers in arrays]))


def sealed(text: bytes, arrays: bytes) -> bytes:
    """The file with this description and these arrays."""
    size = _HEAD.size + len(text) + len(arrays)
    if size > MAX_BYTES:
        raise LimitError(f"the compiled file would pass the limit of {MAX_BYTES >> 20} MiB")
    sizes = _HEAD.pack(b"", 0, 0, size, len(text))[_CHECKED_FROM:]
    checksum = zlib.crc32(arrays, zlib.crc32(sizes + text))
    return b"".join([_HEAD.pack(COMPILED_MAGIC, VERSION, checksum, size, len(text)), text, arrays])


def unsealed(content: bytes) -> tuple[bytes, memoryview]:
    """The description and the arrays of a file that is whole."""
    if not content or not COMPILED_MAGIC.startswith(content[: len(COMPILED_MAGIC)]):
        raise InputError("this is no compiled problem: `tdsolve compile` makes one")
    if len(content) < _HEAD.size:
        raise InputError(f"the compiled file is cut short, after {len(content)} bytes")
    _, version, checksum, size, text_size = _HEAD.unpack_from(content)
    if version > VERSION:
        raise InputError(
            f"the compiled file has version {version}, and this tdsolve reads up to version "
            f"{VERSION}: upgrade tdsolve, or compile the model again"
        )
    if len(content) < size:
        raise InputError(f"the compiled file is cut short: it has {len(content)} of {size} bytes")
    is_intact = zlib.crc32(memoryview(content)[_CHECKED_FROM:]) == checksum
    if not (version and is_intact and len(content) == size):
        raise InputError("the compiled file is damaged: its checksum does not match")
    end = min(_HEAD.size + text_size, size)
    return content[_HEAD.size : end], memoryview(content)[end:]


def parse_tdc(content: bytes) -> CompiledModel:
    """Raises InputError unless the content is a valid file. It takes time linear in its size."""
    text, arrays = unsealed(content)
    try:
        return _compiled_model(_description(text), arrays)
    except InputError as error:
        raise InputError(f"the compiled file is damaged: {error.cause}") from None


def _description(text: bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("its description is not JSON") from None


def _compiled_model(description: Any, content: memoryview) -> CompiledModel:
    model, lengths = _declared(description), _integers(description, "lengths", 0, MAX_BYTES)
    arrays = [array(code) for code in _TYPE_CODES]
    sizes = [numbers.itemsize * length for numbers, length in zip(arrays, lengths, strict=False)]
    _require(len(lengths) == len(arrays) and sum(sizes) == len(content), "lengths")
    for numbers, size in zip(arrays, sizes, strict=True):
        numbers.frombytes(content[:size])
        content = content[size:]
    root = _field(description, "root", int)
    _require(0 <= root < MAX_BYTES, "root")
    diagram = diagram_of(list(map(_little_endian, arrays)), root)
    DiagramValidator(diagram).validate(model.domains)
    objectives = [
        _objective(entry, diagram.variable_count())
        for entry in _list(description, "objectives", dict)
    ]
    _require(all(objective.kind == "sum" for objective in objectives[:-1]), "objectives")
    method = _field(description, "method", str)
    _require(method.isidentifier(), "method")
    return CompiledModel(model, diagram, tuple(objectives), method)


def _declared(description: Any) -> Model:
    names, symbols = _list(description, "names", str), _list(description, "symbols", str)
    _require(len(set(names)) == len(names), "names")
    _require(len(set(symbols)) == len(symbols), "symbols")
    distinct = [Domain(_pairs(ranges, "domains")) for ranges in _list(description, "domains", list)]
    _require(all(max(-d.low, d.high) <= MAX_VALUE for d in distinct if d), "domains")
    domains = [distinct[i] for i in _integers(description, "domain_of", 0, len(distinct))]
    _require(len(domains) == len(names), "domain_of")
    symbolic = set(_integers(description, "symbolic", 0, len(names)))
    known = Domain.between(0, len(symbols) - 1)
    _require(not any(domain - known for domain in {domains[x] for x in symbolic}), "symbolic")
    spellings = _field(description, "spellings", dict)
    _require(all(type(word) is str for word in spellings.values()), "spellings")
    arrays = [_array(entry, len(names)) for entry in _list(description, "arrays", dict)]
    return Model(
        names, domains, arrays=arrays, symbols=symbols, symbolic=symbolic, spellings=spellings
    )


def _array(entry: Any, variables: int) -> Array:
    shape, cells = _integers(entry, "shape", 1, MAX_BYTES), _integers(entry, "cells", -1, variables)
    _require(prod(shape) == len(cells), "shape")
    return Array(_field(entry, "name", str), tuple(shape), cells)


def _objective(entry: Any, variables: int) -> LinearObjective:
    kind, constant = _field(entry, "kind", str), _field(entry, "constant", int)
    coefficients = dict(_pairs(_field(entry, "coefficients", list), "coefficients"))
    _require(all(0 <= x < variables for x in coefficients), "coefficients")
    is_extremum = kind in ("minimum", "maximum") and len(coefficients) > 0 and constant == 0
    _require(kind == "sum" or is_extremum, "kind")
    decimals = _field(entry, "decimals", int)
    _require(0 <= decimals <= MAX_DECIMALS, "decimals")
    return LinearObjective(_field(entry, "maximize", bool), kind, coefficients, constant, decimals)


def _little_endian(numbers: array[int]) -> array[int]:
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


# Fields of the description


def _require(condition: bool, field: str) -> None:
    if not condition:
        raise InputError(f'the field "{field}" is missing or invalid')


def _field(entry: Any, field: str, kind: type) -> Any:
    _require(type(entry) is dict and type(entry.get(field)) is kind, field)
    return entry[field]


def _list(entry: Any, field: str, kind: type) -> list[Any]:
    items: list[Any] = _field(entry, field, list)
    _require(set(map(type, items)) <= {kind}, field)
    return items


def _integers(entry: Any, field: str, least: int, end: int) -> list[int]:
    numbers = _list(entry, field, int)
    _require(not numbers or least <= min(numbers) <= max(numbers) < end, field)
    return numbers


def _pairs(items: list[Any], field: str) -> list[tuple[int, int]]:
    _require(all(type(p) is list and list(map(type, p)) == [int, int] for p in items), field)
    return list(map(tuple, items))
