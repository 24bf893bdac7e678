import math

import pytest

import taktline
from simulation.lines import birth_and_death, exponential_pair, plant_of, serial
from taktline import Station, Step
from taktline.simulation.estimate import estimate
from taktline.simulation.flow import BLOCKED, CLOCK, QUEUED, STARVED
from taktline.simulation.watch import Watch

UNRELIABLE = "breakdown every 30 min for 5 min\nvariation 30%"


def agrees(found, truth):
    """Within twice the interval, which is four standard errors."""
    return (
        found.high - found.low <= 0.0201 * truth and abs((found.low + found.high) / 2 - truth) <= found.high - found.low
    )


@pytest.mark.parametrize("machines", [1, 4])
def test_machines_alone_make_their_rate_times_their_availability(machines):
    found = taktline.simulate(*serial([60], UNRELIABLE, [machines]))
    assert agrees(found, machines * 60 * 30 / 35)
    station = found.stations[0]
    assert (station.working, station.broken) == pytest.approx((30 / 35, 5 / 35), abs=0.01)
    assert station.blocked == station.starved == 0


def test_causes_add_up_and_keep_to_their_resource():
    causes = (
        "breakdown every 1 h for 6 min\nbreakdown every 10 min for 2 min on old\nbreakdown every 1 s for 1 h on other"
    )
    line, _ = serial([60], f"resource old speed 50%\nresource other\n{causes}")
    found = taktline.simulate(line, [Station(steps=(Step(("o0",)),), resource="old")])
    assert agrees(found, 30 / (1 + 0.1 + 0.2))


def test_buzacotts_line_without_buffers():
    # 1 / (1 + the sum of repair / every) holds when a stop is much longer than a cycle, and stops all stations.
    assert agrees(taktline.simulate(*serial([10] * 5, "breakdown every 10000 s for 500 s")), 360 / (1 + 5 * 0.05))


@pytest.mark.parametrize(("first", "second", "places"), [(60, 60, 0), (60, 60, 3), (40, 60, 2), (60, 45, 5)])
def test_two_exponential_stations_with_a_buffer(first, second, places):
    chances = birth_and_death(first, second, places)
    found = estimate(exponential_pair(first, second), [places], 0, Watch(60), effort=1)
    assert agrees(found, 3600 / second * (1 - chances[0]))
    one, two = found.tallies / found.tallies[:, [CLOCK]]
    assert (one[BLOCKED], two[STARVED]) == pytest.approx((chances[-1], chances[0]), abs=0.005)
    level = sum(chance * min(max(past - 1, 0), places) for past, chance in enumerate(chances))
    assert two[QUEUED] == pytest.approx(level, abs=0.03)


def test_a_line_with_nothing_random_keeps_the_pace_of_its_slowest_station():
    found = taktline.simulate(*serial([30, 150, 40], "takt 50\nbuffer 2", [1, 3, 1]))
    assert found.low <= 72 <= found.high
    assert (found.bottleneck, found.demand_met, found.capacity) == (2, True, 72)
    first, _, last = found.stations
    assert (first.blocked, last.starved) == pytest.approx((0.4, 0.2), abs=0.001)


def test_the_longer_of_two_simultaneous_steps_counts():
    # The mean of the larger of two like lognormals is 2 x mean x Phi(sigma / sqrt 2).
    line = taktline.loads("takt 60\nstations simultaneous\nvariation 40%\noperation a time 60\noperation b time 60")
    truth = 60 / (1 + math.erf(math.sqrt(math.log(1.16)) / 2))
    found = taktline.simulate(line, [Station(steps=(Step(("a",)), Step(("b",))))])
    assert agrees(found, truth)
    assert found.capacity == pytest.approx(truth, rel=0.005)


def coverage(plant, places, truth, seeds):
    runs = (estimate(plant, places, seed, Watch(60)) for seed in range(seeds))
    return sum(run.low <= truth <= run.high for run in runs) / seeds


@pytest.mark.parametrize(
    ("plant", "places", "truth"),
    [
        (lambda: plant_of(*serial([60], "breakdown every 30 min for 3 min", [3])), [], 180 * 30 / 33),
        (lambda: exponential_pair(60, 60), [8], 60 * 10 / 11),
    ],
    ids=["breakdowns", "buffer"],
)
def test_the_interval_holds_the_truth_about_95_times_in_100(plant, places, truth):
    # Three standard errors of 250 trials are 4 points.
    assert 0.91 <= coverage(plant(), places, truth, 250) <= 0.99


def test_a_stop_too_rare_to_be_seen_widens_the_interval():
    found = taktline.simulate(*serial([60], "breakdown every 100000 h for 5000 h"), time_limit=0)
    assert found.parts_per_hour == 60
    assert found.low <= 60 / 1.05
    assert not found.precise
