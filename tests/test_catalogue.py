"""Each class of constraints has one complete entry in the catalogue, which loads lazily."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest
from random_models import MAKERS

from tdsolve._catalogue import CATALOGUE, PACKAGES, Column
from tdsolve.model.constraint import Constraint

ROOT = Path(__file__).parent.parent
# Read and written by `templates` and `output`, or written as a table.
WITHOUT_WRITER = {"Intension", "Extension", "MetaConstraint", "Predicate", "PlugIn"}


def concrete_classes(base):
    """Those of the package that have a `kind`. The others are bases."""
    for cls in base.__subclasses__():
        if hasattr(cls, "kind") and cls.__module__.startswith("tdsolve."):
            yield f"{cls.__module__.removeprefix('tdsolve.')}.{cls.__name__}"
        yield from concrete_classes(cls)


def test_every_constraint_class_has_an_entry():
    for file in (ROOT / "tdsolve").rglob("*.py"):
        if file.stem != "__main__" and "Constraint)" in file.read_text("utf-8"):
            import_module(".".join(file.relative_to(ROOT).with_suffix("").parts))
    assert set(concrete_classes(Constraint)) == set(CATALOGUE)
    assert len({path.rpartition(".")[2] for path in CATALOGUE}) == len(CATALOGUE)


@pytest.mark.parametrize("field", PACKAGES)
def test_every_function_loads(field):
    column = Column(field)
    assert column.places and all(callable(column[name]) for name in column.places)


@pytest.mark.parametrize("path", CATALOGUE)
def test_an_entry_is_complete(path):
    entry, cls = CATALOGUE[path], resolve_name(f"tdsolve.{path}")
    assert entry.rule or entry.propagator
    assert entry.propagator or not (entry.encoding or entry.density or entry.measure)
    assert bool(entry.tag) == bool(entry.reader)
    if entry.tag:
        assert entry.tag == cls.kind
        assert {other.reader for other in CATALOGUE.values() if other.tag == entry.tag} == {
            entry.reader
        }
    if entry.rule and path.startswith("model.constraints."):
        assert cls in MAKERS
        assert entry.writer or cls.__name__ in WITHOUT_WRITER


def test_a_run_loads_only_the_constraints_that_it_uses():
    code = """
import sys, tdsolve
problem = tdsolve.Problem()
problem.add(tdsolve.constraints.all_different(problem.array("x", 5, range(5))))
assert tdsolve.solve(problem, method="mac").solution
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "tdsolve.consistency.propagators.all_different.regin" in loaded
    unused = ("propagators.scheduling", "propagators.graphs", "globals.scheduling", "sat.encodings")
    assert not [name for name in loaded if any(part in name for part in unused)]
