"""Says what each pass changed, by comparing the problem before it with the problem after it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

from taktline.lines.units import amount, in_seconds
from taktline.reports.wording import Wording
from taktline.reports.words import number
from taktline_compiler.passes import PASSES, Pass
from taktline_compiler.problem import Problem


@dataclass(frozen=True)
class PassReport:
    name: str
    summary: str
    runs: int
    changes: tuple[str, ...]


def _members(masks: Sequence[int]) -> int:
    return sum(mask.bit_count() for mask in masks)


def _links(problem: Problem) -> float:
    return in_seconds(problem.line, max(map(sum, problem.setup_trees), default=0))


def _choices(problem: Problem) -> int:
    return sum(max(0, last - first + 1) for first, last in zip(problem.earliest, problem.latest, strict=True))


_FIGURES: tuple[tuple[str, tuple[str, ...], Callable[[Problem], float]], ...] = (
    ("precedence arcs", ("predecessors",), lambda problem: _members(problem.predecessors)),
    ("same-station sets", ("together",), lambda problem: len(problem.together)),
    ("operations in same-station sets", ("together",), lambda problem: _members(problem.together)),
    ("pairs known to be apart", ("conflicts",), lambda problem: _members(problem.conflicts) // 2),
    ("exclusions to enforce", ("excluded",), lambda problem: _members(problem.excluded) // 2),
    ("not-all-together sets", ("apart",), lambda problem: len(problem.apart)),
    ("operation-position choices", ("reach",), lambda problem: _members(problem.reach)),
    ("blocks or equipment", ("tools",), lambda problem: len(problem.tools)),
    ("operation-tool choices", ("tools",), lambda problem: sum(len(tool.times) for tool in problem.tools.values())),
    ("block exclusions", ("tools_excluded",), lambda problem: _members(problem.tools_excluded) // 2),
    ("not-all-together sets of blocks", ("tools_apart",), lambda problem: len(problem.tools_apart)),
    ("least work (s)", ("times",), lambda problem: in_seconds(problem.line, sum(problem.times))),
    ("least setups (s)", ("setup_into",), lambda problem: in_seconds(problem.line, sum(problem.setup_into))),
    ("least return setups (s)", ("return_into",), lambda problem: in_seconds(problem.line, sum(problem.return_into))),
    ("least linking setups (s)", ("setup_trees",), _links),
    ("operation-station choices", ("earliest", "latest"), _choices),
    ("max stations", ("max_stations",), lambda problem: problem.max_stations),
    ("max machines", ("max_machines",), lambda problem: problem.max_machines),
    ("max machines per station", ("machines_per_station",), lambda problem: problem.machines_per_station),
)
"""A label, the fields of `Problem` that it rests on, and how to count it."""
_EXPLAINED = {"line", "works", "takt", "bounds", "contradiction", *(name for _, names, _ in _FIGURES for name in names)}


class PassLog:
    """`observe` is an observer for `presolve`. Passes take turns, so each one's changes are summed over its runs."""

    def __init__(self) -> None:
        self._runs: defaultdict[Pass, int] = defaultdict(int)
        self._shifts: defaultdict[Pass, dict[str, tuple[float, float]]] = defaultdict(dict)
        self._findings: defaultdict[Pass, dict[str, str]] = defaultdict(dict)

    def observe(self, reduce: Pass, before: Problem, after: Problem) -> None:
        self._runs[reduce] += 1
        changed = {each.name for each in fields(Problem) if getattr(before, each.name) != getattr(after, each.name)}
        shifts, findings, line = self._shifts[reduce], self._findings[reduce], after.line
        for label, names, figure in _FIGURES:
            if not changed.isdisjoint(names) and (old := figure(before)) != (new := figure(after)):
                first, last = shifts.get(label, (old, old))
                shifts[label] = first, last + new - old
        for goal in line.goals:
            if (bound := after.bounds.get(goal, 0)) != before.bounds.get(goal, 0):
                findings[f"bound on {goal}"] = f"{goal} >= {Wording().amount(goal, amount(line, goal, bound))}"
        if "takt" in changed and after.takt is not None:
            findings["takt"] = f"takt <= {number(in_seconds(line, after.takt))} s"
        if after.contradiction:
            findings["contradiction"] = f"no design exists: {after.contradiction.message}"
        findings.update({name: f"tightened {name.replace('_', ' ')}" for name in sorted(changed - _EXPLAINED)})

    def reports(self) -> tuple[PassReport, ...]:
        return tuple(
            PassReport(
                reduce.__name__,
                (reduce.__doc__ or "").strip().partition("\n")[0],
                self._runs[reduce],
                (
                    *(f"{label}: {number(old)} -> {number(new)}" for label, (old, new) in self._shifts[reduce].items()),
                    *self._findings[reduce].values(),
                ),
            )
            for reduce in PASSES
        )
