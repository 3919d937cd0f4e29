"""Arguments and options that several commands share."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import click

from tdsolve._arguments import parse_size
from tdsolve.formats.destination import check_writable

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]


class _Seconds(click.ParamType):  # type: ignore[type-arg]
    """A positive, finite number of seconds."""

    name = "seconds"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        seconds: float = click.FLOAT.convert(value, param, ctx)
        if not 0 < seconds < math.inf:
            self.fail(f"{value} is not a positive number of seconds", param, ctx)
        return seconds


class _Size(click.ParamType):  # type: ignore[type-arg]
    """A number of bytes with a unit, such as 500M."""

    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        size = parse_size(str(value))
        if size is None:
            self.fail(f"{value} is not a size with a unit, such as 500M or 2G", param, ctx)
        return size


class _Output(click.Path):
    """An output path. It is refused before the work starts if it cannot be written."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not (ctx and ctx.resilient_parsing):  # the shell's completion touches no file
            check_writable(value)
        return value


def _checked_gap(ctx: click.Context, param: click.Parameter, gap: float | None) -> float | None:
    if gap is not None and not 0 <= gap < math.inf:
        raise click.BadParameter(f"{gap} is not a share such as 0.01", ctx, param)
    return gap


def _with_dask(ctx: click.Context, _: click.Parameter, address: str | None) -> str | None:
    if address is not None and not ctx.resilient_parsing:
        from tdsolve.parallel.pools.dask_connection import require_dask

        require_dask()
    return address


# A path lets the shell complete it. The reader says what is wrong with a file.
INPUT = click.Path(readable=False, allow_dash=True)
OUTPUT = _Output()

file = click.argument("file", type=INPUT)
evidence = click.option(
    "--evidence", type=INPUT, metavar="FILE", help="Fix the variables that this UAI file observes."
)
given = click.option(
    "--given",
    multiple=True,
    metavar="NAME=VALUE",
    help="Take only the solutions with this value, or one of several as in x=1,4..6. Repeatable.",
)
hint = click.option(
    "--hint", type=INPUT, metavar="FILE", help="Start from the solution in this earlier output."
)
gap = click.option(
    "--gap",
    type=float,
    metavar="G",
    callback=_checked_gap,
    help="Stop once the optimum is within this share of the best cost, such as 0.01.",
)
log = click.option("--log", is_flag=True, help="Tell on standard error what the run does.")
time_limit = click.option("--time-limit", type=_Seconds(), help="Stop after this many seconds.")
memory_limit = click.option(
    "--memory-limit",
    type=_Size(),
    help="Keep records, tables and clauses within this size, such as 500M.",
)
scheduler = click.option(
    "--scheduler",
    metavar="ADDRESS",
    callback=_with_dask,
    help="Run on the Dask cluster with this trusted scheduler.",
)
seed = click.option("--seed", type=int, default=0, metavar="N", help="Seed for random choices.")
repeat = click.option(
    "--repeat",
    type=click.IntRange(1, 10_000),
    default=1,
    metavar="N",
    help="Run N seeds, from --seed on, and report the spread of the widths.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
pretty = click.option(
    "--pretty", is_flag=True, help="Print solutions as names with values, and arrays as grids."
)
max_separator = click.option(
    "--max-separator",
    type=click.IntRange(min=0),
    metavar="S",
    help="Merge clusters until no separator has more than S variables.",
)


def workers(default: str) -> Decorator:
    text = f"Use at most N processes. {default}"
    return click.option("--workers", type=click.IntRange(min=1), metavar="N", help=text)


all_cores = workers("By default, one for each core.")
one_worker = workers("This command needs only one.")


def common(workers: Decorator) -> Decorator:
    """The limits, `--workers`, `--seed` and `--json`."""
    return _together([time_limit, memory_limit, workers, seed, as_json])


def solver(methods: Sequence[str]) -> Decorator:
    """The options that steer the solver."""
    from tdsolve.decomp.methods import METHODS as DECOMPOSITIONS
    from tdsolve.solving.options import CONSISTENCIES, HEURISTICS

    def choice(flag: str, names: Sequence[str], text: str, **more: Any) -> Decorator:
        return click.option(flag, type=click.Choice(names), help=text, **more)

    return _together(
        [
            given,
            evidence,
            choice("--method", methods, "How to solve.", default="auto", show_default=True),
            choice("--decomposition", DECOMPOSITIONS, "Follow this decomposition of the graph."),
            click.option(
                "--td", type=INPUT, metavar="FILE", help="Follow the one in this PACE .td file."
            ),
            max_separator,
            choice("--heuristic", list(HEURISTICS.places), "How to branch."),
            choice(
                "--consistency",
                CONSISTENCIES,
                "Maintain AC or BC; sac and sbc also apply the singleton form at the root.",
            ),
            click.option(
                "--ignore-unconstrained",
                is_flag=True,
                help="Leave out the variables in no constraint.",
            ),
            log,
        ]
    )


def _together(options: list[Decorator]) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate
