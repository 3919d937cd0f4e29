"""Checks and converts the arguments of public calls: collections, numbers, sizes and flags.

A value with one plausible meaning is converted. One that cannot be right raises `InputError`. One
that is more often a mistake than not, but that a right program may pass, gives a warning.

numpy, scipy, pandas and networkx are recognised without being imported.
"""

from __future__ import annotations

import operator
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from types import FrameType, GeneratorType
from typing import Any

from tdsolve.errors import InputError

MAX_ITEMS = 10_000_000  # of a range or a sparse matrix, which cost nothing until they are listed


def warn(message: str) -> None:
    """A `UserWarning` that points at the line of the user's program."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "tdsolve":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, UserWarning, stacklevel=level)


def comes_from(value: object, package: str) -> bool:
    """Whether the class of a value, or one of its bases, is defined in that package."""
    return any(f"{cls.__module__}.".startswith(f"{package}.") for cls in type(value).__mro__)


def is_collection(value: Any) -> bool:
    """Whether a value holds items. A string does not, nor does an array of no dimension."""
    is_iterable = isinstance(value, Iterable) and not isinstance(value, str)
    return is_iterable and getattr(value, "ndim", 1) != 0


def is_data_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def items_of(values: Any, what: str = "a list") -> list[Any]:
    """The items of a collection: a mapping's keys, and the rows of a matrix or a data frame."""
    if isinstance(values, list) or type(values) is tuple:
        return list(values)
    if not is_collection(values):
        raise InputError(f"expected {what}, not {values!r:.50}")
    if isinstance(values, Iterator):
        return _items_of_iterator(values)
    if isinstance(values, range) and values[MAX_ITEMS:]:
        raise InputError(f"{values} is too long to list: the limit is {MAX_ITEMS:,} values")
    if comes_from(values, "scipy.sparse"):
        if values.shape[0] * values.shape[-1] > MAX_ITEMS and values.ndim > 1:
            raise InputError(f"a sparse matrix is too large to list: {values.shape}")
        values = values.toarray()
    elif is_data_frame(values):  # iterating over one would give the labels of its columns
        values = values.to_numpy()
    elif isinstance(values, Mapping) and _marks_some_as_false(values):
        warn("every key of this dict counts, also those whose value is False: pass a list")
    return list(values.tolist() if comes_from(values, "numpy") else values)


def _marks_some_as_false(mapping: Mapping[Any, Any]) -> bool:
    return all(type(mark) is bool for mark in mapping.values()) and not all(mapping.values())


def _items_of_iterator(iterator: Iterator[Any]) -> list[Any]:
    # Only a generator shows whether it was read before. Any other is suspect when it is empty.
    is_fresh = isinstance(iterator, GeneratorType) and iterator.gi_frame is not None
    items = list(iterator)
    if not items and not is_fresh:
        kind = type(iterator).__name__
        warn(f"this {kind} is empty, and may have been used before: pass a list of its items")
    return items


def check_ordered(values: object) -> None:
    """Warns of a set, where the order of the items matters."""
    if isinstance(values, set | frozenset) and len(values) > 1:
        warn("the order of the items matters here, and a set has none: pass a list")


def whole_number(what: str, number: Any, least: int | None = None) -> int:
    """A Python or numpy integer as a plain int."""
    try:
        value = operator.index(number) + 0
        if least is None or value >= least:
            return value
    except TypeError:
        pass
    bound = "" if least is None else f" of at least {least}"
    raise InputError(f"{what} must be a whole number{bound}, not {number!r:.50}")


def seconds_of(limit: Any) -> float | None:
    """A time limit, given as a number of seconds or as a `timedelta`. None is no limit."""
    if limit is None:
        return None
    seconds = limit.total_seconds() if hasattr(limit, "total_seconds") else limit
    # numpy's timedelta64 passes for an integer, whatever its unit.
    is_number = isinstance(seconds, Real) and type(seconds).__name__ != "timedelta64"
    if not (is_number and seconds >= 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {limit!r:.50}")
    return float(seconds)


def parse_size(text: str) -> int | None:
    """The bytes in a size with a binary unit, such as `500M` or `1.5 GiB`. None for other text."""
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) ?([KMGT])(?:I?B)?", text.upper())
    size = int(float(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1)) if match else 0
    return size if 0 < size < 2**62 else None


def flag(name: str, value: Any) -> bool:
    """The truth value of an argument that should be True or False."""
    if is_collection(value) and not hasattr(value, "__len__"):
        raise InputError(f"{name} is True or False, not {value!r:.50}")
    truth = len(value) > 0 if is_collection(value) else bool(value)
    if is_collection(value) or value not in (False, True):
        warn(f"{name} should be True or False: {value!r:.50} counts as {truth}")
    return truth
