"""`tdsolve decompose`."""

import json

import click

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.cli import options
from tdsolve.cli.watch import watch
from tdsolve.decomp.bagtree import BagTree, Interrupted
from tdsolve.decomp.connectivity import disconnected_bags
from tdsolve.decomp.methods import METHODS, build
from tdsolve.decomp.tdtext import format_td
from tdsolve.formats.destination import write_file
from tdsolve.formats.pace import load_graph


@click.command("decompose")
@click.argument("file")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="min-fill",
    show_default=True,
    help="best and exact print their best when they are stopped.",
)
@click.option("--draw", metavar="OUT", help="Draw the tree to a .svg, .png or .dot file.")
@options.max_separator
@options.time_limit
@options.memory_limit
@options.seed
@options.as_json
def command(
    file: str,
    method: str,
    draw: str | None,
    max_separator: int | None,
    time_limit: float | None,
    memory_limit: int | None,
    seed: int,
    as_json: bool,
) -> None:
    """Print a tree decomposition, as PACE .td.

    FILE is an XCSP instance, a PACE .gr, or a DIMACS .col or .cnf.
    """
    if draw is not None:
        from tdsolve.decomp import drawing

        kind = drawing.kind_of(draw)
    deadline = Deadline(time_limit)
    try:
        with watch(deadline, lambda: "reading"):
            graph, names = load_graph(file, deadline, options.warn)
        # An anytime method must be left to return its best by itself.
        with watch(Deadline(), lambda: f"{method} on {graph.n:,} vertices"):
            tree = build(
                graph,
                method,
                deadline,
                seed=seed,
                max_separator=max_separator,
                memory_limit=memory_limit,
            )
    except Interrupted as interrupt:
        tree = interrupt.tree
    except (TimeUp, KeyboardInterrupt):
        stopped = "c stopped before a decomposition was found\ns UNKNOWN"
        click.echo(json.dumps({"status": "UNKNOWN", "method": method}) if as_json else stopped)
        return
    if as_json:
        click.echo(json.dumps(_summary(tree, names, method)))
    else:
        proof = "optimal" if tree.width == tree.lower_bound else "not proved optimal"
        click.echo(f"c width {tree.width}, {proof}\n{format_td(tree, graph.n)}", nl=False)
    if draw is not None:
        write_file(draw, drawing.draw(tree, names, disconnected_bags(graph, tree.bags), kind))


def _summary(tree: BagTree, names: list[str], method: str) -> dict[str, object]:
    return {
        "status": "OPTIMAL" if tree.width == tree.lower_bound else "NOT PROVED",
        "method": method,
        "width": tree.width,
        "lower_bound": tree.lower_bound,
        "largest_separator": max(map(len, tree.separators())),
        "bags": [[names[vertex] for vertex in bag] for bag in tree.bags],
        "parents": [None, *tree.parent[1:]],
    }
