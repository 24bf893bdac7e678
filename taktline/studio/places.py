"""Where a lifted step may go: each place is tried on the verifier."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from taktline.designs.named import with_indices
from taktline.reports.wording import Wording
from taktline.reports.workload import Workload, is_timed
from taktline.studio.draft import Draft
from taktline.studio.moves import Lifted, Place
from taktline.studio.view import rule_of
from taktline_compiler import design as indexed
from taktline_compiler.line import Line
from taktline_compiler.measure import station_load
from taktline_compiler.verifier import violations

MOST_WORK = 30_000
"""Places tried at once x operations. On a larger line the nearest are, and the others when the step is over them."""
MOST_ORDERS = 12


class Places:
    def __init__(self, line: Line, draft: Draft, operation: str) -> None:
        self.line, self.draft, self.lifted = line, draft, Lifted(line, draft, operation)
        self._rest = with_indices(line, self.lifted.rest.stations)[0]
        self._broken_anyway = {each.message for each in violations(line, self._rest)}
        self._time_limits = {limit.origin for limit in (line.takt, line.average) if limit}

    def lanes(self) -> list[dict[str, Any]]:
        """Each worker of each station that is not locked, with the verdict on the best place in that list."""
        lanes = sorted(self._workers(), key=lambda lane: abs(lane[0] - (self.lifted.home or 1)))
        found = []
        for rank, (station, worker, is_new) in enumerate(lanes):
            places = self.lifted.in_order(station, worker)
            lane = {"station": station, "worker": worker, "is_new": is_new, "in_order": [p.before for p in places]}
            is_tried = rank * len(self.line.operations) < MOST_WORK
            found.append(lane | (self.tried(self._best(places)) if is_tried else {}))
        return sorted(found, key=lambda lane: (lane["station"], lane["worker"]))

    def tried(self, place: Place) -> dict[str, Any]:
        """The verdict is `fits`, `overloads` if only time is short, or `breaks`."""
        line, station = self.line, self._station_with(place)
        design = (*self._rest[: place.station - 1], station, *self._rest[place.station :])
        broken = [each for each in violations(line, design) if each.message not in self._broken_anyway]
        broken.sort(key=lambda each: each.origin in self._time_limits)
        return {
            "before": place.before,
            "verdict": "fits" if not broken else "overloads" if broken[0].origin in self._time_limits else "breaks",
            "cycle": Wording(line).time(Workload(line, station).cycle) if is_timed(line) else None,
            "rule": rule_of(broken[0]) if broken else None,
            "broken": len(broken),
        }

    def _workers(self) -> Iterator[tuple[int, int, bool]]:
        for number, station in enumerate(self.draft.stations, 1):
            if number not in self.draft.locked_stations:
                workers = sorted({step.worker for step in station.steps}) or [1]
                yield from ((number, worker, False) for worker in workers)
                if len(workers) == self.lifted.rest.station(number).workers < self.line.crew_size:
                    yield number, workers[-1] + 1, True

    def _best(self, places: list[Place]) -> Place:
        line = self.line
        if len(places) == 1 or not (line.setups or line.return_setups or line.crew_size > 1):
            return places[-1]
        return min(places[::-1][:MOST_ORDERS], key=lambda place: station_load(line, self._station_with(place)))

    def _station_with(self, place: Place) -> indexed.Station:
        return with_indices(self.line, [self.lifted.station_with(place)])[0][0]
