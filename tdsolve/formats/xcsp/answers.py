"""Reads the solutions that a solver printed: `v` lines, `<instantiation>` elements, or JSON."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple
from unicodedata import normalize

from tdsolve.errors import InputError, TdsolveError
from tdsolve.formats.decimals import in_units
from tdsolve.formats.limits import SizeBudget
from tdsolve.formats.xcsp import syntax
from tdsolve.formats.xcsp.spelling import words_in_answers
from tdsolve.formats.xcsp.symbol_table import SymbolTable
from tdsolve.formats.xcsp.xmltree import Document, XmlElement, excerpt
from tdsolve.model.model import Model

_LISTS = ("solutions", "samples")  # the keys under which the commands list solutions


class Answer(NamedTuple):
    """One claimed solution: its values by variable name, and any costs that were stated."""

    values: dict[str, int | str]
    costs: tuple[int, ...] = ()


class _Decimal(str):
    """A number with a point in JSON, as it is written."""


def read_answers(text: str, model: Model, is_formula: bool = False) -> list[Answer]:
    """Reads a solver's output with `v` lines, bare `<instantiation>` elements, or JSON.

    For a CNF formula, the `v` lines may hold literals, as SAT solvers print them.
    """
    text = re.sub(r"\x1b\[[0-9;]*m", "", text)  # colours
    budget = SizeBudget()
    budget.credit(text)
    words = words_in_answers(model)
    symbol_table = SymbolTable(replace(model, symbols=words), budget)
    if is_json(text):
        answers = _from_json(parse_json(text), model)
    elif text.lstrip().startswith("<"):
        answers = list(_from_xml(re.sub(r"<\?xml[^<>\n]*>", "", text), symbol_table))
    elif is_formula and "<instantiation" not in text:
        answers = _from_literals(" ".join(re.findall(r"(?m)^\s*?v[ \t](.*)", text)).split(), model)
    else:
        answers = _from_lines([line.lstrip() for line in text.split("\n")], symbol_table)
    if words != model.symbols and not is_json(text):
        symbols: dict[Any, str] = dict(zip(words, model.symbols, strict=True))
        for answer in answers:
            answer.values.update({x: symbols[v] for x, v in answer.values.items() if v in symbols})
    if not answers:
        raise InputError("there is no solution here to check")
    names = set(model.names)
    for answer in answers:
        for name in answer.values.keys() - names:
            raise InputError(f"the instance has no variable {excerpt(name)}")
    return answers


def is_json(text: str) -> bool:
    return re.match(r"\s*(\[\s*)?\{", text) is not None


def parse_json(text: str) -> Any:
    try:
        return json.loads(
            text, parse_int=_json_integer, parse_float=_Decimal, object_pairs_hook=_json_object
        )
    except json.JSONDecodeError as error:
        raise InputError(f"invalid JSON: {error.msg}", line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deep") from None


def _from_json(report: Any, model: Model) -> list[Answer]:
    """The output of `solve` or `sample`, or else one solution or a list of them, as they are."""
    for listed in [report] if isinstance(report, list) else map(report.get, _LISTS):
        if isinstance(listed, list):
            return [_json_answer(values, None, model) for values in listed]
    is_report = any(isinstance(value, dict) for value in report.values())
    if not is_report and report and report.keys() <= set(model.names):
        return [_json_answer(report, None, model)]
    if report.get("solution") is None:
        return []
    return [
        _json_answer(report["solution"], report.get("objectives", report.get("objective")), model)
    ]


def _json_integer(digits: str) -> int | str:
    """A long number stays text: converting it takes quadratic time, and it may be only a count."""
    return int(digits) if len(digits) < 100 else digits


def _json_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(normalize("NFC", key), value) is not value:
            raise InputError(f"{excerpt(key)} is given two values")
    return found


def _json_answer(values: Any, cost: Any, model: Model) -> Answer:
    costs = tuple(cost) if isinstance(cost, list) else () if cost is None else (cost,)
    if model.objective and model.objective.decimals:
        costs = tuple([_cost(str(c), model) if type(c) in (int, _Decimal) else c for c in costs])
    if not isinstance(values, dict) or any(type(each) is not int for each in costs):
        raise InputError("a solution maps names to values, and an objective is an integer")
    for name, value in values.items():
        if type(value) not in (int, str, type(None)):
            raise InputError(f"the value of {excerpt(name)} is neither an integer nor a symbol")
    given = {name: value for name, value in values.items() if value not in (None, "*")}
    symbols = {
        model.names[x]: value
        for x in model.symbolic
        if type(value := values.get(model.names[x])) is str and _is_meant(value, x, model)
    }
    words = {name: v for name, v in given.items() if name not in symbols}
    return Answer(
        {x: v if type(v) is int else _value(v) for x, v in words.items()} | symbols, costs
    )


def _is_meant(text: str, x: int, model: Model) -> bool:
    """Whether a string stands as it is for a value of a symbolic variable. `*` leaves it open."""
    is_ordinary = text != "*" and text.isprintable()
    return is_ordinary or any(model.symbols[value] == text for value in model.domains[x])


def _value(word: str) -> int | str:
    if syntax.is_integer(word):
        return syntax.integer(word)
    if not word.isprintable():
        raise InputError(f"{excerpt(word)} is neither an integer nor a symbol")
    return word


def _from_lines(lines: list[str], symbol_table: SymbolTable) -> list[Answer]:
    text = "\n".join(line[2:] if line[:2] in ("v ", "v\t") else "" for line in lines)
    if "<" in text:
        answers = list(_from_xml(text, symbol_table))
    else:  # the 2008 competition's form: every value, in order
        answers = [Answer(_paired(symbol_table.model.names, text.split()))] if text.strip() else []
    costs = [line.split()[1:2] for line in lines if line[:2] in ("o ", "o\t")]
    if len(answers) == 1 and not answers[0].costs and costs and costs[-1]:
        return [answers[0]._replace(costs=(_cost(costs[-1][0], symbol_table.model),))]
    return answers


def _from_literals(words: list[str], model: Model) -> list[Answer]:
    literals = list(map(syntax.integer, words[:-1] if words[-1:] == ["0"] else words))
    for literal in literals:
        if not 1 <= abs(literal) <= len(model.names):
            raise InputError(f"the formula has no variable {abs(literal)}")
    names = [model.names[abs(literal) - 1] for literal in literals]
    values = [str(int(literal > 0)) for literal in literals]
    return [Answer(_paired(names, values))] if words else []


def _from_xml(text: str, symbol_table: SymbolTable) -> Iterator[Answer]:
    document = Document(["<answer>", text, "</answer>"])
    root = document.root()
    for element in document.children(root):
        if element.tag != "instantiation":
            raise InputError(f"expected an <instantiation>, not <{element.tag}>", line=element.line)
        try:
            yield _instantiation(document.complete(element), symbol_table)
        except TdsolveError as error:
            error.line = error.line or element.line
            raise
    document.finish()


def _instantiation(element: XmlElement, symbol_table: SymbolTable) -> Answer:
    element.attributes.pop("type", None)
    cost = element.attributes.pop("cost", None)
    names, words = symbol_table.assignment(element)
    element.finish()
    return Answer(_paired(names, words), () if cost is None else _costs(cost, symbol_table.model))


def _costs(text: str, model: Model) -> tuple[int, ...]:
    return tuple([_cost(word, model) for word in text.split() or [text]])


def _cost(word: str, model: Model) -> int:
    """In units of the objective's last decimal."""
    if model.objective and model.objective.decimals:
        return in_units(word, model.objective.decimals, "a cost", exact=True)
    return syntax.integer(word)


def _paired(names: list[str], words: list[str]) -> dict[str, int | str]:
    if len(names) != len(words):
        raise InputError(f"there are {len(names)} variables and {len(words)} values")
    values: dict[str, int | str] = {}
    for name, word in zip(names, words, strict=True):
        value = _value(word)
        if word != "*" and values.setdefault(name, value) != value:
            raise InputError(f"{name} is given two values")
    return values
