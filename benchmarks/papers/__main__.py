"""`python -m benchmarks.papers` reruns the papers' experiments and writes the page that shows them."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from benchmarks.papers import bratcu, dolgui, essafi, kovalev
from benchmarks.papers.trials import Scale
from benchmarks.results import this_machine
from taktline.files import write_atomically

PAGE = Path(__file__).parents[2] / "docs" / "paper-experiments.md"


def page(scale: Scale, command: str) -> str:
    parts = [
        "# The papers' experiments",
        f"Each paper's experiment, rerun in small beside `auto`. Written by `{command}` on {this_machine()}. "
        "[Methods](methods.md) describes the methods and cites the papers.",
        "The papers' instances are not available, so these lines are generated to the same sizes, from seed 1 up. "
        "The instances, computers, solvers and time limits all differ: read the published figures as context, not as a "
        "race. The samples are small; `--lines` and `--time` enlarge them. Our times include the compiler's passes, a "
        "run without a proof counts with the time that it took, and every design was verified.",
    ]
    parts += [part for paper in (essafi, kovalev, dolgui, bratcu) for part in paper.section(scale)]
    return "\n\n".join(parts) + "\n"


def main(
    quick: Annotated[bool, typer.Option("--quick", help="One series of each paper, printed and not saved.")] = False,
    lines: Annotated[int, typer.Option(min=1, help="Multiply the lines of each series.")] = 1,
    time: Annotated[float, typer.Option(min=0.1, help="Multiply the time limits.")] = 1,
    output: Annotated[Path, typer.Option(help="The page to write.")] = PAGE,
) -> None:
    """Rerun the papers' experiments; about six minutes."""
    if quick:
        print(page(Scale(time=0.2, series=1), "python -m benchmarks.papers --quick"), end="")
    else:
        flags = (f" --lines {lines}" if lines != 1 else "") + (f" --time {time:g}" if time != 1 else "")
        write_atomically(output, page(Scale(lines, time), f"python -m benchmarks.papers{flags}"))


if __name__ == "__main__":
    typer.run(main)
