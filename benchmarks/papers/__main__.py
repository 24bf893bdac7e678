"""`python -m benchmarks.papers` reruns the papers' experiments and writes the page that shows them."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.papers import borisovsky, bratcu, dolgui, essafi, kovalev
from benchmarks.papers.trials import Scale
from benchmarks.results import this_machine
from taktline.files import write_atomically

PAGE = Path(__file__).parents[2] / "docs" / "paper-experiments.md"
PAPERS = {"essafi": essafi, "kovalev": kovalev, "dolgui": dolgui, "borisovsky": borisovsky, "bratcu": bratcu}
INTRODUCTION = (
    "# The papers' experiments",
    "Each paper's experiment, rerun in small beside `auto`. `python -m benchmarks.papers` writes this page; with names "
    "of papers, it rewrites only their sections. [Methods](methods.md) describes the methods and cites the papers.",
    "The papers' instances are not available, so these lines are generated to the same sizes, from seed 1 up. "
    "The instances, computers, solvers and time limits all differ: read the published figures as context, not as a "
    "race. The samples are small; `--lines` and `--time` enlarge them. Our times include the compiler's passes, a "
    "run without a proof counts with the time that it took, and every design was verified.",
)


def page(names: list[str], scale: Scale, flags: str, earlier: str = "") -> str:
    """Measures the named papers, and keeps the other sections of the earlier page."""
    sections = {text.split()[1].rstrip(":").lower(): text.strip() for text in re.split(r"(?m)^(?=## )", earlier)[1:]}
    for name in names:
        heading, *parts = PAPERS[name].section(scale)
        source = f"Measured by `python -m benchmarks.papers {name}{flags}` on {this_machine()}."
        sections[name] = "\n\n".join([heading, source, *parts])
    return "\n\n".join([*INTRODUCTION, *(sections[name] for name in PAPERS if name in sections)]) + "\n"


def main(
    papers: Annotated[list[str] | None, typer.Argument(help=f"Any of {', '.join(PAPERS)}; all by default.")] = None,
    quick: Annotated[bool, typer.Option("--quick", help="One series of each paper, printed and not saved.")] = False,
    lines: Annotated[int, typer.Option(min=1, help="Multiply the lines of each series.")] = 1,
    time: Annotated[float, typer.Option(min=0.1, help="Multiply the time limits.")] = 1,
    output: Annotated[Path, typer.Option(help="The page to write.")] = PAGE,
) -> None:
    """Rerun the papers' experiments; about six minutes for all."""
    names = papers or list(PAPERS)
    if unknown := [name for name in names if name not in PAPERS]:
        raise typer.BadParameter(f"{unknown[0]} is none of {', '.join(PAPERS)}")
    if quick:
        print(page(names, Scale(time=0.2, series=1), " --quick"), end="")
    else:
        flags = (f" --lines {lines}" if lines != 1 else "") + (f" --time {time:g}" if time != 1 else "")
        earlier = output.read_text(encoding="utf-8") if output.exists() else ""
        write_atomically(output, page(names, Scale(lines, time), flags, earlier))


if __name__ == "__main__":
    typer.run(main)
