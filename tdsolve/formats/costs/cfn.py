"""Reads the `.cfn` format of toulbar2: named variables and values, and decimal costs.

It is JSON with liberties: quotes, commas, colons and the names of fields are optional, either
kind of bracket will do, and `#` starts a comment line. The fields come in a fixed order.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Sequence
from math import prod

from tdsolve._native.deadline import Deadline
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.decimals import MAX_DECIMALS, in_units
from tdsolve.model.bounds import MAX_VALUE
from tdsolve.model.constraints.generic import Intension
from tdsolve.model.cost_function import CostFunction, forbidding_beyond_limit
from tdsolve.model.cost_table import FORBIDDEN, CostTable
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model, count_cells
from tdsolve.model.objective import Objective

_TOKEN = re.compile(r'(?:[\s,:]++|#.*+)*+(?:([][{}])|"([^"\n]*+)"|([^][{}\s,:"]++)|(")|\Z)')
_PLAIN_LIST = re.compile(r"([^][{}#]*+)[]}]")
_SEPARATORS = str.maketrans(',:"', "   ")
_NAME = re.compile(r"[^][{}\s<>&*\d.+-][^][{}\s<>&]*")
_BOUND = re.compile(r"([<>])\s*([-+]?(?=\.?[0-9])[0-9]*(?:\.([0-9]*))?)")
_OPEN, _CLOSE, _END = " [", " ]", " $"  # tokens that no word can equal, once it is stripped


def read_cfn(text: str, deadline: Deadline) -> Model:
    """The model. Named values are symbols, and other values count from 0."""
    tokens = _CfnTokens(text, deadline)
    try:
        return _CfnReader(tokens, deadline).model()
    except InputError as error:
        error.line = error.line or tokens.line(tokens.position())
        raise


class _CfnTokens:
    """A cursor in the text. `next` is the token that has not been taken yet."""

    def __init__(self, text: str, deadline: Deadline) -> None:
        self._text, self._deadline = text, deadline
        self._at = self._start = self._taken_at = 0  # after `next`, before it, and before the last
        self.next = ""
        self.take()

    def position(self) -> int:
        """That of the last token taken."""
        return self._taken_at

    def line(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1

    def take(self) -> str:
        taken, found = self.next, _TOKEN.match(self._text, self._at)
        assert found is not None
        self._deadline.spend(150)
        self._taken_at, self._start, self._at = self._start, found.end() - 1, found.end()
        if found[1]:
            self.next = _OPEN if found[1] in "[{" else _CLOSE
        else:
            self.next = found[found.lastindex].strip() if found.lastindex else _END
        return taken

    def skip(self, token: str) -> bool:
        """Takes the next token if it is this one."""
        if found := self.next == token:
            self.take()
        return found

    def word(self, what: str) -> str:
        word = self.take()
        if word in (_OPEN, _CLOSE, _END, '"'):
            raise _unexpected(what, word)
        return word

    def expect(self, token: str, what: str) -> None:
        if (found := self.take()) != token:
            raise _unexpected(what, found)

    def items(self, what: str) -> Iterator[None]:
        """Enters a pair of brackets, and pauses for the caller to take each item within them."""
        self.expect(_OPEN, what)
        while not self.skip(_CLOSE):
            yield

    def words(self, what: str) -> list[str]:
        """A list of words. Most of a file is such lists, so they are split in one go."""
        plain = self.next == _OPEN and _PLAIN_LIST.match(self._text, self._at)
        if not plain:
            return [self.word(what) for _ in self.items(what)]
        self._deadline.spend(10 * len(plain[1]))
        self._at = plain.end()
        self.take()
        return plain[1].translate(_SEPARATORS).split()


def _unexpected(what: str, token: str) -> InputError:
    named = {_OPEN: "an opening bracket", _CLOSE: "a closing bracket", _END: "the end of the file"}
    return InputError(f"expected {what}, not {named.get(token, repr(token[:40]))}")


class _CostOfWord(dict[str, int]):
    """The cost that each word stands for, in units of the file's last decimal."""

    def __init__(self, decimals: int, maximize: bool) -> None:
        self._decimals, self._sign = decimals, -1 if maximize else 1

    def __missing__(self, word: str) -> int:
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            cost = FORBIDDEN * (-1 if word[0] == "-" else 1 if word[0] == "+" else self._sign)
        else:
            cost = in_units(word, self._decimals, "a cost")
        if self._sign * cost > 2 * MAX_VALUE:  # no other costs can make up for it
            cost = FORBIDDEN
        elif abs(cost) > MAX_VALUE:
            raise InputError(f"the cost {word[:40]} could pass 64 bits at the file's precision")
        self[word] = cost
        return cost


class _CfnReader:
    """Builds the model. It reads a table on the positions of the values, and then relabels it."""

    def __init__(self, tokens: _CfnTokens, deadline: Deadline) -> None:
        self._tokens, self._deadline = tokens, deadline
        self._model = Model()
        self._numbers: dict[str, int] = {}  # of the variables
        self._symbols: dict[str, int] = {}
        self._positions: list[dict[str, int]] = []  # of each variable's named values
        self._values: list[tuple[int, ...] | None] = []  # None where they are their positions
        self._costs = _CostOfWord(0, False)
        self._functions: list[CostFunction] = []
        self._constant = 0
        self._tables: dict[object, CostTable] = {}

    def model(self) -> Model:
        tokens = self._tokens
        tokens.expect(_OPEN, "an opening bracket")
        maximize, limit, decimals = self._problem()
        self._costs = _CostOfWord(decimals, maximize)
        tokens.skip("variables")
        for _ in tokens.items("the variables"):
            self._variable()
        self._model.symbols = list(self._symbols)
        self._model.spellings = {symbol: symbol for symbol in self._symbols}
        tokens.skip("functions")
        self._read_functions()
        tokens.skip(_CLOSE)  # toulbar2 never reads this far, and real files lack it
        tokens.expect(_END, "the end of the file")
        objective = Objective.of_functions(
            self._functions, self._constant, limit, decimals, maximize
        )
        self._model.set_objective(forbidding_beyond_limit(objective, self._deadline))
        return self._model

    def _problem(self) -> tuple[bool, int, int]:
        """Whether to maximise, the bound, and its number of decimals."""
        tokens = self._tokens
        tokens.skip("problem")
        tokens.expect(_OPEN, "the problem's name and bound")
        tokens.skip("name")
        if not _BOUND.fullmatch(tokens.next) and tokens.next != "mustbe":
            tokens.word("the problem's name")
        tokens.skip("mustbe")
        if not (bound := _BOUND.fullmatch(word := tokens.take())):
            raise _unexpected('a bound such as "<100.0"', word)
        decimals = len(bound[3] or "")
        if decimals > MAX_DECIMALS:
            raise InputError(f"the bound has more than {MAX_DECIMALS} decimals")
        tokens.expect(_CLOSE, "a closing bracket")
        return bound[1] == ">", in_units(bound[2], decimals, "a bound"), decimals

    def _variable(self) -> None:
        tokens, number = self._tokens, len(self._model.names)
        count_cells((), number)
        is_named = tokens.next != _OPEN and _integer(tokens.next) is None
        name = _checked_name(tokens.word("a variable"), "variable") if is_named else f"x{number}"
        if self._numbers.setdefault(name, number) != number:
            raise InputError(f"the variable {name[:40]} is declared twice")
        is_listed = tokens.next == _OPEN
        words = tokens.words("a value") if is_listed else []
        positions = {_checked_name(word, "value"): i for i, word in enumerate(words)}
        if len(positions) < len(words):
            raise InputError(f"the variable {name[:40]} has a value twice")
        values = tuple([self._symbols.setdefault(word, len(self._symbols)) for word in words])
        if is_listed:
            domain = Domain.of(values)
            self._model.symbolic.add(number)
        elif (size := _integer(word := tokens.take())) is None:
            raise _unexpected("a domain size or a list of values", word)
        else:
            domain = Domain.between(0, abs(size) - 1)  # a negative size asks for an interval
        self._positions.append(positions)
        self._values.append(None if values == tuple(range(len(values))) else values)
        self._model.add_variable(name, domain)

    def _read_functions(self) -> None:
        tokens = self._tokens
        named: dict[str, tuple[list[int], CostTable]] = {}
        borrowers: list[tuple[list[int], str, int]] = []  # each with its lender, and its line
        for _ in tokens.items("the functions"):
            name = "" if tokens.next == _OPEN else tokens.word("a function")
            tokens.expect(_OPEN, "a function")
            tokens.skip("scope")
            scope = list(map(self._number_of, tokens.words("a scope")))
            table = self._table(scope)
            tokens.expect(_CLOSE, "a closing bracket")
            if isinstance(table, str):
                borrowers.append((scope, table, tokens.position()))
            else:
                named.setdefault(name, (scope, table))
                self._add(scope, table)
        for scope, lender, position in borrowers:
            if not lender or lender not in named:
                raise InputError(
                    f"no function {lender[:40]} has a table", line=tokens.line(position)
                )
            if self._sizes(scope) != self._sizes(named[lender][0]):
                cause = f"the function {lender[:40]} has domains of other sizes"
                raise InputError(cause, line=tokens.line(position))
            self._add(scope, named[lender][1])

    def _number_of(self, word: str) -> int:
        number = self._numbers.get(word, _integer(word))
        if number is None or not 0 <= number < len(self._numbers):
            raise InputError(f"unknown variable {word[:40]}")
        return number

    def _sizes(self, scope: list[int]) -> list[int]:
        return [self._model.domains[x].size for x in scope]

    def _table(self, scope: list[int]) -> CostTable | str:
        """The table on positions, or the name of the function that has it."""
        tokens, default = self._tokens, None
        if tokens.skip("defaultcost") or re.match(r"[-+.0-9]", tokens.next):
            default = self._costs[tokens.word("a default cost")]
        is_global, has_costs = tokens.skip("type"), tokens.skip("costs")
        if tokens.next != _OPEN:
            word = tokens.word("the costs")
            if is_global or (not has_costs and tokens.next != _CLOSE):
                raise UnsupportedError(f"global cost function {word[:40]}")
            if default is not None:
                raise InputError("a function with a shared table cannot have its own default cost")
            return word
        words, sizes = tokens.words("the costs"), self._sizes(scope)
        if default is not None:
            return self._sparse(scope, words, default)
        if len(words) != prod(sizes):
            raise InputError(f"expected a cost for each tuple of the scope, not {len(words)} costs")
        costs = list(map(self._costs.__getitem__, words))
        domains = (
            [Domain.between(0, size - 1) for size in sizes] if costs else [Domain()] * len(sizes)
        )
        return CostTable.of_dense(domains, costs, self._deadline)

    def _sparse(self, scope: list[int], words: list[str], default: int) -> CostTable:
        width = len(scope) + 1
        if len(words) % width:
            raise InputError(f"expected {len(scope)} value(s) and a cost for each tuple")
        columns = []
        for column, x in enumerate(scope):
            positions = {
                word: self._position(x, word) for word in dict.fromkeys(words[column::width])
            }
            columns.append(array("q", map(positions.__getitem__, words[column::width])))
        columns.append(array("q", map(self._costs.__getitem__, words[width - 1 :: width])))
        return CostTable.of_columns(columns, default, self._deadline)

    def _position(self, x: int, word: str) -> int:
        position = self._positions[x].get(word, _integer(word))
        if position is None or not 0 <= position < self._model.domains[x].size:
            raise InputError(f"{self._model.names[x][:40]} has no value {word[:40]}")
        return position

    def _add(self, scope: list[int], table: CostTable) -> None:
        if not scope and table.cost_on((), ()) != FORBIDDEN:
            self._constant += table.cost_on((), ())
        elif not scope:
            self._model.add(Intension(0))
        else:
            labels = [self._values[x] for x in scope]
            key = table, *labels
            if key not in self._tables:
                self._tables[key] = self._relabelled(table, labels) if any(labels) else table
            self._functions.append(CostFunction.on(scope, self._tables[key]))

    def _relabelled(self, table: CostTable, labels: Sequence[tuple[int, ...] | None]) -> CostTable:
        columns = [table.column(position) for position in range(table.arity + 1)]
        for position, values in enumerate(labels):
            if values:
                columns[position] = memoryview(
                    array("q", map(values.__getitem__, columns[position]))
                )
        return CostTable.of_columns(columns, table.default, self._deadline)


def _integer(word: str) -> int | None:
    return int(word) if re.fullmatch(r"[-+]?[0-9]{1,18}", word) else None


def _checked_name(word: str, kind: str) -> str:
    if not _NAME.fullmatch(word) or not word.isprintable():
        raise InputError(
            f"{word[:40]!r} cannot name a {kind}: it must not start as a number does, "
            "or hold a space, a bracket, < > or &"
        )
    return word
