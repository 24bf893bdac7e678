"""Results as Markdown, for the terminal and for the docs."""

from __future__ import annotations

import re
from pathlib import Path

from benchmarks.builds import builds_table, differences_table
from benchmarks.comparison import SLOW_ENOUGH, faults_table, losses_table, ratio_table, totals_table
from benchmarks.coverage import coverage_table
from benchmarks.plot import plot
from benchmarks.results import EARLIER, Results, Run, Table
from taktline.files import write_atomically

START, END = "<!-- results: start -->", "<!-- results: end -->"
_TIMES = (
    "Seconds run from the loaded line to the answer. They include Taktline's compiler and the import of its "
    "backend, and the peers' model building. They leave out interpreter start-up, other imports and reading the file. "
    "The gap is that of the first goal, as a share of the solver's own bound; the mean leaves out runs that lack a "
    "design or a bound. Best is the listed value, or else the best that any solver found. Rows with different numbers "
    "of lines are not comparable: the next table compares on the same lines."
)
_RATIOS = (
    "The speed-up is the geometric mean of the faster peer's time over Taktline's, on the lines where that peer "
    f"needs {SLOW_ENOUGH} s or more. A run without a proof counts as the time limit, on either side. A line that "
    "nobody proves is left out."
)
_BUILDS = (
    "The builds run in turn, line by line. Seconds are sums over the lines that both prove, this build's and then the "
    "earlier one's, so a ratio below 1 means that this build is faster. Process seconds include start-up and reading."
)


def markdown(results: Results) -> str:
    runs, every_run = _todays(results), list(results.runs.values())
    limits = " or ".join(f"{limit:g} s" for limit in sorted({run.time_limit for run in runs}))
    parts = [f"Measured on {results.machine}" + (f", with {limits} for each line." if runs else ".")]
    if runs:
        parts += _section("Totals", totals_table(runs), _TIMES)
        parts += _section("Time to proof", ratio_table(runs), _RATIOS, empty="No peer ran.")
        parts += _section("Where Taktline loses", losses_table(runs), empty="On none of these lines.")
    if len(builds := builds_table(every_run)) > 1:
        parts += _section("Beside an earlier build", builds, _BUILDS)
        parts += _section("Where the builds differ", differences_table(every_run), empty="On none of these lines.")
    if every_run:
        sound = "Every design verified, and no known value is contradicted."
        parts += _section("Faults", faults_table(every_run), empty=sound)
        parts += _section("Which lines each solver ran", coverage_table(results))
    for title, table in results.overheads.items():
        parts += _section(title, table)
    return "\n\n".join(parts) + "\n"


def update_page(page: Path, results: Results) -> None:
    """Rewrites what stands between the markers, and the plot beside the page. A page without markers gets them."""
    picture = page.with_suffix(".svg")
    write_atomically(picture, plot(_todays(results)))
    block = f"{START}\n\n![Lines proven against time]({picture.name})\n\n{markdown(results)}\n{END}"
    text = page.read_text(encoding="utf-8") if page.exists() else "# Benchmarks\n"
    text, replaced = re.subn(f"{START}.*?{END}", lambda _: block, text, count=1, flags=re.DOTALL)
    write_atomically(page, text if replaced else f"{text}\n{block}\n")


def _todays(results: Results) -> list[Run]:
    return [run for run in results.runs.values() if run.solver != EARLIER]


def _section(title: str, table: Table, note: str = "", empty: str = "Nothing was run.") -> list[str]:
    if len(table) == 1:
        return [f"### {title}", empty]
    header, *rows = [[cell.replace("|", r"\|") for cell in row] for row in table]
    widths = [min(40, max(3, *map(len, column))) for column in zip(header, *rows, strict=True)]
    ruled = [header, ["-" * width for width in widths], *rows]
    text = "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in ruled)
    return [f"### {title}", text, *filter(None, [note])]
