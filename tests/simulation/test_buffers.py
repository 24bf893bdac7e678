from itertools import product

import pytest

import taktline
from simulation.lines import exponential_pair, plant_of, serial
from taktline.simulation.buffers import fewest_places
from taktline.simulation.estimate import estimate
from taktline.simulation.watch import Watch


@pytest.mark.parametrize(("demand", "places"), [(39, 0), (47, 2), (51, 4)])
def test_two_exponential_stations_get_the_places_of_the_formula(demand, places):
    # With b places they make 60 (b + 2) / (b + 3) an hour: 40, 45, 48, 50, 51.4.
    assert fewest_places(exponential_pair(60, 60, f"demand {demand} per 1 h"), 0, Watch(60)).places == (places,)


def test_no_way_to_spread_fewer_places_meets_the_demand():
    subject = serial([30, 55, 58, 40], "demand 55 per 1 h\nvariation 50%")
    found = taktline.simulate(*subject, buffers=True)
    assert (found.buffer_search, found.demand_met) == ("found", True)
    assert [station.buffer for station in found.design] == [*(each.places for each in found.stations[:-1]), None]
    fewer = [each for each in product(range(found.places), repeat=3) if sum(each) == found.places - 1]
    assert len(fewer) > 2
    plant = plant_of(*subject)
    assert max(estimate(plant, places, 1, Watch(60)).low for places in fewer) < 55


def test_a_mix_with_nothing_random_may_need_buffers_too():
    mix = "takt 40\nbalance average\npart a needs o0 in 20, o1 in 20\npart b needs o0 in 60, o1 in 60"
    assert taktline.simulate(*serial([1, 1], mix)).parts_per_hour == pytest.approx(60)
    found = taktline.simulate(*serial([1, 1], mix), buffers=True)
    assert (found.places, found.demand_met, found.parts_per_hour) == (1, True, pytest.approx(90))


def test_no_buffers_help_a_station_that_is_too_slow_alone():
    found = taktline.simulate(*serial([30, 58], "takt 60\nbreakdown every 10 min for 1 min"), buffers=True)
    assert (found.buffer_search, found.demand_met) == ("impossible", False)
    assert found.capacity == pytest.approx(3600 / 58 / 1.1)


def test_a_random_line_cannot_reach_its_very_capacity():
    assert taktline.simulate(*serial([60, 60], "takt 60\nvariation 10%"), buffers=True).buffer_search == "impossible"
    assert taktline.simulate(*serial([60, 60], "takt 60"), buffers=True).buffer_search == "found"


def test_with_no_time_the_search_claims_nothing():
    found = taktline.simulate(*serial([58, 58], "takt 60\nvariation 50%"), buffers=True, time_limit=0)
    assert (found.buffer_search, found.precise, found.places) == ("unknown", False, 0)


def test_the_curve_rises_through_the_design_towards_the_capacity():
    found = taktline.simulate(*serial([50, 50, 50], "variation 50%\nbuffer 2"), curve=True)
    outputs = {point.places: point.parts_per_hour for point in found.curve}
    assert (min(outputs), outputs[4]) == (0, found.parts_per_hour)
    assert list(outputs.values()) == sorted(outputs.values())
    assert 0.96 * 72 <= outputs[max(outputs)] < 72
