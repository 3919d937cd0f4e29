"""Linear forms over the columns of a relaxation, in Python's exact integers."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple, TypeAlias

# The coefficient of each column, and the constant under the key CONSTANT. Forms are shared, so
# none is changed once it is made.
Form: TypeAlias = dict[int, int]
CONSTANT = -1
UNIT: Form = {CONSTANT: 1}


class ProgramColumn(NamedTuple):
    """An integer in `0..span`: `variable - value`, or if an indicator, whether `variable = value`.

    An auxiliary column has the variable -1.
    """

    variable: int
    value: int
    span: int
    is_indicator: bool = False


class RowUse(Enum):
    """When a row enters the simplex."""

    FIRST = "at the start"
    LAZY = "when it is violated"
    BIG_M = "the same, but only if the rows of this kind raise the bound at the root"


class ProgramRow(NamedTuple):
    """`form <= 0`, or `form = 0`."""

    form: Form
    is_equation: bool
    use: RowUse


def weighted_sum(parts: Iterable[tuple[int, Form]]) -> Form:
    result: Form = {}
    for weight, form in parts:
        for column, coefficient in form.items():
            result[column] = result.get(column, 0) + weight * coefficient
    return {column: coefficient for column, coefficient in result.items() if coefficient}


def plain_sum(forms: Iterable[Form]) -> Form:
    return weighted_sum([(1, form) for form in forms])


def constant(value: int) -> Form:
    return {CONSTANT: value} if value else {}


def minus(first: Form, second: Form) -> Form:
    return weighted_sum(((1, first), (-1, second)))


def negation(truth: Form) -> Form:
    return minus(UNIT, truth)
