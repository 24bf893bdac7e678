"""The first-fit lines from which the peers take a number of stations, or a takt, that is surely enough."""

from __future__ import annotations

from collections.abc import Callable

from benchmarks.spec import Spec


def first_fit(spec: Spec, fits: Callable[[list[int], int], bool]) -> list[list[int]] | None:
    """Fills one station after another, taking first the operations with the most work after them."""
    before, after = spec.ancestors(), spec.descendants()
    weights = spec.times or [1] * spec.count
    waiting = sorted(range(spec.count), key=lambda i: (-weights[i] - sum(weights[j] for j in after[i]), len(before[i])))
    done: set[int] = set()
    stations = []
    while waiting:
        station: list[int] = []
        for operation in waiting:
            if before[operation] <= done and fits(station, operation):
                station.append(operation)
                if spec.timing == "sequential":
                    done.add(operation)
        if not station:
            return None
        done.update(station)
        waiting = [operation for operation in waiting if operation not in done]
        stations.append(station)
    return stations


def fill_to_takt(spec: Spec, takt: int) -> list[list[int]] | None:
    def fits(station: list[int], operation: int) -> bool:
        order = [*station, operation]
        load = sum(spec.times[index] for index in order)
        if spec.setups:
            load += sum(spec.setups[source][to] for source, to in zip(station, order[1:], strict=True))
        return load + (spec.return_setups[operation][order[0]] if spec.return_setups else 0) <= takt

    return first_fit(spec, fits)


def takt_range(spec: Spec) -> tuple[int, int, list[list[int]]]:
    """A lower bound on the takt, a takt that is enough for `max_stations`, and the line that shows it."""
    least = max(*spec.times, -(-sum(spec.times) // spec.max_stations))
    takt = least
    while not (stations := fill_to_takt(spec, takt)) or len(stations) > spec.max_stations:
        takt += 1 + takt // 50
    return least, takt, stations
