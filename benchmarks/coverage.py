"""Says which lines of each set each solver ran, from the runs themselves."""

from __future__ import annotations

from benchmarks.comparison import grouped
from benchmarks.results import Results, Table


def coverage_table(results: Results) -> Table:
    table = [["Set", "Solver", "Lines", "Which"]]
    for folder, in_folder in grouped(results.runs.values(), lambda run: run.folder).items():
        names = results.sets.get(folder) or list(grouped(in_folder, lambda run: run.name))
        for solver, own in grouped(in_folder, lambda run: run.solver).items():
            ran = {run.name for run in own}
            table.append([folder, solver, f"{len(ran)} of {len(names)}", _selection(names, ran)])
    return table


def _selection(names: list[str], ran: set[str]) -> str:
    """By name, or as a regular sample with its exceptions if that takes fewer names."""
    wordings = [(len(ran) - 3, _listed([name for name in names if name in ran]))] * (len(ran) < len(names))
    for step in range(1, len(names) + 1):
        if ran <= set(sample := names[::step]):
            left_out = [name for name in sample if name not in ran]
            words = "all" if step == 1 else f"one in {step}, from the first"
            wordings.append((len(left_out), words + f", except {_listed(left_out)}" * bool(left_out)))
    return min(wordings, key=lambda wording: wording[0], default=(0, _listed(sorted(ran))))[1]


def _listed(names: list[str]) -> str:
    return ", ".join(name.removesuffix(".line") for name in names)
