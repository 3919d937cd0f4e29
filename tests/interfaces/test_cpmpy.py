"""tdsolve as a solver of CPMpy."""

from itertools import combinations

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus
from cpmpy_models import check

from tdsolve.cpmpy import CPM_tdsolve


def test_random_models_against_cpmpy_s_own_evaluation():
    assert len({check(seed) for seed in range(40)}) > 10


def test_it_is_listed_last():
    assert cp.SolverLookup.base_solvers()[-1] == ("tdsolve", CPM_tdsolve)


def test_global_constraints_stay_whole():
    x, b = cp.intvar(0, 4, shape=5), cp.boolvar()
    model = cp.Model(
        cp.Circuit(x), b.implies(cp.NoOverlap(x, [1] * 5)), cp.max(x) == cp.Count(x, 1)
    )
    kinds = {each.kind for each in CPM_tdsolve(model).native_model._model.constraints}
    assert kinds >= {"circuit", "ifThen", "maximum"}


def test_assumptions_and_cores():
    x, (a, b, c, d) = cp.intvar(0, 9), cp.boolvar(shape=4)
    rules = a.implies(x > 5), b.implies(x != 7), (~c).implies(x < 3)
    solver = CPM_tdsolve(cp.Model(rules))
    assert not solver.solve(assumptions=[b, a, d, ~c]) and x.value() is None
    assert repr(solver.get_core()) == repr([a, ~c])
    assert not solver.solve(assumptions=[a, d, ~d]) and repr(solver.get_core()) == repr([d, ~d])
    assert solver.solve(assumptions=[a, b]) and x.value() in (6, 8, 9) and a.value() is True
    assert solver.solveAll(assumptions=[a, b, d]) == 3
    with pytest.raises(AssertionError, match="unsatisfiable"):
        solver.get_core()
    soft = [x > 5, x != 7, x < 8, x != 2, x != 6]
    assert sorted(map(repr, mus(soft, solver="tdsolve"))) == sorted(map(repr, soft[:3] + soft[4:]))


def test_hints_and_displays():
    x, seen = cp.intvar(0, 9, shape=3), []
    solver = CPM_tdsolve(cp.Model(cp.AllDifferent(x), minimize=cp.sum(x)))
    solver.solution_hint(x, [7, 2, 5])
    assert solver.solve(display=lambda: seen.append(x.value().tolist()), seed=1)
    assert seen[0] == [7, 2, 5] and sum(seen[-1]) == solver.objective_value() == 3
    assert solver.solveAll() == 6 and solver.status().exitstatus == ExitStatus.OPTIMAL
    assert solver.solveAll(solution_limit=4) == 4 and sum(x.value()) == 3
    assert solver.status().exitstatus == ExitStatus.FEASIBLE


def test_time_limits():
    x = cp.intvar(1, 29, shape=30)
    pigeons = cp.Model([a + 0 * b != b for a, b in combinations(x, 2)])
    solver = CPM_tdsolve(pigeons)
    assert not solver.solve(time_limit=1e-6) and solver.status().exitstatus == ExitStatus.UNKNOWN
    assert not solver.solveAll(time_limit=1e-6) and solver.status().exitstatus == ExitStatus.UNKNOWN
    with pytest.raises(ValueError, match="time limit"):
        solver.solve(time_limit=-1)


def test_solutions_are_counted_without_a_list():
    x = cp.intvar(1, 3, shape=60)
    assert cp.Model(x[:-1] != x[1:]).solveAll(solver="tdsolve") == 3 * 2**59
    assert all(x[:-1].value() != x[1:].value())


def test_a_deep_expression_a_direct_constraint_and_a_float():
    x, y = cp.intvar(0, 3, shape=2)
    deep = x
    for _ in range(110):
        deep = abs(deep - 1)
    direct = cp.DirectConstraint("all_different", ([x, y],))
    assert cp.Model(deep == 1, direct).solveAll(solver="tdsolve") == 6
    with pytest.raises(NotSupportedError, match="only integers"):
        CPM_tdsolve().minimize(cp.FloatSum([0.5], [x]))
