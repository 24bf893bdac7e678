"""Runs one solver on one line in a process of its own, verifies its design, and holds it against `expected.csv`."""

from __future__ import annotations

import json
import pickle
import shlex
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from benchmarks.cases import Case
from benchmarks.meter import CORES, metered
from benchmarks.results import PRODUCT, Run, numbers, rounded
from benchmarks.translation import design_of, spec_of
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Line, Value
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

TAKTLINE = (sys.executable, "-m", "taktline")
GRACE_SECONDS = 30
"""After its time limit, before a solver is killed."""


def run_product(case: Case, line: Line, time_limit: float, flags: Sequence[str] = ()) -> Run:
    options = ["--json", "--time-limit", str(time_limit), "--threads", str(CORES), *shlex.split(case.flags), *flags]
    process = metered([*TAKTLINE, "solve", str(case.path), *options], time_limit + GRACE_SECONDS)
    run = _blank(case, PRODUCT, time_limit)._replace(wall=process.wall, peak_mb=process.peak_mb)
    if process.exit_status not in (0, 1, 3) or not process.output.strip():
        return run._replace(seconds=time_limit, faults=(process.failure(),))
    answer = json.loads(process.output)
    goals = answer["objectives"]
    run = run._replace(
        status=answer["status"],
        values=tuple(rounded(goal["value"]) for goal in goals if goal["value"] is not None),
        bounds=tuple(rounded(goal["bound"] or 0) for goal in goals),
        seconds=answer["seconds"],
    )
    return judged(run, line, _named_design(line, answer["stations"]) if answer["stations"] else None)


def run_peer(case: Case, line: Line, time_limit: float, *, peer: str, model: str, python: str, scratch: Path) -> Run:
    spec_file = scratch / "spec.pickle"
    spec_file.write_bytes(pickle.dumps(spec_of(line)))
    command = [python, "-m", "benchmarks.peers", peer, model, str(spec_file), str(time_limit)]
    process = metered(command, time_limit + GRACE_SECONDS)
    run = _blank(case, peer, time_limit)._replace(wall=process.wall, peak_mb=process.peak_mb)
    if process.exit_status:
        return run._replace(seconds=time_limit, faults=(process.failure(),))
    answer = json.loads(process.output)
    design = None if answer["stations"] is None else design_of(line, answer["stations"])
    status = "unknown" if design is None else "optimal" if answer["proven"] else "feasible"
    run = run._replace(status=status, bounds=_in_user_units(line, answer["bounds"]), seconds=answer["seconds"])
    return judged(run, line, design)


def judged(run: Run, line: Line, design: Design | None) -> Run:
    """The run with its design's own values, and with all that is wrong with it."""
    faults = []
    values: tuple[float, ...] = ()
    if design is None:
        faults += [f"says {run.status} with no design"] * (run.status in ("optimal", "feasible"))
    elif broken := violations(line, design):
        faults.append(f"its design breaks a rule: {broken[0].message}")
    else:
        values = _in_user_units(line, goal_values(line, design))
        if run.values and run.values != values:
            faults.append(f"reports {spelled(run.values)} for a design of {spelled(values)}")
        if run.bounds > values or (run.status == "optimal" and run.bounds != values):
            faults.append(f"says {run.status} with a bound of {spelled(run.bounds)} and a design of {spelled(values)}")
    run = run._replace(values=values)
    return run._replace(faults=(*faults, *_contradictions(run)))


def spelled(values: Sequence[float]) -> str:
    return " ".join(f"{value:.10g}" for value in values) or "none"


def _contradictions(run: Run) -> Iterator[str]:
    best, bound = numbers(run.best), numbers(run.bound)
    if run.values and run.best == "infeasible":
        yield "has a design for a line listed as infeasible"
    if run.status == "infeasible" and best:
        yield f"says infeasible, but {run.best} is listed"
    if run.values and run.values[: len(bound)] < bound:
        yield f"its design of {spelled(run.values)} is below the listed bound {run.bound}"
    if run.bounds[: len(best)] > best:
        # A later goal's bound holds given the run's own values of the goals before it.
        goal = next(index for index, value in enumerate(best) if run.bounds[index] != value)
        if run.values[:goal] == best[:goal]:
            yield f"its bound of {spelled(run.bounds)} is above the listed design {run.best}"


def _blank(case: Case, solver: str, time_limit: float) -> Run:
    return Run(case.folder, case.name, solver, time_limit, case.best, case.bound)


def _in_user_units(line: Line, values: Sequence[Value]) -> tuple[float, ...]:
    return tuple(rounded(float(line.in_user_units(*pair))) for pair in zip(line.goals, values, strict=False))


def _named_design(line: Line, stations: list[dict[str, Any]]) -> Design:
    operations = {operation.name: index for index, operation in enumerate(line.operations)}
    tools = {tool.name: index for index, tool in enumerate(line.tools)}
    positions = {position.name: index for index, position in enumerate(line.positions)}

    def step(fields: dict[str, Any]) -> Step:
        held = tuple(operations[name] for name in fields["operations"])
        return Step(held, tools.get(fields["block"] or fields["equipment"]))

    return tuple(
        Station(tuple(map(step, station["steps"])), station["machines"], positions.get(station["position"]))
        for station in stations
    )
