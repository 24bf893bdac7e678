"""A solve in the background, and what it makes of the draft."""

from __future__ import annotations

import threading
from dataclasses import replace
from typing import NamedTuple

from taktline.designs.checking import judged
from taktline.designs.comparing import station_changes, with_buffers_of
from taktline.designs.named import with_names
from taktline.designs.rebalancing import goals_lacking_a_start
from taktline.results.records import Statement, objectives_of
from taktline.results.result import Result
from taktline.solving.options import Options
from taktline.solving.run import Outcome, solve_line
from taktline.solving.supervisor import Task
from taktline.studio.draft import Draft, Stations, editable
from taktline.studio.locks import LOCK, with_locks
from taktline_backends.board import Standing
from taktline_compiler.design import Design
from taktline_compiler.line import Line


class Answer(NamedTuple):
    """`draft` has the result's design, or is the one that was solved from if there is none."""

    draft: Draft
    result: Result
    is_repair: bool


class Run:
    """Repair counts reassignments from the draft. The line's own goals count changes from the saved design."""

    def __init__(self, line: Line, draft: Draft, saved: Stations, seconds: float, *, is_repair: bool) -> None:
        self.draft, self.limit, self.is_repair = draft, seconds, is_repair
        self.seconds = 0.0
        self.standing: Standing | None = None
        self._stopped = threading.Event()
        counting = goals_lacking_a_start(line)
        start, goals = (saved if counting and saved and not is_repair else draft.stations), line.goals
        if is_repair:
            goals = ("reassignments", *(goal for goal in goals if goal != "reassignments"))
        elif not start:
            goals = tuple(goal for goal in goals if goal not in counting) or ("stations",)
        self._line, self._start = replace(line, goals=goals), start or None
        self._task = Task(self._solve)
        self._task.start()

    @property
    def is_done(self) -> bool:
        return self._task.done

    @property
    def best(self) -> Design | None:
        return self.standing.design if self.standing else None

    def so_far(self) -> Result:
        standing = self.standing
        goals = objectives_of(self._line, standing) if standing else ()
        status = standing.status if standing else "unknown"
        return Result(line=self._line.title, status=status, objectives=goals, seconds=self.seconds)

    def preview(self) -> Draft:
        best = self.best
        return replace(self.draft, stations=editable(self._line, with_names(self._line, best))) if best else self.draft

    def stop(self) -> None:
        self._stopped.set()

    def answer(self) -> Answer:
        """Once it is done. Raises what the solve raised."""
        if self._task.error:
            raise self._task.error
        assert self._task.value
        line, _, result = self._task.value
        notices = tuple(each for each in result.notices if not each.startswith("the earlier design"))
        result = replace(result, notices=notices)
        if not result.stations:
            return Answer(self.draft, self._with_reserved_resources(result), self.is_repair)
        stations = with_buffers_of(self.draft.stations, editable(line, result.stations))
        # A locked station whose operations have all left the line binds nothing, and may be gone.
        known = {each.name for each in line.operations}
        locked = (
            each for each in self.draft.locked_stations if known.intersection(self.draft.station(each).operations)
        )
        draft = replace(self.draft, stations=stations, locked_stations=frozenset(locked))
        return Answer(*self._with_locked_stations(line, draft, result), self.is_repair)

    def _solve(self) -> Outcome:
        return solve_line(with_locks(self._line, self.draft), Options(time_limit=self.limit), self._start, self._watch)

    def _watch(self, standing: Standing, seconds: float) -> None:
        self.standing, self.seconds = standing, seconds
        if self._stopped.is_set():
            raise KeyboardInterrupt

    def _with_locked_stations(self, line: Line, draft: Draft, result: Result) -> tuple[Draft, Result]:
        """No statement fixes a station's machines, order or crew. They are put back where that breaks no rule."""
        for number in sorted(draft.locked_stations):
            old, new = self.draft.station(number), draft.station(number)
            if old == new:
                continue
            if not judged(line, (restored := draft.with_station(number, old)).stations, {})[0]:
                draft = restored
            elif changes := ", ".join(station_changes(old, new)).replace("->", "→"):
                notice = f"locked station {number} keeps its operations, but as it was it would break a rule: {changes}"
                result = replace(result, notices=(*result.notices, notice))
        values = judged(line, draft.stations, {})[1]
        if values != result.values:  # the proofs were about the solver's own design
            goals = tuple(replace(goal, value=values[goal.name], bound=None) for goal in result.objectives)
            result = replace(result, status="feasible", objectives=goals)
        return draft, result

    def _with_reserved_resources(self, result: Result) -> Result:
        """These are no statements, so a conflict takes them for granted."""
        held = ((number, self.draft.station(number).resource) for number in sorted(self.draft.locked_stations))
        reserved = [Statement(LOCK, 1, f"station {number} keeps resource {name}") for number, name in held if name]
        if not reserved or result.status != "infeasible":
            return result
        return replace(result, conflict=(*result.conflict, *reserved), conflict_is_minimal=False)
