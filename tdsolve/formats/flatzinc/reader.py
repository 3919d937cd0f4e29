"""Makes a model of a FlatZinc file."""

from __future__ import annotations

import re
from typing import Any

from tdsolve._arguments import warn
from tdsolve._native.arrays import IntList
from tdsolve._native.deadline import Deadline
from tdsolve._native.union_find import UnionFind
from tdsolve.errors import InputError, UnsupportedError
from tdsolve.formats.file_kinds import MINIZINC
from tdsolve.formats.flatzinc.builtins import EQUALITIES
from tdsolve.formats.flatzinc.determined import DeterminedVariables
from tdsolve.formats.flatzinc.items import OutputItem, Shape, Slot
from tdsolve.formats.flatzinc.parser import FlatZincParser
from tdsolve.formats.flatzinc.predicates import constraints_of
from tdsolve.formats.flatzinc.search import SearchReader
from tdsolve.model.annotations import Annotations
from tdsolve.model.bounds import bounds_of
from tdsolve.model.constraint import Constraint
from tdsolve.model.constraint_list import ConstraintList
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.model.flat import Linear
from tdsolve.model.model import Array, Model
from tdsolve.model.objective import Objective
from tdsolve.model.terms import Var

_MAX_NAMED = 30  # unsupported predicates in one message
_WITH_BITS = [Domain.between(-pow(2, bits), pow(2, bits)) for bits in list(range(64))]
_CONJUNCTION = Shape("bool_and", tuple([Slot(position, True) for position in range(3)]))


def parse_flatzinc(text: str, deadline: Deadline) -> Model:
    """The model, with a projection if introduced variables could multiply its count."""
    model = FlatZincReader(text, deadline).read()
    project_out_introduced(model, deadline)
    return model


def project_out_introduced(model: Model, deadline: Deadline) -> None:
    assert model.annotations is not None
    if model.annotations.introduced:
        closure = DeterminedVariables(model.constraints, model.domains, deadline)
        determined = closure.closure(model.annotations.introduced.start)
        if len(determined) < len(model.domains):
            model.projection = frozenset(determined)


def _parsed(text: str, deadline: Deadline) -> FlatZincParser:
    parser = FlatZincParser(text, deadline)
    try:
        parser.parse()
    except InputError:
        if re.search(MINIZINC.pattern, text, re.MULTILINE):
            raise InputError(f"this is {MINIZINC.name}, not FlatZinc: {MINIZINC.advice}") from None
        raise
    return parser


class FlatZincReader:
    """Reads one file. After `read`, `outputs` has what its solutions show.

    Variables that an alias, an equality or `bool2int` joins become one. The model numbers first
    the cells of the outputs, then the modeller's other variables, and last the introduced ones.
    """

    def __init__(self, text: str, deadline: Deadline) -> None:
        self._file, self._deadline = _parsed(text, deadline), deadline
        self._model = Model()
        self._rows: ConstraintList = self._model.constraints
        self._numbers = IntList()  # for each variable of the file, that of the model
        self._first_introduced = 0
        self._templates: list[Any] = []  # for each shape, None or the result of `_templates_of`
        self._bits = IntList()  # for each variable, those of its largest magnitude
        self._safe_bits = IntList()  # for each shape, the most that are known not to overflow
        self._slots: list[Var] = []  # 0, 1, 2 and so on
        self._scope, self._part, self._last_row = IntList(), IntList(), IntList()
        self._unsupported: dict[str, int] = {}  # with the line of the first use
        self.outputs: list[OutputItem] = []

    def read(self) -> Model:
        file, model = self._file, self._model
        self._declare(self._classes())
        file.shapes.append(_CONJUNCTION)
        self._templates = [None] * len(file.shapes)
        self._safe_bits.resize(len(file.shapes), -1)
        self._last_row.resize(len(model.domains), -1)
        if type(None) in map(type, model.domains):
            self._infer_bounds()
        self._measure_domains()
        for row in range(file.shape_of.size):
            self._add(row)
        self._refuse_unsupported()
        numbers = self._numbers.to_list()
        if file.objective is not None:
            cost = Var(numbers[file.objective.number])
            model.set_objective(Objective(file.goal == "maximize", "sum", (cost,), (1,)))
        search = SearchReader(file.solve_annotations, numbers)
        introduced = range(self._first_introduced, len(model.domains))
        model.annotations = Annotations(
            introduced, tuple(search.phases), tuple(search.hint.items())
        )
        return model

    # Variables

    def _classes(self) -> UnionFind:
        """Joins the variables that must be equal. Their equalities then hold, and get no row."""
        file = self._file
        classes = UnionFind(len(file.variables))
        joins = [
            name in EQUALITIES and list(map(type, arguments)) == [Slot, Slot]
            for name, arguments in file.shapes
        ]
        for row in range(file.shape_of.size):
            if joins[file.shape_of.at[row]]:
                first, last = file.scope_start.at[row], file.scope_start.at[row + 1] - 1
                classes.unite(file.scopes.at[first], file.scopes.at[last])
        return classes

    def _declare(self, classes: UnionFind) -> int:
        variables, model, numbers = self._file.variables, self._model, self._numbers
        numbers.resize(len(variables), -1)
        for variable in variables:
            variables[classes.find(variable.number)].restrict(variable.domain)
        for item in self._file.outputs:
            self._declare_output(item, classes)
        for is_introduced in False, True:
            self._first_introduced = len(model.names)
            for variable in variables:
                root = classes.find(variable.number)
                if numbers.at[root] < 0 and variable.is_introduced == is_introduced:
                    numbers.at[root] = self._new_variable(variable.name, root)
        for x in range(numbers.size):
            numbers.at[x] = numbers.at[classes.find(x)]
        return 0

    def _new_variable(self, name: str, root: int) -> int:
        self._deadline.spend(50)
        self._model.names.append(name)
        domain: Any = self._file.variables[root].domain  # None until bounds are inferred
        self._model.domains.append(domain)
        return len(self._model.names) - 1

    def _declare_output(self, item: OutputItem, classes: UnionFind) -> int:
        """Each cell gets a variable of its own, which is a copy if another cell has had its one."""
        array = Array(item.name, tuple(map(len, item.index_sets)), [])
        for name, cell in zip(array.cell_names() if item.cells else (), item.cells, strict=True):
            root = classes.find(cell)
            x = self._new_variable(name, root)
            array.cells.append(x)
            if self._numbers.at[root] < 0:
                self._numbers.at[root] = x
            else:
                self._rows.append(Linear((1, -1), (Var(self._numbers.at[root]), Var(x)), "eq", 0))
        if array.shape and array.cells:
            self._model.arrays.append(array)
        self.outputs.append(item._replace(cells=array.cells))
        return 0

    def _infer_bounds(self) -> int:
        from tdsolve.formats.flatzinc.bounds import BoundsInference

        model = self._model
        constraints = list(self._rows)
        for row in range(self._file.shape_of.size):
            self._load_scope(row)
            for i in range(self._scope.size):
                if model.domains[self._scope.at[i]] is None:
                    constraints += self._objects_of(row)
                    break
        self._refuse_unsupported()
        assumed = BoundsInference(model.domains, self._deadline).run(constraints)
        if assumed:
            x, others = assumed[0], f", and {len(assumed) - 1} more variable(s) likewise"
            warn(
                f"no bounds follow for {model.names[x]:.50}, so the answer holds only with it in "
                f"{model.domains[x]}{others if len(assumed) > 1 else ''}"
            )
        return 0

    def _measure_domains(self) -> int:
        domains = self._model.domains
        bits = {d: max(-d.low, d.high).bit_length() if d else 0 for d in set(domains)}
        for domain in domains:
            self._bits.push(bits[domain])
        return 0

    # Constraints

    def _load_scope(self, row: int) -> bool:
        """Puts the row's variables in `_scope`. Returns whether they are still distinct."""
        file, are_distinct = self._file, True
        self._scope.size = 0
        for i in range(file.scope_start.at[row], file.scope_start.at[row + 1]):
            x = self._numbers.at[file.scopes.at[i]]
            are_distinct &= self._last_row.at[x] != row
            self._last_row.at[x] = row
            self._scope.push(x)
        for i in range(self._scope.size):
            self._last_row.at[self._scope.at[i]] = -1
        return are_distinct

    def _constraints_of(self, row: int, variables: list[Var]) -> list[Constraint]:
        line = self._file.lines.at[row]
        self._deadline.spend(2000 + 100 * self._scope.size)
        try:
            return constraints_of(self._file.shapes[self._file.shape_of.at[row]], variables)
        except UnsupportedError as error:
            self._unsupported.setdefault(error.cause, line)
            return []
        except InputError as error:
            raise InputError(error.cause, line=line) from None

    def _objects_of(self, row: int) -> list[Constraint]:
        return self._constraints_of(row, [Var(x) for x in self._scope.to_list()])

    def _templates_of(self, row: int) -> list[tuple[int, list[int]]]:
        """For each template of the row's shape, its number and its variables' slots."""
        while len(self._slots) < self._scope.size:
            self._slots.append(Var(len(self._slots)))
        found = []
        for part in self._constraints_of(row, self._slots):
            slots = part.scope()
            is_in_order = slots == list(range(len(slots)))
            template = part if is_in_order else part.renumbered()
            found.append((self._rows.add_template(template), slots))
        return found

    def _cannot_overflow(self, shape: int) -> bool:
        """Whether the shape is safe on any values with as many bits as those of `_scope`."""
        bits = 0
        for i in range(self._scope.size):
            bits = max(bits, self._bits.at[self._scope.at[i]])
        if bits > self._safe_bits.at[shape]:
            domains = [_WITH_BITS[bits]] * self._scope.size
            for template, _ in self._templates[shape]:
                if not _fits(self._rows.templates[template], domains):
                    return False
            self._safe_bits.at[shape] = bits
        return True

    def _add(self, row: int) -> int:
        file = self._file
        self._deadline.spend(20)
        name, line = file.constraint_names.get(row), file.lines.at[row]
        are_distinct = self._load_scope(row)
        self._see_conjunction(row)
        shape = file.shape_of.at[row]
        if self._templates[shape] is None:
            self._templates[shape] = self._templates_of(row)
        if are_distinct and self._cannot_overflow(shape):
            for template, slots in self._templates[shape]:
                self._part.size = 0
                for slot in slots:
                    self._part.push(self._scope.at[slot])
                self._rows.add_instance(template, self._part, name, line)
        elif not (self._scope.size == 2 and file.shapes[shape][0] in EQUALITIES):
            for constraint in self._objects_of(row):
                constraint.name, constraint.line = name, line
                try:
                    self._model.add(constraint)
                except InputError as error:
                    raise InputError(error.cause, line=line) from None
        return 0

    def _see_conjunction(self, row: int) -> int:
        """Makes a product of three 0/1 variables a conjunction: a clause rather than a table."""
        file = self._file
        if self._scope.size != 3:
            return 0
        predicate, arguments = file.shapes[file.shape_of.at[row]]
        if predicate != "int_times" or list(map(type, arguments)) != [Slot, Slot, Slot]:
            return 0
        for i in range(3):
            if self._model.domains[self._scope.at[i]] != BOOLEAN:
                return 0
        file.shape_of.at[row] = len(file.shapes) - 1
        return 0

    def _refuse_unsupported(self) -> int:
        causes = list(self._unsupported.items())[:_MAX_NAMED]
        if len(causes) > 1:
            listed = "; ".join([f"{cause} (line {line})" for cause, line in causes])
            raise UnsupportedError(listed, line=causes[0][1])
        if causes:
            raise UnsupportedError(causes[0][0], line=causes[0][1])
        return 0


def _fits(constraint: Constraint, domains: list[Domain]) -> bool:
    try:
        for term in constraint.arithmetic():
            if type(term) is not Var:
                bounds_of(term, domains)
    except InputError:
        return False
    return True
