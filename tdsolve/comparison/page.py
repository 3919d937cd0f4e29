"""A comparison as one self-contained web page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from itertools import cycle
from math import ceil, floor, log10

from tdsolve.comparison.rows import Row
from tdsolve.comparison.tables import WORDS, shown, used_columns

_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"]
_DASHES = ["none", "7 3", "2 3"]
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 640, 15, 315

_STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; margin: 2rem; color: #1e293b; background: white }
svg { max-width: 860px; display: block; font-size: 13px }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
td, th { padding: .2rem .6rem; text-align: right; white-space: nowrap }
th { position: sticky; top: 0; background: white; border-bottom: 2px solid #94a3b8 }
th button { all: unset; cursor: pointer }
th button:focus-visible { outline: 2px solid #0072b2 }
th[aria-sort=ascending]::after { content: " ▲" }
th[aria-sort=descending]::after { content: " ▼" }
tbody tr:nth-child(even) { background: #f1f5f9 }
.word { text-align: left }
.disagreement { color: #b91c1c; font-weight: bold }
"""

_SCRIPT = """
const headers = [...document.querySelectorAll("th")], body = document.querySelector("tbody");
headers.forEach((header, column) => header.addEventListener("click", () => {
  const sign = header.ariaSort === "ascending" ? -1 : 1;
  headers.forEach(other => other.ariaSort = null);
  header.ariaSort = sign > 0 ? "ascending" : "descending";
  const key = row => row.cells[column].dataset.key;
  const order = header.className === "word"
    ? (a, b) => a.localeCompare(b, undefined, {numeric: true}) : (a, b) => a - b;
  body.append(...[...body.rows].sort((a, b) =>
    key(a) && key(b) ? sign * order(key(a), key(b)) : !key(a) - !key(b)));
}));
"""


def as_html(rows: Sequence[Row], solve: bool, disagreements: Sequence[str]) -> str:
    verb = "solved" if solve else "decomposed"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>tdsolve compare</title>\n<style>{_STYLE}</style>",
        "<h1>Tree decompositions compared</h1>",
        *(f'<p class="disagreement">{escape(message)}</p>' for message in disagreements),
        f"<h2>Files {verb} against time</h2>",
        *_plot(_times(rows, solve), len({row.file for row in rows}), verb),
        "<h2>Runs</h2>\n<p>Click a heading to sort. Times are in seconds.</p>",
        *_table(rows, used_columns(rows, solve)),
        f"<script>{_SCRIPT}</script>\n</html>\n",
    ]
    return "\n".join(lines)


def _table(rows: Sequence[Row], names: list[str]) -> Iterator[str]:
    kinds = {name: ' class="word"' * (name in WORDS) for name in names}
    yield "<table><thead><tr>"
    yield from (f"<th{kinds[n]}><button>{n.replace('_', ' ')}</button></th>" for n in names)
    yield "</tr></thead><tbody>"
    for row in rows:
        cells = []
        for name in names:
            value, text = getattr(row, name), escape(shown(row, name))
            key = "" if value is None else text if name in WORDS else value
            cells.append(f'<td{kinds[name]} data-key="{key}">{text}</td>')
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table>"


def _times(rows: Sequence[Row], solve: bool) -> dict[str, list[float]]:
    """For each method, the times of the runs that it finished, in increasing order."""
    times: dict[str, list[float]] = {row.method: [] for row in rows if row.method}
    for row in rows:
        if row.solved if solve else row.width is not None:
            times[row.method].append(max((row.seconds or 0) + (row.solve_seconds or 0), 1e-4))
    return {method: sorted(seconds) for method, seconds in times.items()}


def _plot(times: dict[str, list[float]], files: int, verb: str) -> Iterator[str]:
    """A step line for each method: how many files it finishes within each time."""
    powers = [log10(seconds) for each in times.values() for seconds in each] or [0.0]
    first, last = ceil(min(powers)) - 1, floor(max(powers)) + 1

    def x(power: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (power - first) / (last - first), 1)

    def y(count: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * count / max(files, 1), 1)

    yield f'<svg viewBox="0 0 860 365" role="img" aria-label="Files {verb} against time">'
    for power in range(first, last + 1):
        yield f'<path d="M{x(power)} {_TOP}V{_BOTTOM}" stroke="#e2e8f0"/>'
        yield _text(x(power), _BOTTOM + 18, f"{10.0**power:g}", "middle")
    for count in range(0, files + 1, max(1, ceil(files / 8))):
        yield f'<path d="M{_LEFT} {y(count)}H{_RIGHT}" stroke="#e2e8f0"/>'
        yield _text(_LEFT - 8, y(count) + 4, str(count), "end")
    yield _text((_LEFT + _RIGHT) / 2, _BOTTOM + 42, "seconds for each file", "middle")
    yield f'<g transform="rotate(-90)">{_text(-165, 18, f"files {verb}", "middle")}</g>'
    pens = zip(times.items(), cycle(_COLOURS), cycle(_DASHES), strict=False)
    for place, ((method, seconds), colour, dashes) in enumerate(pens):
        pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        steps = "".join(f"H{x(log10(time))}V{y(count)}" for count, time in enumerate(seconds, 1))
        yield f'<path class="curve" d="M{_LEFT} {_BOTTOM}{steps}H{_RIGHT}" {pen}/>'
        yield f'<path d="M{_RIGHT + 20} {_TOP + 10 + 22 * place}h30" {pen}/>'
        yield _text(_RIGHT + 58, _TOP + 14 + 22 * place, f"{method} ({len(seconds)})", "start")
    yield "</svg>"


def _text(x: float, y: float, words: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'
