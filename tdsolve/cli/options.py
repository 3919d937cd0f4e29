"""Options that several commands share."""

import math
import re
from typing import Any

import click


class _Seconds(click.ParamType):  # type: ignore[type-arg]
    name = "seconds"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        seconds: float = click.FLOAT.convert(value, param, ctx)
        if not 0 < seconds < math.inf:
            self.fail(f"{value} is not a positive number of seconds", param, ctx)
        return seconds


class _Size(click.ParamType):  # type: ignore[type-arg]
    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        match = re.fullmatch(r"(\d+(?:\.\d+)?) ?([KMGT])(?:I?B)?", str(value).upper())
        size = int(float(match[1]) * 1024 ** ("KMGT".index(match[2]) + 1)) if match else 0
        if not 0 < size < 2**62:
            self.fail(f"{value} is not a size with a unit, such as 500M or 2G", param, ctx)
        return size


time_limit = click.option("--time-limit", type=_Seconds(), help="Stop after this many seconds.")
memory_limit = click.option(
    "--memory-limit", type=_Size(), help="Keep records and tables within this size, such as 500M."
)
workers = click.option(
    "--workers", type=click.IntRange(min=1), metavar="N", help="Processes to use."
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this trusted scheduler."
)
seed = click.option("--seed", type=int, default=0, metavar="N", help="Seed for random choices.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
max_separator = click.option(
    "--max-separator",
    type=click.IntRange(min=0),
    metavar="S",
    help="Merge clusters until no separator has more than S variables.",
)


def warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)
