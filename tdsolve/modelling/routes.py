"""Routes for several vehicles, as one `circuit` through the customers and copies of the depot.

The depot has a vertex for each vehicle. Vehicle k leaves from the k-th, and its route ends at the
next one, at once if it stays at home. Every other variable is a function of the successors, and
identical vehicles are numbered by their least customer, so a set of routes is one solution.

Source: Kilby and Shaw, "Vehicle Routing", in the Handbook of Constraint Programming, 2006.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from tdsolve._arguments import flag, is_collection, items_of, whole_number
from tdsolve.errors import InputError
from tdsolve.model.constraint import Condition
from tdsolve.model.constraints.comparison import Precedence
from tdsolve.model.constraints.connection import Circuit
from tdsolve.model.constraints.packing import BinPacking
from tdsolve.modelling.arrays.expression_array import ExpressionArray
from tdsolve.modelling.arrays.shapes import Shape, grid_of
from tdsolve.modelling.base_problem import BaseProblem
from tdsolve.modelling.expression import Expression, Variable, integer
from tdsolve.modelling.lowering import Lowering


class _Vertices:
    """The vertices of the circuit: the nodes, and after them the further copies of the depot."""

    def __init__(self, nodes: Any, vehicles: Any, depot: Any, optional: Iterable[int]) -> None:
        self.nodes = whole_number("the number of nodes", nodes, 1)
        self.vehicles = whole_number("the number of vehicles", vehicles, 1)
        self.depot = self.node(depot)
        self.customers = [node for node in range(self.nodes) if node != self.depot]
        self.optional = set(map(self.node, items_of(optional, "a list of optional nodes")))
        if self.depot in self.optional:
            raise InputError("the depot cannot be optional")
        # A circuit needs two vertices, so a lone vehicle that may stay at home has a spare copy.
        self.has_spare = self.vehicles == 1 and len(self.optional) == len(self.customers)
        self.count = self.nodes + self.vehicles - 1 + self.has_spare
        depots = [self.depot, *range(self.nodes, self.count), self.depot]
        self.starts, self.ends = depots[: self.vehicles], depots[1 : self.vehicles + 1]

    def node(self, given: Any) -> int:
        if (node := whole_number("a node", given, 0)) >= self.nodes:
            raise InputError(f"there is no node {node}: they are 0 to {self.nodes - 1}")
        return node

    def place(self, vertex: int) -> int:
        """The node that a vertex stands for."""
        return vertex if vertex < self.nodes else self.depot

    def successors(self, vertex: int) -> list[int]:
        if vertex in self.starts:
            end = self.ends[self.starts.index(vertex)]
            return self.customers if end == vertex else [*self.customers, end]
        if vertex >= self.nodes:
            return [self.depot]
        return [v for v in self.customers + self.ends if v != vertex or v in self.optional]

    def on_arcs(self, matrix: list[list[int]]) -> list[list[int]]:
        """A matrix on the nodes as one on the vertices. Staying in place counts for nothing."""
        places = list(map(self.place, range(self.count)))
        return [[0 if i == j else matrix[i][j] for j in places] for i in places]


def _integers(what: str, given: Any, shape: Shape) -> Any:
    """Nested lists of integers of that shape."""
    grid = grid_of(given)
    if grid.shape != shape:
        raise InputError(f"{what} must have the shape {shape}, and not {grid.shape}")
    for cell in grid.cells:
        if not isinstance(cell, int):
            raise InputError(f"{what} must be integers, and not {cell!r:.50}")
    return grid._replace(cells=list(map(integer, grid.cells))).nested(list)


def _element(items: Iterable[Any], index: Expression) -> Expression:
    return Expression("element", index, *items)


class Routes:
    """The routes of some vehicles, from `Problem.routes`.

    `vehicle`, `visited`, `load` and `time` have a cell for each node, and None for the depot.
    `used` and `return_time` have one for each vehicle.
    """

    def __init__(self, vertices: _Vertices, terms: Mapping[str, list[Any]]) -> None:
        self._vertices, self._terms = vertices, terms

    def _at_customers(self, name: str) -> ExpressionArray[Expression]:
        cells = self._declared(name)[: self._vertices.nodes]
        cells[self._vertices.depot] = None
        return ExpressionArray(cells)

    def _declared(self, name: str) -> list[Any]:
        if name not in self._terms:
            needed = "demands and a capacity" if name == "load" else "durations"
            raise InputError(f"these routes have no {name}: give them {needed}")
        return self._terms[name]

    @property
    def vehicle(self) -> ExpressionArray[Expression]:
        """The vehicle that visits each customer, from 0, or -1 if none does."""
        return self._at_customers("vehicle")

    @property
    def visited(self) -> ExpressionArray[Expression]:
        """Whether each customer is visited."""
        following = self._at_customers("next")
        return ExpressionArray(following != range(len(following)))

    @property
    def used(self) -> ExpressionArray[Expression]:
        """Whether each vehicle leaves the depot."""
        pairs = zip(self._vertices.starts, self._vertices.ends, strict=True)
        return ExpressionArray([self._terms["next"][start] != end for start, end in pairs])

    @property
    def load(self) -> ExpressionArray[Expression]:
        """The sum of the demands on its route up to each customer, with its own."""
        return self._at_customers("load")

    @property
    def time(self) -> ExpressionArray[Expression]:
        """When each visit begins: on arrival, or else when its window opens."""
        return self._at_customers("time")

    @property
    def return_time(self) -> ExpressionArray[Expression]:
        """When each vehicle is back at the depot."""
        return ExpressionArray([self._declared("time")[end] for end in self._vertices.ends])

    def arc(self, origin: int, destination: int) -> Expression:
        """Whether some vehicle goes straight from one node to another."""
        vertices = self._vertices
        following: list[Variable] = self._terms["next"]
        origin, destination = vertices.node(origin), vertices.node(destination)
        if origin == destination:
            raise InputError("an arc joins two different nodes")
        if origin == vertices.depot:
            return ExpressionArray([following[v] == destination for v in vertices.starts]).any()
        if destination == vertices.depot:
            return following[origin].is_in(vertices.ends)
        return following[origin] == destination

    def cost(self, matrix: Iterable[Iterable[int]]) -> Expression:
        """The sum of `matrix[i][j]` over the arcs that are taken. The diagonal is ignored."""
        vertices = self._vertices
        rows = vertices.on_arcs(_integers("the costs", matrix, (vertices.nodes, vertices.nodes)))
        return ExpressionArray(map(_element, rows, self._terms["next"])).sum()

    def tours(self, solution: Mapping[str, Any]) -> list[list[int]]:
        """The customers of each vehicle in a solution, in the order of its visits."""
        names = [variable.name for variable in self._terms["next"]]
        if not isinstance(solution, Mapping) or not all(name in solution for name in names):
            raise InputError(f"expected a solution with the values of {names[0]} and so on")
        tours: list[list[int]] = []
        for start, end in zip(self._vertices.starts, self._vertices.ends, strict=True):
            tour: list[int] = []
            vertex = solution[names[start]]
            while vertex != end:
                if len(tour) == len(names) or vertex not in range(len(names)):
                    raise InputError("these values are no routes")
                tour.append(vertex)
                vertex = solution[names[vertex]]
            tours.append(tour)
        return tours


class _RouteBuilder:
    """Declares the arrays of some routes, each with a cell for each vertex, and lists their rules.

    Loads and times follow from an implication for each arc. Unlike an `element`, that form lets the
    linear relaxation find capacity cuts.
    """

    def __init__(self, problem: BaseProblem, name: str, vertices: _Vertices) -> None:
        self.terms: dict[str, list[Any]] = {}
        self._problem, self._name, self._vertices = problem, name, vertices
        self._next = self._array("next", {v: vertices.successors(v) for v in range(vertices.count)})
        lowering = Lowering()
        self.rules: list[Any] = [lowering.finish(Circuit(lowering.terms(self._next)))]

    def _array(self, role: str, domains: Mapping[int, Iterable[int]]) -> list[Any]:
        name, count = f"{self._name}_{role}", self._vertices.count
        cells = list(self._problem.array(name, count, domains.get)) if domains else [None] * count
        self.terms[role] = cells
        return cells

    def _accumulate(
        self, leaving: list[Any], at_depot: int, steps: list[list[int]], reaching: Mapping[int, Any]
    ) -> None:
        """Along an arc from i to j, `reaching[j]` is `leaving[i] + steps[i][j]`."""
        vertices = self._vertices
        for i in vertices.customers + vertices.starts:
            level = at_depot if vertices.place(i) == vertices.depot else leaving[i]
            for j in vertices.successors(i):
                if j != i and j in reaching:
                    reached = level + steps[i][j] if steps[i][j] else level
                    self.rules.append((self._next[i] == j).implies(reaching[j] == reached))

    def add_vehicles(self, are_identical: bool) -> None:
        vertices = self._vertices
        fleet, customers = vertices.vehicles, vertices.customers
        if fleet == 1:
            self.terms["vehicle"] = [(term != v) - 1 for v, term in enumerate(self._next)]
            return
        numbers = {v: range(-1 if v in vertices.optional else 0, fleet) for v in customers}
        vehicle = self._array("vehicle", numbers)
        arriving = {end: number for number, end in enumerate(vertices.ends)}
        items = [arriving.get(v, term) for v, term in enumerate(vehicle)]
        for number, start in enumerate(vertices.starts):
            self.rules.append(_element(items, self._next[start]) == number)
        for v in customers:
            self.rules.append(
                _element([*items[:v], -1, *items[v + 1 :]], self._next[v]) == items[v]
            )
        if are_identical and customers:
            lowering = Lowering()
            terms = lowering.terms([vehicle[v] for v in customers])
            self.rules.append(lowering.finish(Precedence(terms, tuple(range(fleet)), False)))

    def add_loads(self, demands: list[int], capacities: list[int]) -> None:
        vertices, vehicle = self._vertices, self.terms["vehicle"]
        customers = vertices.customers
        most = min(max(capacities), sum(max(demand, 0) for demand in demands))
        least = {v: 0 if v in vertices.optional else max(demands[v], 0) for v in customers}
        load = self._array("load", {v: range(least[v], most + 1) for v in customers})
        steps = vertices.on_arcs([demands] * vertices.nodes)
        self._accumulate(load, 0, steps, {v: load[v] for v in customers})
        self.rules += [
            (self._next[v] == v).implies(load[v] == 0) for v in sorted(vertices.optional)
        ]
        if min(demands) < 0 and len(set(capacities)) > 1:
            self.rules += [_element([0, *capacities], vehicle[v] + 1) >= load[v] for v in customers]
        elif min(demands) >= 0 and vertices.vehicles > 1 and customers:
            # It prunes before the routes are known. A bin -1 holds the customers that are left out.
            limits = [sum(demands)] * bool(vertices.optional) + capacities
            lowering = Lowering()
            packing = BinPacking(
                lowering.terms(
                    [vehicle[v] + 1 if vertices.optional else vehicle[v] for v in customers]
                ),
                tuple([demands[v] for v in customers]),
                tuple([Condition("le", lowering.term(limit)) for limit in limits]),
            )
            self.rules.append(lowering.finish(packing))

    def add_times(self, durations: list[list[int]], windows: list[list[int]]) -> None:
        vertices, departure = self._vertices, windows[self._vertices.depot][0]
        spans = {v: windows[vertices.place(v)] for v in vertices.customers + vertices.ends}
        time = self._array("time", {v: range(low, high + 1) for v, (low, high) in spans.items()})
        may_wait = [v for v, (opening, _) in spans.items() if opening > departure]
        arrival = self._array("arrival", {v: range(departure, spans[v][1] + 1) for v in may_wait})
        reaching = {v: time[v] if arrival[v] is None else arrival[v] for v in spans}
        self._accumulate(time, departure, vertices.on_arcs(durations), reaching)
        self.rules += [Expression("max", arrival[v], spans[v][0]) == time[v] for v in may_wait]
        for v in sorted(vertices.optional):
            self.rules.append((self._next[v] == v).implies(reaching[v] == spans[v][0]))


class RoutingProblem(BaseProblem):
    """The part of `Problem` that declares routes."""

    def routes(
        self,
        name: str,
        nodes: int,
        vehicles: int,
        *,
        depot: int = 0,
        optional: Iterable[int] = (),
        demands: Iterable[int] | None = None,
        capacity: int | Iterable[int] | None = None,
        durations: Iterable[Iterable[int]] | None = None,
        windows: Iterable[Iterable[int]] | None = None,
        identical: bool | None = None,
    ) -> Routes:
        """Chooses routes from the depot and back, that visit each other node once.

        Nodes count from 0. A vehicle may stay at home, and `optional` nodes may be left out.
        Along a route, the sum of the `demands` stays between 0 and the `capacity`, which may be a
        list by vehicle. `durations[i][j]` passes between the visits of i and j, and a visit begins
        within its window `(earliest, latest)`. Solutions that only swap `identical` vehicles are
        left out; by default vehicles are identical unless `capacity` is a list.

        >>> import tdsolve
        >>> problem = tdsolve.Problem()
        >>> routes = problem.routes("trip", 4, 2, demands=[0, 3, 3, 4], capacity=6)
        >>> problem.minimize(routes.cost([[0, 1, 5, 2], [5, 0, 1, 3], [1, 5, 0, 3], [2, 3, 3, 0]]))
        >>> routes.tours(tdsolve.solve(problem).solution)
        [[1, 2], [3]]
        """
        vertices = _Vertices(nodes, vehicles, depot, optional)
        are_identical = (
            not is_collection(capacity) if identical is None else flag("identical", identical)
        )
        loads = _checked_loads(vertices, demands, capacity, are_identical)
        times = _checked_times(vertices, durations, windows)
        with self._atomically():
            builder = _RouteBuilder(self, name, vertices)
            builder.add_vehicles(are_identical)
            if loads:
                builder.add_loads(*loads)
            if times:
                builder.add_times(*times)
            self.add(builder.rules, name=name)
        return Routes(vertices, builder.terms)


def _checked_loads(
    vertices: _Vertices, demands: Any, capacity: Any, are_identical: bool
) -> tuple[list[int], list[int]] | None:
    """The demand of each node, and the capacity of each vehicle."""
    if demands is None and capacity is None:
        return None
    if demands is None or capacity is None:
        raise InputError("routes need both demands and a capacity, or neither")
    demands = _integers("the demands", demands, (vertices.nodes,))
    if demands[vertices.depot]:
        raise InputError("the demand of the depot must be 0")
    each = capacity if is_collection(capacity) else [capacity] * vertices.vehicles
    capacities = _integers("the capacities", each, (vertices.vehicles,))
    if min(capacities) < 0:
        raise InputError("a capacity cannot be negative")
    if are_identical and len(set(capacities)) > 1:
        raise InputError("vehicles of different capacities are not identical")
    return demands, capacities


def _checked_times(
    vertices: _Vertices, durations: Any, windows: Any
) -> tuple[list[list[int]], list[list[int]]] | None:
    """The durations, and the window of each node. Without windows, vehicles leave at time 0."""
    if durations is None:
        if windows is not None:
            raise InputError("routes with windows need durations")
        return None
    durations = _integers("the durations", durations, (vertices.nodes, vertices.nodes))
    if min(map(min, durations)) < 0:
        raise InputError("a duration cannot be negative")
    if windows is None:
        return durations, [[0, sum(map(max, durations))]] * vertices.nodes
    if is_collection(windows):
        windows = items_of(windows)
        if any(isinstance(window, range) for window in windows):
            raise InputError("a window is a pair (earliest, latest), and not a range")
    windows = _integers("the windows", windows, (vertices.nodes, 2))
    for node, (earliest, latest) in enumerate(windows):
        if earliest > latest:
            raise InputError(f"the window of node {node} closes before it opens")
    return durations, windows
