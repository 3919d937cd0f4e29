"""Reads a user's choices and hints, which go by names, into domains and values by numbers.

It needs only the model's `names`, `domains`, `symbols`, `symbolic` and `arrays`.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import islice
from typing import Any

from tdsolve._arguments import is_collection, items_of
from tdsolve.errors import InputError
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model, readable
from tdsolve.solving.names import cells_of

_MOST_SHOWN = 12  # values or ranges in a message
_MOST_COMPARED = 20_000  # names, to suggest one
_TRUTHS = {"true": 1, "false": 0}


def chosen_domains(
    model: Model, given: Any, finder: VariableFinder | None = None
) -> dict[int, Domain]:
    """For each variable that `given` names, in that order, the part of its domain that is left.

    `given` is None or a mapping. A key is a variable, a name, or cells of an array as in `x[2][]`.
    A value is one value, or a collection such as a set or a `range`. Raises InputError for an
    unknown name or symbol, and for a choice that has values but none of the variable's.
    """
    return _intersected(model, _pairs(model, given, "given", finder))


def parsed_choices(model: Model, texts: Iterable[str]) -> dict[int, Domain]:
    """The same for texts such as `engine=diesel`, `x[2]=1,4..6` and `b=true`."""
    numbers = VariableFinder(model)

    def pairs() -> Iterator[tuple[int, Any]]:
        for text in texts:
            # A name or a symbol from a file may hold the sign itself.
            cuts = [(text[:i].strip(), text[i + 1 :]) for i, c in enumerate(text) if c == "="]
            if not cuts or not cuts[0][0] or not cuts[-1][1].strip():
                raise InputError(f"expected a choice as NAME=VALUE, not {text!r:.50}")
            name, values = next((cut for cut in cuts if cut[0] in numbers.by_name), cuts[0])
            for x in numbers.of(name):
                yield x, _parsed_values(model, x, values.strip())

    return _intersected(model, pairs())


def hinted_values(model: Model, hint: Any) -> dict[int, int]:
    """The values of a hint, which is None or a mapping with keys as in `chosen_domains`.

    It leaves out None, and a value that its variable does not have.
    """
    symbols, values = {symbol: index for index, symbol in enumerate(model.symbols)}, {}
    for x, value in _pairs(model, hint, "hint"):
        if value is not None:
            number = (
                symbols.get(_symbol(value)) if x in model.symbolic else _integer(model, x, value)
            )
            if number is not None and number in model.domains[x]:
                values[x] = number
    return values


def priced_values(model: Model, costs: Any) -> Iterator[tuple[int, int, Any]]:
    """Each variable, value and price of a mapping from keys, as above, to prices by value."""
    symbols = {symbol: index for index, symbol in enumerate(model.symbols)}
    for x, prices in _pairs(model, costs, "costs"):
        if not hasattr(prices, "items"):
            raise InputError(
                f"the costs of {model.names[x]} are a dict of prices by value, not {prices!r:.50}"
            )
        for value, price in prices.items():
            is_symbolic = x in model.symbolic
            number = symbols.get(_symbol(value)) if is_symbolic else _integer(model, x, value)
            if number is None or number not in model.domains[x]:
                raise _unknown_value(model, x, f"{value!r:.50}")
            yield x, number, price


def shown_choice(model: Model, x: int, domain: Domain) -> Any:
    """A chosen domain as `given` takes it: a value, a `range` or a list."""
    if domain.size == 1:
        return model.shown(x, domain.low)
    if len(domain.ranges) == 1 and x not in model.symbolic:
        return range(domain.low, domain.high + 1)
    return [model.shown(x, value) for value in domain]


def choice_text(model: Model, x: int, domain: Domain) -> str:
    """A chosen domain as `--given` takes it."""
    return f"{model.names[x]}={','.join(_value_texts(model, x, domain))}"


# Names


class VariableFinder:
    """Finds the variables that a key stands for. A caller with many questions may keep one."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.by_name = {name: x for x, name in enumerate(model.names)}

    def of(self, key: Any) -> list[int]:
        name = key if isinstance(key, str) else getattr(key, "name", None)
        if not isinstance(name, str):
            raise InputError(f"expected a variable or its name, not {key!r:.50}")
        found = [self.by_name[name]] if name in self.by_name else cells_of(self._model, name)
        if not found:
            close = get_close_matches(name[:100], self._model.names[:_MOST_COMPARED], 1)
            advice = f": did you mean {close[0]}?" if close else ""
            raise InputError(f"no variable is named {name:.100}{advice}")
        return found


def _pairs(
    model: Model, mapping: Any, argument: str, finder: VariableFinder | None = None
) -> Iterator[tuple[int, Any]]:
    if mapping is None:
        return
    if not hasattr(mapping, "items"):
        raise InputError(f"{argument} is a dict from variables to values, not {mapping!r:.50}")
    numbers = finder or VariableFinder(model)
    for key, value in mapping.items():
        value = list(value) if isinstance(value, Iterator) else value  # each cell reads it
        for x in numbers.of(key):
            yield x, value


# Values


def _intersected(model: Model, choices: Iterable[tuple[int, Any]]) -> dict[int, Domain]:
    symbols = {symbol: index for index, symbol in enumerate(model.symbols)}
    chosen: dict[int, Domain] = {}
    for x, choice in choices:
        if x in model.symbolic:
            wanted = _symbol_domain(model, x, choice, symbols)
        else:
            wanted = _integer_domain(model, x, choice)
        left = model.domains[x] & wanted
        if wanted and not left:
            raise _unknown_value(model, x, _listed(_value_texts(model, x, wanted)))
        chosen[x] = chosen[x] & left if x in chosen else left
    return chosen


def _integer_domain(model: Model, x: int, choice: Any) -> Domain:
    if isinstance(choice, Domain):
        return choice
    if isinstance(choice, range) and abs(choice.step) == 1:
        return Domain.between(*sorted([choice[0], choice[-1]])) if choice else Domain()
    values = items_of(choice) if is_collection(choice) else [choice]
    return Domain.of([_integer(model, x, value) for value in values])


def _integer(model: Model, x: int, value: Any) -> int:
    if type(value).__name__ in ("bool", "bool_"):  # numpy's has no `__index__`
        return int(value)
    try:
        return operator.index(value) + 0
    except TypeError:
        raise _unknown_value(model, x, f"{value!r:.50}") from None


def _symbol_domain(model: Model, x: int, choice: Any, symbols: dict[str, int]) -> Domain:
    indexes = []
    for value in items_of(choice) if is_collection(choice) else [choice]:
        if _symbol(value) not in symbols:
            raise _unknown_value(model, x, f"{value!r:.50}")
        indexes.append(symbols[_symbol(value)])
    return Domain.of(indexes)


def _symbol(value: Any) -> str:
    """A file's symbols may look like numbers. `str` would give the name of a member of an Enum."""
    return str.__str__(value) if isinstance(value, str) else str(value)


def _parsed_values(model: Model, x: int, text: str) -> Any:
    words = [word.strip() for word in text.split(",")]
    if x in model.symbolic:
        return text if text in model.symbols else words
    ranges = []
    for word in words:
        ends = re.fullmatch(r"([-+]?[0-9]{1,30})(?:\.\.([-+]?[0-9]{1,30}))?", word)
        if ends and int(ends[1]) <= int(ends[2] or ends[1]):
            ranges.append((int(ends[1]), int(ends[2] or ends[1])))
        elif word.lower() in _TRUTHS:
            ranges.append((_TRUTHS[word.lower()],) * 2)
        else:
            raise _unknown_value(model, x, f"{word!r:.50}")
    return Domain(ranges)


def _value_texts(model: Model, x: int, domain: Domain) -> Iterator[str]:
    if x in model.symbolic:
        return (readable(model.symbols[value]) for value in domain)
    return (str(low) if low == high else f"{low}..{high}" for low, high in domain.ranges)


def _listed(texts: Iterator[str]) -> str:
    shown = list(islice(texts, _MOST_SHOWN + 1))
    return ", ".join(shown[:_MOST_SHOWN] + ["..."] * (len(shown) > _MOST_SHOWN))


def _unknown_value(model: Model, x: int, text: str) -> InputError:
    known = _listed(_value_texts(model, x, model.domains[x])) or "none"
    return InputError(f"{model.names[x]} has no value {text}: it has {known}")
