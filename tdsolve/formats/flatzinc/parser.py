"""Reads the items of a FlatZinc file, without knowing what its predicates mean."""

from __future__ import annotations

from math import prod
from typing import Any

from tdsolve._native.arrays import IntList, LongList
from tdsolve._native.deadline import Deadline
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.flatzinc.items import Annotation, ConstantArray, OutputItem, Shape, Slot
from tdsolve.formats.flatzinc.scanner import FlatZincScanner
from tdsolve.formats.limits import SizeBudget
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.model import count_cells

_MAX_NESTING = 100
_SET_ADVICE = "compile with `minizinc --solver tdsolve`, which turns sets into Booleans"


class DeclaredVariable:
    """A variable of the file. Its domain is None for `var int`."""

    def __init__(self, name: str, number: int, domain: Domain | None, is_boolean: bool) -> None:
        self.name, self.number, self.domain, self.is_boolean = name, number, domain, is_boolean
        self.is_introduced = False
        self.last_row = -1  # the last constraint that had it
        self.slot: Slot | None = None  # its slot there

    def restrict(self, domain: Domain | None) -> None:
        if domain is not None and domain is not self.domain:
            self.domain = domain if self.domain is None else self.domain & domain


class FlatZincParser:
    """After `parse`, its fields hold the file.

    Constraint r has the shape `shapes[shape_of[r]]`, and the distinct variables of `scopes` from
    `scope_start[r]` up to `scope_start[r + 1]`. A value is an int, a float, a Domain, a variable,
    a list or a ConstantArray; in an annotation, also a string or an Annotation.
    """

    def __init__(self, text: str, deadline: Deadline) -> None:
        self._scanner = FlatZincScanner(text, deadline)
        self._budget = SizeBudget(deadline)
        self._budget.credit(text)
        self._symbols: dict[str, Any] = {"true": 1, "false": 0}
        self._shape_numbers: dict[tuple[Any, ...], int] = {}
        self._ranges: dict[tuple[int, int], Domain] = {}
        self._slots: list[Slot] = []  # an integer and a Boolean one for each position
        self.variables: list[DeclaredVariable] = []
        self.outputs: list[OutputItem] = []
        self.shapes: list[Shape] = []
        self.shape_of, self.scopes = IntList(), IntList()
        self.scope_start, self.lines = LongList(), LongList()
        self.scope_start.push(0)
        self.constraint_names: dict[int, str] = {}
        self.goal = ""  # satisfy, minimize or maximize
        self.objective: DeclaredVariable | None = None
        self.solve_annotations: list[Annotation] = []

    def parse(self) -> None:
        scanner = self._scanner
        while not scanner.at_end():
            if scanner.take_word("constraint"):
                self._constraint()
            elif scanner.take_word("predicate"):
                scanner.skip_item()
            elif scanner.take_word("solve"):
                self._solve()
            else:
                self._declaration()
            scanner.expect(";")
        if not self.goal:
            raise scanner.unexpected("a solve item")

    # Values

    def _value(self, in_annotation: bool, depth: int) -> Any:
        scanner = self._scanner
        if scanner.at_number():
            return self._number_or_range()
        if scanner.take("["):
            return self._values("]", in_annotation, depth)
        if scanner.take("{"):
            members = self._values("}", in_annotation, depth)
            if set(map(type, members)) - {int}:
                raise UnsupportedError("a set of anything but integers", line=scanner.line)
            return Domain.of(members)
        if in_annotation and scanner.peek() == '"':
            return scanner.string()
        name = scanner.word("a value")
        if in_annotation and scanner.take("("):
            return Annotation(name, self._values(")", True, depth))
        value = self._symbols.get(name)
        if value is None:
            if in_annotation:
                return Annotation(name, [])
            raise scanner.error(f"{name:.50} is not declared")
        if scanner.take("["):
            return self._cell(name, value)
        if type(value) is list:
            self._budget.spend(len(value))
        return value

    def _values(self, closing: str, in_annotation: bool, depth: int) -> list[Any]:
        if depth > _MAX_NESTING:
            raise self._scanner.error(f"brackets are nested more than {_MAX_NESTING} deep")
        values = []
        while not self._scanner.take(closing):
            values.append(self._value(in_annotation, depth + 1))
            if not self._scanner.take(",") and self._scanner.peek() != closing:
                raise self._scanner.unexpected(f"',' or '{closing}'")
        return values

    def _number_or_range(self) -> Any:
        low = self._scanner.number()
        if not self._scanner.take_twice("."):
            return low
        high = self._scanner.number()
        if type(low) is not int or type(high) is not int:
            return float(low)  # any float is refused where it is used
        domain = self._ranges.get((low, high))
        if domain is None:
            domain = self._ranges[low, high] = Domain.between(low, high)
        return domain

    def _cell(self, name: str, array: Any) -> Any:
        index, items = self._scanner.number(), items_of(array)
        self._scanner.expect("]")
        if items is None or type(index) is not int or not 1 <= index <= len(items):
            raise self._scanner.error(f"{name:.50} has no cell {index}")
        return items[index - 1]

    def _annotations(self) -> list[Annotation]:
        found = []
        while self._scanner.take_twice(":"):
            if self._scanner.take_word("is_defined_var"):  # common, and of no use here
                continue
            annotation = self._value(True, 0)
            if type(annotation) is Annotation:
                found.append(annotation)
        return found

    # Declarations

    def _declaration(self) -> int:
        scanner, length = self._scanner, -1
        if scanner.take_word("array"):
            length = self._array_length()
        is_variable, is_set = scanner.take_word("var"), scanner.take_word("set")
        if is_set:
            self._keyword("of")
        kind = self._type()
        scanner.expect(":")
        name = scanner.word("a name")
        if name in self._symbols:
            raise scanner.error(f"{name:.50} is declared twice")
        if is_variable and is_set:
            raise UnsupportedError(f"the set variable {name:.50}: {_SET_ADVICE}", line=scanner.line)
        if is_variable and type(kind) is float:
            raise UnsupportedError(f"the float variable {name:.50}", line=scanner.line)
        annotations = self._annotations()
        value = self._value(False, 0) if scanner.take("=") else None
        if value is None and not is_variable:
            raise scanner.error(f"the parameter {name:.50} has no value")
        if length >= 0:
            self._array(name, length, kind if is_variable else False, value, annotations)
        elif is_variable:
            self._symbols[name] = self._variable(name, kind, value, annotations)
        elif type(value) in (int, float, Domain):
            self._symbols[name] = value
        else:
            raise scanner.error(f"the parameter {name:.50} needs a number or a set")
        return 0

    def _keyword(self, keyword: str) -> int:
        if not self._scanner.take_word(keyword):
            raise self._scanner.unexpected(f"'{keyword}'")
        return 0

    def _array_length(self) -> int:
        self._scanner.expect("[")
        indexes = self._value(False, 0)
        if type(indexes) is not Domain or indexes != Domain.between(1, indexes.size):
            raise self._scanner.error("an array's indexes must be a range from 1")
        self._scanner.expect("]")
        self._keyword("of")
        return indexes.size

    def _type(self) -> Any:
        """A Domain, which is BOOLEAN itself only for `bool`; None for `int`; or some float."""
        scanner = self._scanner
        if scanner.take_word("bool"):
            return BOOLEAN
        if scanner.take_word("int"):
            return None
        if scanner.take_word("float"):
            return 0.0
        if not scanner.at_number() and scanner.peek() != "{":
            raise scanner.unexpected("a type, a constraint or a solve item")
        kind = self._value(False, 0)
        if type(kind) is int:
            raise scanner.unexpected("'..'")
        return kind

    def _new_variable(self, name: str, domain: Domain | None, is_boolean: bool) -> DeclaredVariable:
        if len(self.variables) % 1024 == 0:
            count_cells((1,), len(self.variables))
        variable = DeclaredVariable(name, len(self.variables), domain, is_boolean)
        self.variables.append(variable)
        return variable

    def _as_variable(self, name: str, kind: Domain | None, value: Any) -> DeclaredVariable:
        """The variable of that type that has this value, or for None any value."""
        if value is None:
            return self._new_variable(name, kind, kind is BOOLEAN)
        if type(value) is int:
            variable = self._new_variable(name, Domain.between(value, value), kind is BOOLEAN)
            variable.is_introduced = True
        elif type(value) is DeclaredVariable and (value.is_boolean or kind is not BOOLEAN):
            variable = value
        else:
            raise self._scanner.error(f"the value of {name:.50} does not have its type")
        variable.restrict(kind)
        return variable

    def _variable(
        self, name: str, kind: Domain | None, value: Any, annotations: list[Annotation]
    ) -> DeclaredVariable:
        variable, is_introduced = self._as_variable(name, kind, value), False
        for annotation in annotations:
            is_introduced |= annotation[0] == "var_is_introduced"
            if annotation[0] == "output_var" and not self._is_output(name):
                self.outputs.append(OutputItem(name, (), [variable.number], kind is BOOLEAN))
        variable.is_introduced = is_introduced and (value is None or variable.is_introduced)
        return variable

    def _is_output(self, name: str) -> bool:
        return bool(self.outputs) and self.outputs[len(self.outputs) - 1].name == name

    def _array(
        self, name: str, length: int, kind: Any, value: Any, annotations: list[Annotation]
    ) -> int:
        """`kind` is False for an array of parameters."""
        if value is None:
            count_cells((max(length, 1),), len(self.variables))
            value = [self._as_variable(f"{name}_{i + 1}", kind, None) for i in range(length)]
        items = items_of(value)
        if items is None or len(items) != length:
            raise self._scanner.error(f"the array {name:.50} needs {length} items")
        types = set(map(type, items))
        if types - ({int, float, Domain} if kind is False else {int, DeclaredVariable}):
            raise self._scanner.error(f"an item of {name:.50} does not have its type")
        for item in items if kind else ():
            if type(item) is not int or item not in kind:
                self._as_variable(name, kind, item)
        self._symbols[name] = items if DeclaredVariable in types else ConstantArray(items)
        for annotation in annotations:
            if annotation.name == "output_array" and not self._is_output(name):
                self._output_array(name, kind or None, items, annotation)
        return 0

    def _output_array(
        self, name: str, kind: Domain | None, items: list[Any], annotation: Annotation
    ) -> int:
        sets = (annotation.arguments and items_of(annotation.arguments[0])) or [None]
        if set(map(type, sets)) != {Domain} or max([len(each.ranges) for each in sets]) > 1:
            raise self._scanner.error("output_array needs a list of ranges")
        if prod([each.size for each in sets]) != len(items):
            raise self._scanner.error(f"output_array does not fit the length of {name:.50}")
        ranges = [range(each.low, each.high + 1) if each else range(1, 1) for each in sets]
        cells = [self._as_variable(name, kind, item).number for item in items]
        self.outputs.append(OutputItem(name, tuple(ranges), cells, kind is BOOLEAN))
        return 0

    # Constraints and the solve item

    def _constraint(self) -> int:
        scanner = self._scanner
        self.lines.push(scanner.line)
        predicate = scanner.word("a predicate")
        scanner.expect("(")
        key = predicate, self._with_slots(self._values(")", False, 0))
        number = self._shape_numbers.get(key)
        if number is None:
            number = self._shape_numbers[key] = len(self.shapes)
            self.shapes.append(Shape(predicate, key[1]))
        for annotation in self._annotations():
            if annotation[0] == "mzn_constraint_name" and annotation[1]:
                self.constraint_names[self.shape_of.size] = str(annotation[1][0])
        self.shape_of.push(number)
        return self.scope_start.push(self.scopes.size)

    def _with_slots(self, values: list[Any]) -> tuple[Any, ...]:
        """The values with slots for their variables, which join the scope of the last row."""
        shaped = []
        for value in values:
            if type(value) is DeclaredVariable:
                value = self._slot_of(value)
            elif type(value) is list:
                value = self._with_slots(value)
            elif type(value) is float:  # in a key, it would pass for the integer that it equals
                value = float
            shaped.append(value)
        return tuple(shaped)

    def _slot_of(self, variable: DeclaredVariable) -> Slot | None:
        row = self.shape_of.size
        if variable.last_row != row:
            position = self.scopes.size - self.scope_start.at[row]
            if len(self._slots) <= 2 * position:
                self._slots += [Slot(position, False), Slot(position, True)]
            variable.last_row, variable.slot = row, self._slots[2 * position + variable.is_boolean]
            self.scopes.push(variable.number)
        return variable.slot

    def _solve(self) -> int:
        scanner = self._scanner
        if self.goal:
            raise scanner.error("there is a second solve item")
        self.solve_annotations = self._annotations()
        self.goal = scanner.word("satisfy, minimize or maximize")
        if self.goal in ("minimize", "maximize"):
            value = self._value(False, 0)
            if type(value) is float:
                raise UnsupportedError("a float objective", line=scanner.line)
            if type(value) not in (int, DeclaredVariable):
                raise InputError("the objective must be a variable", line=scanner.line)
            self.objective = self._as_variable("objective", None, value)
        elif self.goal != "satisfy":
            raise scanner.error(f"expected satisfy, minimize or maximize, not {self.goal[:40]!r}")
        return 0


def items_of(value: Any) -> list[Any] | None:
    """The items of an array, or None for another value."""
    if type(value) is ConstantArray:
        return value.items
    return value if type(value) is list else None
