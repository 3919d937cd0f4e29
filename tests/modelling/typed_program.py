"""What a type checker sees in a model. `make lint` runs mypy on this file."""

from typing import Any, assert_type

import numpy as np

import tdsolve
from tdsolve import Expression, ExpressionArray, Variable, VariableArray
from tdsolve import constraints as c

Vector = ExpressionArray[Expression]
Matrix = ExpressionArray[Vector]


def scalars(problem: tdsolve.Problem) -> None:
    y = assert_type(problem.variable("y", range(3)), Variable)
    assert_type(y + 1, Expression)
    assert_type(2 * y - y // 2 % 3, Expression)
    assert_type(y * np.int64(2), Expression)
    assert_type(y == 1, Expression)
    assert_type(y != "red", Expression)
    assert_type(1 <= y, Expression)
    assert_type((y < 1) | ~(y > 1) & True, Expression)
    assert_type(c.all_different([y, y]) == y, Expression)
    assert_type(c.maximum([y, 1]) >= 1, Expression)
    _ = y + 1.5  # type: ignore[call-overload]
    _ = (y + 1).name  # type: ignore[attr-defined]


def cells(problem: tdsolve.Problem, y: Variable) -> None:
    v = assert_type(problem.array("v", 3, range(3)), VariableArray[Variable])
    x, t = problem.array("x", (2, 3), range(3)), problem.array("t", (2, 2, 2), range(3))
    assert_type(v[0], Variable)
    assert_type(x[0][1], Variable)
    assert_type(x[0, 1], Variable)
    assert_type(t[0, 1, 1], Variable)
    assert_type(x.T[0][1], Variable)
    assert_type(v[1:], VariableArray[Variable])
    assert_type(x[:, 1], ExpressionArray[Variable])
    assert_type(x.flatten(), ExpressionArray[Variable])
    assert_type(v.flatten(), ExpressionArray[Variable])
    assert_type(v[y], Expression)
    assert_type(x[y, 1], Expression)
    assert_type(tdsolve.array([[1, 2], [3, 4]])[y][v[0]], Expression)
    assert_type(tdsolve.array([1, 2])[v], Vector)
    _ = x.nothing  # type: ignore[attr-defined]


def operators(problem: tdsolve.Problem, y: Variable, solution: tdsolve.ByVariable[int]) -> None:
    v, x = problem.array("v", 3, range(3)), problem.array("x", (2, 3), range(3))
    assert_type(v <= 2, Vector)
    assert_type(v == 2, Vector)
    assert_type(1 - v * [1, 2, 3], Vector)
    assert_type(-x + v != y, Matrix)
    assert_type(x * np.ones(3, int), ExpressionArray[Any])
    assert_type(y + v, ExpressionArray[Any])
    assert_type(x.sum(), Expression)
    assert_type(x.sum(axis=0), Vector)
    assert_type((x > 0).any(axis=1)[0], Expression)
    assert_type(x @ v, Vector)
    assert_type(solution[y + 1], int)
    assert_type(solution[v], list[int])
    assert_type(solution[x], list[list[int]])
    variables: list[Variable] = v
    problem.add(sum(variables) <= 2, c.all_different(v + x[0]))
    problem.minimize(sum(v))
