"""From the graphs that users have, with any hashable nodes, to a graph on integers."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from tdsolve._native.deadline import Deadline
from tdsolve.decomp.graph import Graph, Hyperedges
from tdsolve.errors import InputError

# A networkx graph, a mapping from each node to its neighbours, or edges or hyperedges.
GraphLike: TypeAlias = Any


def numbered(graph: GraphLike, deadline: Deadline | None = None) -> tuple[Graph, list[Hashable]]:
    """The graph with its nodes numbered in input order, and those nodes."""
    number: dict[Hashable, int] = {}

    def numbers(hyperedge: Iterable[Hashable]) -> list[int]:
        try:
            if not isinstance(hyperedge, str | bytes):
                return [number.setdefault(node, len(number)) for node in hyperedge]
        except TypeError:
            pass
        raise InputError(f"an edge is a collection of hashable nodes, not {hyperedge!r:.60}")

    networkx = sys.modules.get("networkx")  # if it is not loaded, this is none of its graphs
    if networkx and isinstance(graph, networkx.classes.reportviews.OutEdgeView):
        graph = graph()  # pairs, where a multigraph's view itself gives keys too
    elif networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, deadline)
    if isinstance(graph, Mapping):
        numbers(graph)
        edges = [(number[node], other) for node in graph for other in numbers(graph[node])]
        return Graph(len(number), edges, deadline), list(number)
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        hint = ": pass its hyperedges()" if hasattr(graph, "hyperedges") else ""
        raise InputError(f"expected a graph or its edges, not {type(graph).__name__}{hint}")
    hyperedges = [numbers(hyperedge) for hyperedge in graph]
    if number.keys() <= {0, 1} and _is_square(hyperedges):
        raise InputError("expected edges, not an adjacency matrix: see networkx.from_numpy_array")
    return Graph(len(number), hyperedges, deadline), list(number)


def _is_square(rows: list[list[int]]) -> bool:
    """Two rows could be two edges."""
    return len(rows) > 2 and all(len(row) == len(rows) for row in rows)


def _from_networkx(graph: Any, deadline: Deadline | None) -> tuple[Graph, list[Hashable]]:
    number = {node: vertex for vertex, node in enumerate(graph)}
    edges, directed = Hyperedges(), graph.is_directed()
    for node, around in graph.adjacency():
        edges.join(number[node], map(number.__getitem__, around), 0 if directed else number[node])
    return Graph(len(number), edges, deadline), list(number)


def td_numbering(nodes: list[Hashable]) -> list[Hashable]:
    """The nodes as a `.td` file counts them: integers that run from 0 or 1 keep their order."""
    present = set(nodes)
    for first in (0, 1):
        if present == set(run := range(first, first + len(nodes))):
            return sorted(nodes, key=run.index)  # type: ignore[arg-type]
    return nodes
