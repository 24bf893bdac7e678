"""Solves a job with SCIP, and trades solutions and bounds with the method while it runs."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_HEURTIMING, SCIP_RESULT, Eventhdlr, Heur

from taktline_backends.mip.job import Ending, Job, Link, Report
from taktline_backends.scip.emit import best_values, emit, solution_from

_SECONDS_BETWEEN_BOUNDS = 0.05
_TUNING = {
    "separating/aggregation/freq": -1,
    "separating/gomory/freq": -1,
    "separating/maxrounds": 0,
    "separating/maxroundsroot": 5,
    "presolving/maxrestarts": 0,
    "branching/relpscost/sbiterquot": 0.1,
    "branching/relpscost/sbiterofs": 3000,
}
"""On these models, restarts, most cuts and much strong branching cost more time than they save."""
_ENDINGS: dict[str, Ending] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "inforunbd": "infeasible",  # every variable has bounds
    "timelimit": "stopped",
    "userinterrupt": "stopped",
}


def solve(job: Job, link: Link) -> Report:
    model, variables = prepare(job)
    model.includeEventhdlr(_Solutions(variables, link), "solutions", "reports each better solution")
    timing = SCIP_HEURTIMING.BEFORENODE | SCIP_HEURTIMING.DURINGLPLOOP | SCIP_HEURTIMING.AFTERLPNODE
    model.includeHeur(
        _Exchange(variables, link), "exchange", "takes designs from the board", "b", 10**6, timingmask=timing
    )
    model.setParam("limits/time", min(1e9, max(0.0, job.deadline - time.monotonic())))
    model.optimizeNogil()
    status = model.getStatus()
    ending = _ENDINGS.get(status, "failed")
    fault = "it reached the memory limit" if status == "memlimit" else f"its status is {status}"
    report = Report(best_values(model, variables), _bound(model), ending, fault if ending == "failed" else "")
    model.freeProb()
    return report


def prepare(job: Job) -> tuple[Any, list[Any]]:
    model, variables = emit(job.matrix)
    model.setParams(
        {
            **_TUNING,
            "misc/catchctrlc": False,
            "limits/memory": job.memory_bytes / 2**20,
            "randomization/randomseedshift": job.seed % 2**30,
        }
    )
    if len(variables) > 4 * len(job.matrix.sides):
        # In a list of stations each variable rules out most others, and probing them takes longer than the solve.
        model.setParam("propagating/probing/maxprerounds", 0)
    if job.start is not None:
        model.addSol(solution_from(model, variables, job.start, model.createSol))
    return model, variables


def _bound(model: Any) -> float:
    bound: float = model.getDualbound()
    return -math.inf if model.isInfinity(abs(bound)) else bound


class _Solutions(Eventhdlr):  # type: ignore[misc]
    def __init__(self, variables: Sequence[Any], link: Link) -> None:
        self.variables, self.link = variables, link

    def eventinit(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)

    def eventexec(self, event: Any) -> None:
        self.link.report(Report(best_values(self.model, self.variables)))


class _Exchange(Heur):  # type: ignore[misc]
    def __init__(self, variables: Sequence[Any], link: Link) -> None:
        self.variables, self.link = variables, link
        self.bound, self.due = -math.inf, 0.0

    def heurexec(self, timing: int, infeasible: bool) -> dict[str, int]:
        model, found = self.model, False
        if self.link.should_stop():
            model.interruptSolve()
        if time.monotonic() >= self.due and (bound := _bound(model)) > self.bound:
            self.bound, self.due = bound, time.monotonic() + _SECONDS_BETWEEN_BOUNDS
            self.link.report(Report(bound=bound))
        if (start := self.link.next_start()) is not None:
            solution = solution_from(model, self.variables, start, lambda: model.createOrigSol(self))
            found = model.trySol(solution, printreason=False)
        return {"result": SCIP_RESULT.FOUNDSOL if found else SCIP_RESULT.DIDNOTFIND}
