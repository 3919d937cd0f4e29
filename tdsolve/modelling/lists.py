"""Converts the collections that users pass to constraints (dicts, arrays, series) into lists.

A dict stands for its values, and its keys are their indexes. The exception is a dict whose keys are
the terms, such as `{x: weight}`: it stands for its keys, as it does anywhere in Python.
"""

from __future__ import annotations

from collections.abc import Callable, ItemsView, Mapping, Set
from numbers import Integral
from typing import Any

from tdsolve._arguments import (
    check_ordered,
    comes_from,
    is_collection,
    is_data_frame,
    items_of,
    warn,
)
from tdsolve.errors import InputError
from tdsolve.model.terms import MAX_DEPTH
from tdsolve.modelling.expression import Expression

# Nested lists


def flattened(items: Any) -> list[Any]:
    """The leaves of nested lists, or a lone leaf, where their order matters."""
    return _leaves(items, lambda part: in_order(_checked(part)))


def unordered(items: Any, without_holes: type[list[Any]] | None = None) -> list[Any]:
    """As `flattened`, where the order does not matter. Lists of the given class lose each None."""

    def entries(part: Any) -> list[Any]:
        if type(part) is without_holes:
            return [item for item in part if item is not None]
        return in_any_order(_checked(part))

    return _leaves(items, entries)


def members(items: Any) -> list[Any]:
    """As `unordered`, for a set of values. As with Python's `in`, those of a dict are its keys."""

    def entries(part: Any) -> list[Any]:
        holds_terms = is_indexed(part) and any(map(_holds_expression, part.values()))
        return list(part.values()) if holds_terms else items_of(part)

    return _leaves(items, entries)


def _leaves(items: Any, entries: Callable[[Any], list[Any]]) -> list[Any]:
    leaves = []
    pending = [iter([items])]
    while pending:
        for item in pending[-1]:
            if _is_nested(item):
                if len(pending) > MAX_DEPTH:
                    raise InputError(f"lists are nested more than {MAX_DEPTH} deep")
                pending.append(iter(item if type(item) in (list, tuple) else entries(item)))
                break
            leaves.append(item)
        else:
            pending.pop()
    return leaves


def _is_nested(item: Any) -> bool:
    return type(item) is not int and not isinstance(item, Expression) and is_collection(item)


def _holds_expression(item: Any) -> bool:
    if isinstance(item, tuple | list | frozenset):
        return any(map(_holds_expression, item))
    return isinstance(item, Expression)


def _checked(part: Any) -> Any:
    """Warns of a collection whose keys may be taken for terms, or were meant as terms."""
    if isinstance(part, list):
        return part
    is_view = comes_from(part, "networkx") and type(part).__name__.endswith(_VIEWS_WITH_KEYS)
    if is_view or isinstance(part, ItemsView | enumerate):
        pairs = items_of(part)
        if not all(_holds_expression(pair[0]) for pair in pairs):
            warn(f"the keys of this {type(part).__name__} count as terms too: pass only the values")
        return pairs
    if is_indexed(part) and part and all(_are_integers(pair) for pair in part.items()):
        warn("this dict of integers stands for its values: pass its .values() or its .keys()")
    return part


_VIEWS_WITH_KEYS = ("DataView", "DegreeView")


def _are_integers(items: Any) -> bool:
    return all(isinstance(item, Integral) and not isinstance(item, bool) for item in items)


# One level of a list


def is_indexed(items: Any) -> bool:
    """Whether a collection is a dict that stands for its values."""
    # networkx's nodes and edges are both mappings and sets. One of scipy's matrices is a dict.
    if not isinstance(items, Mapping) or isinstance(items, Set) or hasattr(items, "ndim"):
        return False
    is_ordered_set = bool(items) and all(value is None for value in items.values())
    return not is_ordered_set and not any(map(_holds_expression, items))


def in_any_order(items: Any, what: str = "a list") -> list[Any]:
    if is_indexed(items):
        return list(items.values())
    if isinstance(items, Mapping) and any(map(_holds_expression, items.values())):
        warn("this dict has terms as keys and as values, and stands for its keys: pass a list")
    return items_of(items, what)


def in_order(items: Any, what: str = "a list") -> list[Any]:
    if is_indexed(items):
        _check_key_order(items)
    check_ordered(items)
    return in_any_order(items, what)


def _check_key_order(items: Mapping[Any, Any]) -> None:
    """A dict has two orders if its keys are numbers: theirs, and the one that they came in."""
    keys = [key if isinstance(key, tuple) else (key,) for key in items]
    if all(map(_are_integers, keys)) and keys != sorted(keys):
        raise InputError(
            "the order of the items matters here, and the keys of this dict are not in order: "
            "pass list(d.values()), or [d[key] for key in sorted(d)]"
        )


# Lists whose items correspond


def aligned(*lists: Any, is_ordered: bool = False) -> list[list[Any]]:
    """Lists such as the origins and the lengths of tasks, with the same item at each position.

    Dicts are matched by their keys, at every level, and a later one may have more keys than the
    first. It may also have the items of the first list as its keys. `is_ordered` says that the
    common order matters too.
    """
    first, *others = lists = _series_as_dicts(lists)
    dicts = [each for each in lists if is_indexed(each)]
    keys = _common_keys(dicts, is_ordered, len(dicts) < len(lists))

    def listed(items: Any) -> list[Any]:
        return [items[key] for key in keys] if is_indexed(items) else in_order(items)

    is_keyed_by_terms = isinstance(first, Mapping) and not is_indexed(first)
    first_items = items_of(first) if is_keyed_by_terms else listed(first)
    result = [first_items]
    for other in others:
        by_item = not is_ordered and _has_as_keys(other, first_items)
        result.append([other[item] for item in first_items] if by_item else listed(other))
    _align_inner_dicts(result, is_ordered)
    return result


def aligned_terms(*lists: Any) -> list[list[Any]]:
    """`aligned`, where a lone term stands for a list of one."""
    return aligned(*[items if is_collection(items) else [items] for items in lists])


def _has_as_keys(other: Any, items: list[Any]) -> bool:
    if not isinstance(other, Mapping) or is_indexed(other):
        return False
    return all(isinstance(item, Expression) and item in other for item in items)


def _align_inner_dicts(lists: list[list[Any]], is_ordered: bool) -> None:
    """A list that is flat where the first is nested follows the order of the first."""
    for position in [position for position, item in enumerate(lists[0]) if _is_nested(item)]:
        nested = [
            each for each in lists if len(each) == len(lists[0]) and _is_nested(each[position])
        ]
        parts = [each[position] for each in nested]
        parts = aligned(*parts, is_ordered=is_ordered or len(nested) < len(lists))
        for each, part in zip(nested, parts, strict=True):
            each[position] = part


def _common_keys(dicts: list[Any], is_ordered: bool, meets_a_list: bool) -> list[Any]:
    if not dicts:
        return []
    first = dicts[0]
    for other in dicts[1:]:
        for key in first.keys() - other.keys():
            raise InputError(f"the dicts need the same keys, but only some have {key!r:.50}")
    if meets_a_list and first.keys() == set(range(len(first))):
        return list(range(len(first)))
    if meets_a_list or is_ordered:
        _check_key_order(first)
    return list(first)


def is_series(items: Any) -> bool:
    return comes_from(items, "pandas") and hasattr(items, "index") and not is_data_frame(items)


def _series_as_dicts(lists: tuple[Any, ...]) -> tuple[Any, ...]:
    """A pandas series goes by position, unless its labels are the keys of a dict beside it."""
    labels = [list(each.index) for each in lists if is_series(each)]
    keys = next((each.keys() for each in lists if is_indexed(each)), None)
    if keys is not None and all(len(own) == len(keys) and keys == set(own) for own in labels):
        return tuple(dict(each.items()) if is_series(each) else each for each in lists)
    if any(own != labels[0] and set(own) == set(labels[0]) for own in labels):
        warn("these series are matched by position, though their labels come in different orders")
    return lists


def rows_of(matrix: Any, *, ordered_rows: bool, ordered_columns: bool) -> list[list[Any]]:
    """The rows of a matrix, with their columns aligned. A dict may have `(row, column)` as keys."""
    matrix = nested_by_row(matrix)
    rows = (in_order if ordered_rows else in_any_order)(matrix, "rows")
    for row in rows:
        if not _is_nested(row):
            raise InputError(f"expected a row, not {row!r:.50}")
    if not any(map(is_indexed, rows)):
        return [in_order(row) for row in rows]
    if len({len(row) for row in rows if is_indexed(row)}) > 1:
        raise InputError("the rows need the same keys")
    return aligned(*rows, is_ordered=ordered_columns)


def nested_by_row(matrix: Any) -> Any:
    """A dict from pairs to terms as a dict of dicts. Anything else stays as it is."""
    if not is_indexed(matrix) or any(map(_is_nested, matrix.values())):
        return matrix
    if not all(isinstance(key, tuple) and len(key) == 2 for key in matrix):
        return matrix
    rows: dict[Any, dict[Any, Any]] = {}
    for (row, column), term in matrix.items():
        rows.setdefault(row, {})[column] = term
    return rows
