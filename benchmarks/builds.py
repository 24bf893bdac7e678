"""This build beside an earlier one, on the lines that both ran."""

from __future__ import annotations

from benchmarks.comparison import grouped, outcome
from benchmarks.results import EARLIER, PRODUCT, Run, Table


def builds_table(runs: list[Run]) -> Table:
    table = [["Set", "Lines", "Same values", "Same proofs", "Both prove", "Solving s", "Ratio", "Process s", "Ratio"]]
    pairs = _pairs(runs)
    sets = {ours.folder: [pair for pair in pairs if pair[0].folder == ours.folder] for ours, _ in pairs}
    for folder, in_set in (sets | {"all": pairs} if len(sets) > 1 else sets).items():
        proven = [(ours, theirs) for ours, theirs in in_set if ours.proven and theirs.proven]
        same_values = sum(ours.values == theirs.values for ours, theirs in in_set)
        same_proofs = sum(ours.proven == theirs.proven for ours, theirs in in_set)
        row = [folder, *map(str, (len(in_set), same_values, same_proofs, len(proven)))]
        for clock in ("seconds", "wall"):
            now, then = (sum(getattr(pair[side], clock) for pair in proven) for side in (0, 1))
            row += [f"{now:.2f} / {then:.2f}", f"{now / then:.2f}" if then else "-"]
        table.append(row)
    return table


def differences_table(runs: list[Run]) -> Table:
    differing = (pair for pair in _pairs(runs) if len({(run.values, run.proven) for run in pair}) > 1)
    rows = [[ours.folder, ours.name, outcome(ours), outcome(theirs)] for ours, theirs in differing]
    return [["Set", "Line", "This build", "The earlier build"], *rows]


def _pairs(runs: list[Run]) -> list[tuple[Run, Run]]:
    by_line = ({run.solver: run for run in same_line} for same_line in grouped(runs, lambda run: run.line).values())
    return [(by[PRODUCT], by[EARLIER]) for by in by_line if PRODUCT in by and EARLIER in by]
