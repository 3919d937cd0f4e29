"""`tdsolve info`: prints the sizes and the structure of an instance or a graph."""

from contextlib import suppress
from itertools import chain
from typing import Any

import click

from tdsolve._native.deadline import Deadline, TimeUp
from tdsolve.cli import options
from tdsolve.cli.output import emit, emit_facts, emit_json, until_out_of_memory, warn
from tdsolve.cli.signals import GRACE, watch
from tdsolve.decomp.graphs.hypergraph import Hypergraph
from tdsolve.errors import InputError
from tdsolve.formats import is_xml, load_model, parse_model, reader_for, split_start
from tdsolve.formats.file_kinds import GRAPH, kind_of
from tdsolve.formats.graph_input import graph_of
from tdsolve.formats.source import CompiledFile, errors_located_in, name_of, read_chunks
from tdsolve.model.model import Model
from tdsolve.solving.graph_statistics import GRAPH_FACTS, survey_graph
from tdsolve.solving.model_statistics import FACTS, survey
from tdsolve.solving.options import Options


@click.command("info")
@options.file
@options.evidence
@options.time_limit
@options.memory_limit
@options.as_json
def command(
    file: str,
    evidence: str | None,
    time_limit: float | None,
    memory_limit: int | None,
    as_json: bool,
) -> None:
    """Describe a graph, a compiled file, or an instance and how it would be solved.

    At a limit, it prints the facts that it has by then.

    \b
    Example:
      tdsolve generate colouring -o grid.xml
      tdsolve info grid.xml
    """
    deadline, facts, is_graph = Deadline(time_limit), dict[str, Any](), False
    with until_out_of_memory(), suppress(TimeUp):
        with watch.working("reading", deadline.end + GRACE), errors_located_in(file):
            try:
                subject = _read(file, evidence, deadline)
            except CompiledFile as compiled:
                if evidence is not None:
                    raise InputError("--evidence does not apply to a compiled file") from None
                from tdsolve.formats.tdc import parse_tdc

                emit_facts(parse_tdc(compiled.content).facts(deadline), as_json)
                return
            if isinstance(subject, Hypergraph):
                is_graph, findings = True, survey_graph(subject, deadline)
            else:
                findings = survey(subject, Options(memory_limit=memory_limit), deadline)
            watch.progress.status = "studying the structure"
            for found in findings:
                facts.update(found)
    names = GRAPH_FACTS if is_graph else FACTS
    if as_json:
        emit_json(**{name: facts.get(name) for name in names})
        return
    lines = [f"{name:16}{fact}" for name, fact in (_graph_rows if is_graph else _rows)(facts)]
    emit(*lines, *["cut short: the rest is not known"] * (len(facts) < len(names)))


def _read(file: str, evidence: str | None, deadline: Deadline) -> Model | Hypergraph:
    if evidence is not None:
        return load_model(file, deadline, evidence)
    start, rest = split_start(read_chunks(file, deadline))
    if is_xml(start) or reader_for(start) or kind_of(start) is not GRAPH:
        return parse_model(chain([start], rest), deadline)
    return graph_of(chain([start], rest), deadline, lambda m: warn(f"{name_of(file)}: {m}"))[0]


def _graph_rows(facts: dict[str, Any]) -> list[tuple[str, object]]:
    rows = [
        ("vertices", "vertices", "{vertices}"),
        ("edges", "edges", "{edges}"),
        ("degrees", "largest_degree", "{smallest_degree} to {largest_degree}"),
        ("components", "components", "{components}"),
        ("min-fill width", "min_fill_width", "{min_fill_width}"),
        ("width", "width", "{width} (the treewidth is at least {lower_bound})"),
    ]
    return [(name, text.format(**facts)) for name, needed, text in rows if needed in facts]


def _rows(facts: dict[str, Any]) -> list[tuple[str, object]]:
    if not facts:
        return []
    kinds = ", ".join(f"{number} {kind}" for kind, number in facts["kinds"].items())
    size, free = facts["log10_assignments"], facts.get("unconstrained")
    of_which = "" if free is None else f", of which {free} in no constraint"
    rows: list[tuple[str, object]] = [
        ("variables", f"{facts['variables']}{of_which}"),
        ("largest domain", facts["largest_domain"]),
        ("assignments", 0 if size is None else f"10^{size}"),
        ("constraints", f"{facts['constraints']}: {kinds}" if kinds else 0),
        ("cost functions", facts["cost_functions"] or None),
        ("largest arity", facts.get("largest_arity")),
        ("objective", facts["objective_kind"] or "none"),
        ("components", facts.get("components")),
    ]
    if "width" in facts:
        rows.append(("width", "{width} (the treewidth is at least {lower_bound})".format(**facts)))
    for position, cause in enumerate(facts.get("causes", ())):
        held = f"{cause['variables_in_widest_bag']} variables of {cause['constraint']}"
        rows.append(("" if position else "widest bag has", held))
    for task in "solve", "count":
        if task in facts:
            rows.append((task, "by {method}: {reason}".format(**facts[task])))
    return [(name, fact) for name, fact in rows if fact is not None]
