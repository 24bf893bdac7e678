"""An SVG with one panel for each set: how many lines each solver has proven after so many seconds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from html import escape

from benchmarks.comparison import CLOCK_FLOOR, grouped, races, seconds_to_proof
from benchmarks.results import PRODUCT, Run

_PENS = {PRODUCT: ("#0072b2", "none"), "cpsat": ("#d55e00", "7 3"), "didppy": ("#009e73", "2 3")}
"""Colours that colour-blind readers can tell apart, each with a dash of its own."""
_ACROSS = 4
_PANEL_WIDTH, _PANEL_HEIGHT, _LEGEND_HEIGHT = 240, 200, 50
_WIDTH, _HEIGHT = 185, 135


def plot(runs: list[Run]) -> str:
    """Where peers ran on some lines of a set, its panel shows only those."""
    panels = {
        group: [run for race in races(in_group) for run in (race.ours, *race.peers)] or in_group
        for group, in_group in grouped(runs, lambda run: run.group).items()
    }
    width, height = _ACROSS * _PANEL_WIDTH, _LEGEND_HEIGHT + _PANEL_HEIGHT * math.ceil(len(panels) / _ACROSS)
    title = "Lines proven optimal, by seconds of solving (log scale)"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="11" role="img"><title>{title}</title><rect width="100%" height="100%" fill="white"/>',
        f'<text x="14" y="24" font-size="14" font-weight="bold">{title}</text>',
    ]
    for index, solver in enumerate(grouped(runs, lambda run: run.solver)):
        left = 580 + 120 * index
        parts += [_stroke(f"M{left} 20h36", solver), f'<text x="{left + 42}" y="24">{escape(solver)}</text>']
    for index, (group, shown) in enumerate(panels.items()):
        row, column = divmod(index, _ACROSS)
        corner = f"{column * _PANEL_WIDTH + 38} {_LEGEND_HEIGHT + row * _PANEL_HEIGHT + 20}"
        parts += [f'<g transform="translate({corner})">', *_panel(group, shown), "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _panel(group: str, runs: list[Run]) -> Iterator[str]:
    lines = len({run.line for run in runs})
    decades = math.log10(max(1, *(run.time_limit for run in runs)) / CLOCK_FLOOR)

    def across(seconds: float) -> str:
        return f"{_WIDTH * min(1, math.log10(seconds / CLOCK_FLOOR) / decades):.1f}"

    def down(count: int) -> str:
        return f"{_HEIGHT * (1 - count / lines):.1f}"

    yield f'<text y="-9" font-weight="bold">{escape(group)}, {lines} lines</text>'
    for seconds in (CLOCK_FLOOR * 10**decade for decade in range(int(decades + 1e-9) + 1)):
        yield f'<path d="M{across(seconds)} 0V{_HEIGHT}" stroke="#ddd"/>'
        yield f'<text x="{across(seconds)}" y="{_HEIGHT + 14}" text-anchor="middle">{seconds:g}</text>'
    for count in sorted({0, lines // 2, lines}):
        yield f'<path d="M0 {down(count)}H{_WIDTH}" stroke="#ddd"/>'
        yield f'<text x="-5" y="{down(count)}" dy="4" text-anchor="end">{count}</text>'
    for solver, own in grouped(runs, lambda run: run.solver).items():
        proofs = sorted(seconds_to_proof(run) for run in own if run.proven)
        steps = "".join(f"H{across(seconds)}V{down(count)}" for count, seconds in enumerate(proofs, 1))
        yield _stroke(f"M0 {_HEIGHT}{steps}H{_WIDTH}", solver)


def _stroke(path: str, solver: str) -> str:
    colour, dashes = _PENS[solver]
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>'
