"""Graphs for the tests, and slow definitions to hold the methods to."""

import random
from functools import cache
from itertools import combinations

import networkx as nx

from tdsolve._native.deadline import Deadline
from tdsolve.decomp.graphs.hypergraph import Hypergraph
from tdsolve.decomp.methods import build
from tdsolve.decomp.validation import fault


def random_hypergraph(seed, max_n=30):
    rng = random.Random(seed)
    n = rng.randint(1, max_n)
    arities = rng.choice([[2], [2], [1, 2, 3], [2, 2, 2, 2, 3, 5, 11]])
    count = rng.randint(0, rng.choice([1, 2, 4]) * n)
    return n, [rng.choices(range(n), k=rng.choice(arities)) for _ in range(count)]


def primal(n, hyperedges):
    graph = nx.empty_graph(n)
    graph.add_edges_from(pair for edge in hyperedges for pair in combinations(set(edge), 2))
    return graph


def shuffled(graph, seed=0):
    """A networkx graph as (n, edges), numbered at random."""
    nodes = list(graph)
    random.Random(seed).shuffle(nodes)
    number = {node: i for i, node in enumerate(nodes)}
    return len(nodes), [(number[u], number[v]) for u, v in graph.edges]


def built(n, hyperedges, method, seconds=None, **options):
    """A decomposition, checked against the definition and the promises of `BagTree`."""
    tree = build(Hypergraph(n, hyperedges), method, Deadline(seconds), **options)
    assert fault(n, hyperedges, tree.bags, tree.links()) is None
    assert tree.parent[0] == -1
    for parent, child in tree.links():
        assert 0 <= parent < child
        shared = len(set(tree.bags[child]).intersection(tree.bags[parent]))
        assert shared < min(len(tree.bags[child]), len(tree.bags[parent]))
    assert tree.lower_bound <= tree.width
    return tree


def treewidth(n, hyperedges):
    """By dynamic programming over the sets of eliminated vertices."""
    graph = primal(n, hyperedges)
    adjacent = [sum(1 << other for other in graph[vertex]) for vertex in range(n)]  # as bitsets

    def degree(vertex, gone):
        seen = pending = 1 << vertex
        while pending:
            last = pending.bit_length() - 1
            fresh = adjacent[last] & ~seen
            seen |= fresh
            pending = pending ^ 1 << last | fresh & gone
        return (seen & ~gone).bit_count() - 1

    @cache
    def width(gone):
        earlier = [(v, gone ^ 1 << v) for v in range(n) if gone >> v & 1]
        return min([max(width(rest), degree(v, rest)) for v, rest in earlier], default=-1)

    return width((1 << n) - 1)
