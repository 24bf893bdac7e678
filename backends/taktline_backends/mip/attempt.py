"""Minimises one goal with one model, and posts on the board what the solver finds."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from taktline_backends.board import Board
from taktline_backends.mip.job import Ending, Engine, Job, Report
from taktline_backends.mip.precision import LARGEST_TOTAL, safe_bound
from taktline_backends.mip.process import SolverProcess, solver_process
from taktline_backends.protocol import Settings
from taktline_backends.stages import Stage
from taktline_compiler.design import Design
from taktline_compiler.formulations import Formulate
from taktline_compiler.formulations.decode import decode, pick, without_spare_machines
from taktline_compiler.formulations.draft import Picked
from taktline_compiler.formulations.linear import Abandoned, Budget, TooLarge
from taktline_compiler.line import Value
from taktline_compiler.presolve import tighten
from taktline_compiler.problem import Problem
from taktline_compiler.verifier import violations

Outcome = Literal["settled", "infeasible", "out of time", "given up"]
"""`settled`: the goal is proven, or a design improved on the goals before it. `infeasible`: the stage has no design."""

_BYTES_PER_ENTRY = 1000
"""For the model here and in the solver, with room for its presolve and first LP."""
_SOLVER_SHARE_OF_MEMORY = 0.85
_MOST_ROUNDING_RETRIES = 20


def attempt(
    stage: Stage, board: Board, settings: Settings, engine: Engine, formulate: Formulate, *, relaxed: bool = False
) -> Outcome:
    """A relaxed model's bounds hold, but its solutions may be no designs, so it may give up without a word."""
    goal = _OpenGoal(stage, board)
    budget = Budget(settings.memory_bytes // _BYTES_PER_ENTRY, goal.should_stop)
    try:
        with solver_process(engine.module) as process:
            return _Attempt(goal, settings, engine, formulate, budget, relaxed).run(process)
    except TooLarge:
        if not relaxed:
            board.notice(f"the MIP model is too large for the memory limit of {settings.memory_bytes >> 20} MB")
        return "given up"
    except Abandoned:
        if not goal.settled and not board.seconds_left:
            board.notice("the MIP model could not be built within the time limit")
        return "settled" if goal.settled else "out of time"


class _OpenGoal:
    """The board as one stage sees it, while other backends may post there too."""

    def __init__(self, stage: Stage, board: Board) -> None:
        self.stage, self.board, self.index = stage, board, len(stage.given)

    def best(self) -> tuple[Design, Value] | None:
        _, design, values, _ = self.board.standing
        return (design, values[self.index]) if design is not None and values[: self.index] == self.stage.given else None

    @property
    def settled(self) -> bool:
        _, _, values, bounds = self.board.standing
        if not values or values[: self.index] > self.stage.given:
            return False
        return values[: self.index] < self.stage.given or bounds[self.index] >= values[self.index]

    def should_stop(self) -> bool:
        return self.board.over or self.settled or not self.stage.seconds_left


class _Attempt:
    def __init__(
        self, goal: _OpenGoal, settings: Settings, engine: Engine, formulate: Formulate, budget: Budget, relaxed: bool
    ) -> None:
        self.goal, self.settings, self.relaxed = goal, settings, relaxed
        # The takt that the order of steps allows is much sooner refuted as a limit than bounded as a variable.
        ordered = goal.stage.goal == "takt" and {"setup", "crew"} & goal.stage.problem.kinds
        self.engine = engine._replace(takes_starts=False) if relaxed or ordered else engine
        self.stage, self.board = goal.stage, goal.board
        self.draft, self.goals = formulate(self._problem(), budget)
        for earlier, value in zip(self.board.line.goals, self.stage.given, strict=False):
            self.goals.hold(earlier, value)
        self.objective = self.goals.minimize(self.stage.goal)
        self.cut_off: Value | None = None
        """The model holds only the designs below this value, so no bound from it holds above."""
        self.known: Design | None = None
        """The best design that the solver has seen."""
        self.solutions: list[Picked] = []
        self.last_values: Sequence[float] = ()
        self.trusted = True

    def _problem(self) -> Problem:
        """No takt above the best is of use. A relaxed model has no start, so it needs no room for the best design."""
        problem, goal, best = self.stage.problem, self.stage.goal, self.goal.best()
        values = dict(zip(self.board.line.goals, self.stage.given + (best[1:] if best else ()), strict=False))
        if (takt := values.get("takt")) is not None:
            problem = replace(problem, takt=Fraction(takt if problem.takt is None else min(takt, problem.takt)))
        if self.relaxed and best and self.settings.presolve and goal != "takt":
            problem = tighten(problem, {goal: best[1] - 1})
        return problem

    def run(self, process: SolverProcess) -> Outcome:
        """One round is enough, but for a model that grows by cuts and for a solution that rounding spoils."""
        retries = 0
        while True:
            start = self._start(use_cut_off=retries > 0)
            ending = self._solve(process, start)
            if self.goal.settled:
                return "settled"
            if ending in ("stopped", "failed"):
                return "out of time" if ending == "stopped" else "given up"
            if ending == "optimal" and self._cut_off_cycles():
                continue
            if self.trusted and ending == "infeasible" and start is None:
                if self.cut_off is None:
                    return "infeasible"
                self.board.prove(self.stage.given, self.cut_off)
                return "settled"
            if self.relaxed:
                if (best := self.goal.best()) and best[1] != self.cut_off:
                    continue
                return "given up"
            if not self.trusted or ending == "infeasible" or retries == _MOST_ROUNDING_RETRIES:
                doubt = "at this line's numbers" if self.engine.proves else "here; HiGHS and SCIP give proofs"
                self.board.notice(f"{self.engine.solver} finished, but its word is no proof {doubt}")
                return "given up"
            retries += 1
            self._exclude(self.last_values)

    def _start(self, use_cut_off: bool) -> list[float] | None:
        """The best design as a complete start. If it cannot be one, the model asks for a better design."""
        if (best := self.goal.best()) is None:
            return None
        self.known, value = best
        if self.engine.takes_starts and not use_cut_off:
            values = self.draft.encode(self.known)
            if self.draft.model.matrix.admits(values):
                return list(map(float, values))
        if value != self.cut_off:
            self.cut_off = value
            self.goals.hold(self.stage.goal, self.objective.below(value))
        return None

    def _solve(self, process: SolverProcess, start: list[float] | None) -> Ending:
        if self.goal.should_stop():
            return "stopped"
        matrix, memory = self.draft.model.matrix, int(self.settings.memory_bytes * _SOLVER_SHARE_OF_MEMORY)
        self.trusted = self.engine.proves and matrix.magnitude() <= LARGEST_TOTAL
        self.solutions, report = [], Report()
        job = Job(self.engine, matrix, start, self.stage.deadline, self.settings.seed, memory)
        for report in process.run(job, self.goal.should_stop):
            self._post(report)
            if self.engine.takes_starts and (best := self.goal.best()) and best[0] is not self.known:
                self.known = best[0]
                process.suggest(list(map(float, self.draft.encode(self.known))))
        if report.fault:
            self.board.notice(f"{self.engine.solver} stopped early: {report.fault}")
        return report.ending or "stopped"

    def _post(self, report: Report) -> None:
        if report.values is not None:
            self.last_values = report.values
            self.solutions.append(pick(self.draft, report.values))
            design = decode(self.draft, self.solutions[-1])
            if design is not None and not violations(self.board.line, design):
                design = without_spare_machines(self.board.line, design)
                if self.board.offer(design):
                    self.known = design
        if self.trusted and math.isfinite(report.bound):
            bound = safe_bound(self.objective, report.bound)
            self.board.prove(self.stage.given, bound if self.cut_off is None else min(bound, self.cut_off))

    def _cut_off_cycles(self) -> bool:
        """Learns from every solution of the round, and says whether the last had a cycle."""
        return [self.draft.cut_off_cycles(picked) for picked in self.solutions][-1]

    def _exclude(self, values: Sequence[float]) -> None:
        """The yes-or-no variables fix the design, and this one is either invalid or no better than the board's."""
        model = self.draft.model
        binaries = (
            index for index, upper in enumerate(model.matrix.upper) if upper == 1 and model.matrix.integer[index]
        )
        terms = [(index, 1 if values[index] > 0.5 else -1) for index in binaries]
        model.row(("not_again(number)", len(model.row_names)), terms, "<=", sum(sign > 0 for _, sign in terms) - 1)
