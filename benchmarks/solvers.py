"""Runs one solver on one line in a process of its own, verifies its design, and holds it against `expected.csv`."""

from __future__ import annotations

import json
import pickle
import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.cases import Case
from benchmarks.meter import CORES, metered
from benchmarks.peers import Answer
from benchmarks.results import EARLIER, PRODUCT, Run, numbers, rounded
from benchmarks.translation import design_of, spec_of
from taktline.designs.named import declared
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Line, Value
from taktline_compiler.measure import goal_values
from taktline_compiler.verifier import violations

_MODULE = ("-P", "-m", "taktline")
"""Without -P an interpreter would run the sources in the current folder, and not the build that it has installed."""
TAKTLINE = (sys.executable, *_MODULE)
GRACE_SECONDS = 30
"""After its time limit, before a solver is killed."""


def run_product(case: Case, line: Line, time_limit: float, flags: Sequence[str] = (), earlier: str = "") -> Run:
    """`earlier` is the interpreter of another build to run instead."""
    options = ["--json", "--time-limit", str(time_limit), "--threads", str(CORES), *case.arguments(), *flags]
    command = [earlier or sys.executable, *_MODULE, "solve", str(case.path), *options]
    process = metered(command, time_limit + GRACE_SECONDS)
    run = blank_run(case, EARLIER if earlier else PRODUCT, time_limit)
    run = run._replace(wall=process.wall, peak_mb=process.peak_mb)
    if process.exit_status not in (0, 1, 3) or not process.output.strip():
        return run._replace(seconds=time_limit, faults=(process.failure(),))
    return product_run(run, line, json.loads(process.output))


def product_run(blank: Run, line: Line, answer: dict[str, Any]) -> Run:
    goals = answer["objectives"]
    run = blank._replace(
        status=answer["status"],
        values=tuple(rounded(goal["value"]) for goal in goals if goal["value"] is not None),
        bounds=tuple(rounded(goal["bound"] or 0) for goal in goals),
        seconds=answer["seconds"],
    )
    return judged(run, line, named_design(line, answer["stations"]) if answer["stations"] else None)


def run_peer(case: Case, line: Line, time_limit: float, *, peer: str, model: str, python: str, scratch: Path) -> Run:
    spec_file = scratch / "spec.pickle"
    spec_file.write_bytes(pickle.dumps(spec_of(line, case.earlier(line))))
    command = [python, "-m", "benchmarks.peers", peer, model, str(spec_file), str(time_limit)]
    process = metered(command, time_limit + GRACE_SECONDS)
    run = blank_run(case, peer, time_limit)._replace(wall=process.wall, peak_mb=process.peak_mb)
    if process.exit_status:
        return run._replace(seconds=time_limit, faults=(process.failure(),))
    fields = json.loads(process.output)
    run = run._replace(seconds=fields.pop("seconds"))
    return peer_run(run, line, Answer(**fields))


def peer_run(blank: Run, line: Line, answer: Answer) -> Run:
    design = None if answer.stations is None else design_of(line, answer.stations, answer.manning)
    settled, unsettled = ("infeasible", "unknown") if design is None else ("optimal", "feasible")
    bounds = _in_user_units(line, [Fraction(max(0, bound)) for bound in answer.bounds])
    return judged(blank._replace(status=settled if answer.proven else unsettled, bounds=bounds), line, design)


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


def blank_run(case: Case, solver: str, time_limit: float) -> Run:
    return Run(case.folder, case.name, solver, time_limit, case.best, case.bound)


def _in_user_units(line: Line, values: Sequence[Value]) -> tuple[float, ...]:
    return tuple(rounded(float(line.in_user_units(*pair))) for pair in zip(line.goals, values, strict=False))


def named_design(line: Line, stations: list[dict[str, Any]]) -> Design:
    """An earlier build's JSON may lack the keys for resources and crews."""
    known = declared(line)
    tools = known["block"] | known["equipment"]

    def step(fields: dict[str, Any]) -> Step:
        held = tuple(known["operation"][name] for name in fields["operations"])
        return Step(held, tools.get(fields["block"] or fields["equipment"]), fields.get("worker", 1) - 1)

    def station(fields: dict[str, Any]) -> Station:
        position, resource = (known[kind].get(fields.get(kind, "")) for kind in ("position", "resource"))
        sides = tuple(known["side"][name] for name in fields.get("sides", ()))
        return Station(tuple(map(step, fields["steps"])), fields["machines"], position, resource, sides)

    return tuple(map(station, stations))
