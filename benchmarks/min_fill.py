"""Min-Fill as a library call, against networkx: `python benchmarks/min_fill.py GRAPH.gr...`.

Both get the same networkx graph. networkx is stopped after 20 s, and then counts with that time.
"""

import signal
import sys
from contextlib import suppress
from time import process_time

import networkx

from tdsolve.decomp import decompose
from tdsolve.formats.pace import load_graph

LIMIT = 20


def seconds(function, graph) -> float:
    start = process_time()
    signal.alarm(LIMIT)
    with suppress(KeyboardInterrupt):
        function(graph)
    signal.alarm(0)
    return process_time() - start


def main() -> None:
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    ours = theirs = 0.0
    for path in sys.argv[1:]:
        plain, _ = load_graph(path)
        graph = networkx.empty_graph(plain.n)
        graph.add_edges_from(plain.hyperedges())
        ours += seconds(lambda graph: decompose(graph, "min-fill").width, graph)
        theirs += seconds(networkx.approximation.treewidth_min_fill_in, graph)
    print(f"tdsolve {ours:.2f} s, networkx {theirs:.1f} s: {theirs / ours:.0f} times")


if __name__ == "__main__":
    main()
