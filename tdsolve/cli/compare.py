"""`tdsolve compare`."""

import os
import sys
from collections.abc import Generator, Sequence
from contextlib import closing

import click

from tdsolve.cli import options
from tdsolve.comparison import page, tables
from tdsolve.comparison.jobs import run_job
from tdsolve.comparison.processes import run_jobs
from tdsolve.comparison.rows import BASELINE, Job, Row, conflicts
from tdsolve.decomp.methods import ANYTIME, METHODS
from tdsolve.errors import InputError
from tdsolve.formats.destination import write_file

_DEFAULT = [method for method in METHODS if method not in ANYTIME]


@click.command("compare")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--methods",
    default=",".join(_DEFAULT),
    metavar="A,B",
    help=f"Decompositions, from {', '.join(METHODS)}. By default, all but best and exact.",
)
@click.option("--solve", is_flag=True, help="Also solve by BTD on each, and by MAC.")
@click.option("--csv", metavar="OUT", help="Write the table as CSV.")
@click.option("--html", metavar="OUT", help="Write a page with a sortable table and a plot.")
@options.max_separator
@options.time_limit
@options.memory_limit
@options.workers
@options.scheduler
@options.seed
@options.as_json
def command(
    files: tuple[str, ...],
    methods: str,
    solve: bool,
    csv: str | None,
    html: str | None,
    max_separator: int | None,
    time_limit: float | None,
    memory_limit: int | None,
    workers: int | None,
    scheduler: str | None,
    seed: int,
    as_json: bool,
) -> int:
    """Tabulate the decompositions of instances or graphs.

    The limits apply to each run. Exits with 1 if two methods give different verdicts.
    """
    _check_paths(files, [path for path in (csv, html) if path is not None])
    jobs = [
        Job(file, method, solve, time_limit, memory_limit, seed, max_separator)
        for file in dict.fromkeys(files)
        for method in _method_names(methods, solve)
    ]
    rows, complete = _run(jobs, workers, scheduler)
    disputes = conflicts(rows)
    if "-" not in (csv, html):
        report = tables.as_json(rows, solve, disputes) if as_json else tables.as_text(rows, solve)
        write_file("-", report)
    if csv is not None:
        write_file(csv, tables.as_csv(rows, solve))
    if html is not None:
        write_file(html, page.as_html(rows, solve, disputes))
    for message in disputes:
        click.echo(f"error: {message}", err=True)
    if not complete:
        raise KeyboardInterrupt
    if not any(row.method for row in rows):
        raise InputError("none of the files could be read")
    return 1 if disputes else 0


def _method_names(text: str, solve: bool) -> list[str]:
    names = [name.strip() for name in text.split(",")] + [BASELINE] * solve
    for name in names:
        if name not in METHODS and not (solve and name == BASELINE):
            raise InputError(f"unknown method {name!r}: choose from {', '.join(METHODS)}")
    return list(dict.fromkeys(names))


def _check_paths(files: Sequence[str], outputs: list[str]) -> None:
    """Finds now what would otherwise fail only after a long run."""
    if "-" in files:
        raise InputError("compare reads each file several times, so it cannot use standard input")
    for path in outputs:
        if os.path.isdir(path or ".") or not os.path.isdir(os.path.dirname(path) or "."):
            raise InputError("cannot write: it must name a file in a folder that exists", file=path)
        if os.path.realpath(path) in map(os.path.realpath, files):
            raise InputError("cannot write: it is also an input", file=path)


def _rows(
    jobs: list[Job], workers: int | None, scheduler: str | None
) -> Generator[tuple[int, Row], None, None]:
    if scheduler is None:
        return run_jobs(run_job, jobs, workers or 1)
    from tdsolve.comparison.cluster import run_on_cluster

    return run_on_cluster(scheduler, jobs, workers)


def _run(jobs: list[Job], workers: int | None, scheduler: str | None) -> tuple[list[Row], bool]:
    """The rows in the order of the jobs, and False if Ctrl-C left some out."""
    done: dict[int, Row] = {}
    try:
        with (
            closing(_rows(jobs, workers, scheduler)) as results,
            click.progressbar(
                length=len(jobs),
                label="Comparing",
                show_pos=True,
                file=sys.stderr,
                hidden=not sys.stderr.isatty(),
            ) as bar,
        ):
            for place, row in results:
                done[place] = row
                bar.update(1)
    except KeyboardInterrupt:
        pass
    # A file that cannot be read gives each of its jobs the same row, with no method.
    rows = {(row.file, row.method): row for _, row in sorted(done.items())}
    return list(rows.values()), len(done) == len(jobs)
