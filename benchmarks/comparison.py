"""The solvers side by side: totals for each group of lines, speed ratios, and where the product loses."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from statistics import fmean, geometric_mean
from typing import NamedTuple, TypeVar

from benchmarks.results import PRODUCT, Run, Table, numbers
from benchmarks.solvers import spelled

SLOW_ENOUGH = 0.5
"""Seconds that the faster peer must need for a line to count in a ratio."""
CLOCK_FLOOR = 0.001
Key = TypeVar("Key", bound=Hashable)


class Race(NamedTuple):
    """One line, which the product and at least one peer ran."""

    ours: Run
    peers: list[Run]

    @property
    def peer_proves(self) -> bool:
        return any(peer.proven for peer in self.peers)

    @property
    def peer_seconds(self) -> float:
        return min(map(seconds_to_proof, self.peers))


def grouped(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups: dict[Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def seconds_to_proof(run: Run) -> float:
    """A run that ends without a proof counts as its time limit."""
    return max(run.seconds, CLOCK_FLOOR) if run.proven else run.time_limit


def races(runs: Iterable[Run]) -> list[Race]:
    return [
        Race(ours, peers)
        for same_line in grouped(runs, lambda run: run.line).values()
        if (peers := [run for run in same_line if run.solver != PRODUCT])
        for ours in same_line
        if ours.solver == PRODUCT
    ]


def ratios(runs: Iterable[Run], *, both_prove: bool = False) -> list[float]:
    """The faster peer's time over ours, on the lines where that peer is slow enough and either side has a proof."""
    combine = all if both_prove else any
    return [
        race.peer_seconds / seconds_to_proof(race.ours)
        for race in races(runs)
        if race.peer_seconds >= SLOW_ENOUGH and combine([race.ours.proven, race.peer_proves])
    ]


def mean_ratio(found: list[float]) -> str:
    return f"{geometric_mean(found):.1f}x on {len(found)}" if found else "no line counts"


def best_known(runs: Iterable[Run]) -> dict[tuple[str, str], tuple[float, ...]]:
    """The listed value of each line, or else the best that any solver found."""
    return {
        line: numbers(same_line[0].best) or min((run.values for run in same_line if run.values), default=())
        for line, same_line in grouped(runs, lambda run: run.line).items()
    }


def totals_table(runs: list[Run]) -> Table:
    best = best_known(runs)
    counted = ["Lines", "Proven", "Best reached", "No design"]
    table = [["Set", "Solver", *counted, "Mean gap", "Worst gap", "Mean s", "Peak MB"]]
    for group, in_group in grouped(runs, lambda run: run.group).items():
        for solver, own in grouped(in_group, lambda run: run.solver).items():
            gaps = [run.gap for run in own if run.gap < math.inf]
            counts = [
                len(own),
                sum(run.proven for run in own),
                sum(run.reaches(best[run.line]) for run in own),
                sum(not run.values and not run.proven for run in own),
            ]
            means = [f"{fmean(gaps):.1%}" if gaps else "-", _worst_gap(own), f"{fmean(run.seconds for run in own):.2f}"]
            table.append([group, solver, *map(str, counts), *means, f"{max(run.peak_mb for run in own):.0f}"])
    return table


def _worst_gap(runs: list[Run]) -> str:
    worst = max((run.gap for run in runs if run.values), default=None)
    return "-" if worst is None else "no bound" if worst == math.inf else f"{worst:.1%}"


def ratio_table(runs: list[Run]) -> Table:
    table = [["Set", "Lines raced", "We prove", "A peer proves", "Speed-up", "Speed-up where both prove"]]
    for group, in_group in grouped(runs, lambda run: run.group).items():
        if raced := races(in_group):
            counts = len(raced), sum(race.ours.proven for race in raced), sum(race.peer_proves for race in raced)
            means = mean_ratio(ratios(in_group)), mean_ratio(ratios(in_group, both_prove=True))
            table.append([group, *map(str, counts), *means])
    return table


def losses_table(runs: list[Run]) -> Table:
    """Lines where a peer is better or faster to a proof, or where the listed design is better."""
    table = [["Set", "Line", "Taktline", "Ahead of it"]]
    peers_of = {race.ours.line: race.peers for race in races(runs)}
    for ours in (run for run in runs if run.solver == PRODUCT):
        ahead = [f"{peer.solver}: {outcome(peer)}" for peer in peers_of.get(ours.line, []) if _beats(peer, ours)]
        if ours.best and not ours.reaches(numbers(ours.best)):
            ahead.append(f"listed: {ours.best}")
        if ahead:
            table.append([ours.folder, ours.name, outcome(ours), "; ".join(ahead)])
    return table


def faults_table(runs: list[Run]) -> Table:
    rows = [[run.folder, run.name, run.solver, fault] for run in runs for fault in run.faults]
    for same_line in grouped(runs, lambda run: run.line).values():
        least = min((run.values for run in same_line if run.values), default=None)
        for run in same_line:
            if least and not run.faults and _is_refuted(run, least):
                rows.append([run.folder, run.name, run.solver, f"a design of {spelled(least)} refutes its proof"])
    return [["Set", "Line", "Solver", "Fault"], *rows]


def outcome(run: Run) -> str:
    if run.proven:
        return f"{spelled(run.values) if run.values else 'infeasible'} proven in {run.seconds:.3f} s"
    return f"{spelled(run.values)}, bound {spelled(run.bounds)}"


def _is_refuted(run: Run, values: tuple[float, ...]) -> bool:
    """A later goal's bound holds given the run's own values of the goals before it."""
    above = (run.values[:goal] == values[:goal] and bound > values[goal] for goal, bound in enumerate(run.bounds))
    return (run.proven and run.values != values) or any(above)


def _beats(peer: Run, ours: Run) -> bool:
    if peer.values and (not ours.values or peer.values < ours.values):
        return True
    return peer.proven and seconds_to_proof(peer) < seconds_to_proof(ours)
