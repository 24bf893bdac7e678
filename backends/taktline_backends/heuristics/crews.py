"""Gives an operation to the worker of a crew who can start it first."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from taktline_backends.heuristics.placers import Placer
from taktline_compiler.bits import members
from taktline_compiler.design import Step
from taktline_compiler.drafts import Draft, Piece, Timetable


class CrewPlacer(Placer):
    """Steps are only appended, so the times of the earlier ones stand."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        line = self.problem.line
        self._setup, self._return = (lru_cache(1 << 16)(between) for between in (line.setup, line.return_setup))
        self._blank = (Timetable({}, {}),) * len(self.problem.needs)

    def place(self, draft: Draft, piece: Piece) -> Draft | None:
        self.waited = 0.0
        return super().place(draft, piece)

    def _step(self, draft: Draft, operation: int) -> Draft | None:
        problem, tables = self.problem, draft.timetables or self._blank
        parts = [part for part, needed in enumerate(problem.needs) if needed >> operation & 1]
        earlier = members(problem.before[operation] & draft.held)
        ready = {part: max([tables[part].ends.get(other, 0) for other in earlier], default=0) for part in parts}
        times = {part: problem.time_of(operation, part, draft.pace.mode) for part in parts}
        choices = []
        for worker, sides in self._hands(draft, operation):
            ends, loads, waited = {}, list(draft.loads), 0
            for part in parts:
                finished, spans = tables[part]
                first, last = spans.get(worker, (operation, None))
                free = 0 if last is None else finished[last] + self._setup(last, operation)
                ends[part] = max(free, ready[part]) + times[part]
                waited += max(0, ready[part] - free)
                others = [finished[b] + self._return(b, a) for who, (a, b) in spans.items() if who != worker]
                loads[part] = max([ends[part] + self._return(operation, first), *others])
            rank = (not draft.pace.fits(loads, draft.held), sum(ends.values()), waited, self.rng.random())
            choices.append((rank, worker, sides, ends, loads))
        if not choices:
            return None
        (*_, waited, _), worker, sides, ends, loads = min(choices, key=lambda choice: choice[0])
        self.waited += waited / len(parts) / max(1, draft.pace.capacity)
        grown = list(tables)
        for part, end in ends.items():
            finished, spans = tables[part]
            first = spans.get(worker, (operation,))[0]
            grown[part] = Timetable({**finished, operation: end}, {**spans, worker: (first, operation)})
        return draft._replace(
            steps=(*draft.steps, Step((operation,), worker=worker)),
            loads=tuple(loads),
            workers=max(draft.workers, worker + 1),
            sides=sides,
            timetables=tuple(grown),
        )

    def _hands(self, draft: Draft, operation: int) -> list[tuple[int, tuple[int, ...]]]:
        """Each worker who could do it, one who joins included, with the crew's sides from then on."""
        present = draft.workers if draft.steps else 0
        if not self.problem.side_reach:
            return [(worker, ()) for worker in range(min(present + 1, self.crew))]
        reaching = members(self.problem.side_reach[operation])
        hands = [(worker, draft.sides) for worker, side in enumerate(draft.sides) if side in reaching]
        free = [side for side in reaching if side not in draft.sides and present < self.crew]
        return hands + [(present, (*draft.sides, side)) for side in free]
