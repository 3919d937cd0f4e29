"""Programs are written against these names. A release may add to them, and never take one away."""

import inspect
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import tdsolve
from tdsolve.api.explain import Member
from tdsolve.api.solve import SolveSettings

PINNED = Path(__file__).with_name("public_api.txt")
MADE_BY_USERS = ("ContractionOptimizer", "Problem", "Propagator", "TreeDecomposition")


def _signature(function):
    signature = inspect.signature(function)
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    return str(inspect.Signature(bare))


def _is_public(name):
    return not name.startswith("_") or name in ("__getitem__", "__contains__", "__len__")


def _class_lines(name, cls):
    bases = [base.__name__ for base in cls.__bases__ if issubclass(base, Exception)]
    made = _signature(cls) if cls.__name__ in MADE_BY_USERS else ""
    yield " < ".join([name + made, *bases])
    if is_dataclass(cls):
        yield from (f"{name}.{field.name}" for field in fields(cls))
    for member, value in inspect.getmembers(cls) if not bases else ():
        if _is_public(member):
            called = inspect.isfunction(value) and not member.startswith("_")
            if issubclass(cls, dict) and member != "get":  # these keep the signatures of dict
                called = False
            yield f"{name}.{member}{_signature(value) if called else ''}"


def interface():
    for module in tdsolve, tdsolve.constraints, tdsolve.decomp:
        for short in sorted(module.__all__):
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            if inspect.isclass(value):
                yield from _class_lines(name, value)
            elif callable(value):
                yield name + _signature(value)
            else:
                yield name if inspect.ismodule(value) else f"{name} = {' '.join(value)}"
    yield from (f"**settings: {name}" for name in SolveSettings.__annotations__)
    yield from (f"tdsolve.Explanation.constraints[].{field.name}" for field in fields(Member))


def test_the_names_and_their_arguments():
    present, pinned = list(interface()), PINNED.read_text().splitlines()
    assert present == [line for line in pinned if line in present]
    for line in set(pinned) - set(present):  # a signature that has since been extended
        name, _, arguments = line.partition("(")
        later = [each for each in present if each.startswith(name + "(")]
        assert later and _extends(later[0].partition("(")[2], arguments), line


def _extends(later, earlier):
    """Whether every call of the earlier arguments binds to the later ones in the same way."""
    new, old = (inspect.signature(eval(f"lambda {a[:-1]}: 0")).parameters for a in (later, earlier))
    by_position = [name for name, p in old.items() if p.kind < p.KEYWORD_ONLY]
    return (
        list(new)[: len(by_position)] == by_position
        and all(name in new and new[name].kind == p.kind for name, p in old.items())
        and all(p.default in (p.empty, new[name].default) for name, p in old.items())
        and all(p.default is not p.empty for name, p in new.items() if name not in old)
    )


def test_the_attributes_that_only_instances_have():
    import networkx

    problem = tdsolve.Problem()
    tree = problem.spanning_tree("e", networkx.path_graph(2))
    assert isinstance(tree, tdsolve.Subgraph) and tree.edges[0, 1].name == "e[0]"
    statistics = {"nodes", "backtracks", "goods", "nogoods", "width", "method", "seconds"}
    assert statistics <= tdsolve.solve(problem).statistics.keys()
    with pytest.raises(tdsolve.InputError) as caught:
        tdsolve.load("no such file")
    assert (caught.value.file, caught.value.line) == ("no such file", None)
    assert caught.value.cause in str(caught.value)
    assert tdsolve.__version__[0].isdigit()


@pytest.mark.parametrize("call", ["solve", "count", "marginals", "closure", "explain", "sample"])
def test_a_path_is_not_taken_for_a_problem(call):
    with pytest.raises(tdsolve.InputError, match=r"see tdsolve\.load"):
        getattr(tdsolve, call)("figure1.xml")


def test_a_problem_follows_a_decomposition_of_its_hyperedges():
    problem = tdsolve.Problem()
    x = problem.array("x", 6, range(3))
    problem.add(x[i] != x[(i + 1) % 5] for i in range(5))
    problem.minimize(sum(x))
    tree = tdsolve.decomp.decompose(problem.hyperedges(), "exact")
    assert tree.width == 2 and tree.to_td().count("s td 4 3 6") == 1
    assert tdsolve.count(problem, decomposition=tree) == (2**5 - 2) * 3
