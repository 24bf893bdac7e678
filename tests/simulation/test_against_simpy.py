import pytest

import taktline
from benchmarks.peers.simpy_line import Stage, observe
from simulation.lines import serial
from taktline import Station, Step

STOPS = [(900, 90)]


def compare(found, observed):
    assert found.parts_per_hour == pytest.approx(observed.parts_per_hour, rel=0.02)
    for station, shares in zip(found.stations, observed.shares, strict=True):
        assert {state: getattr(station, state) for state in shares} == pytest.approx(shares, abs=0.02)
    assert [station.level for station in found.stations[:-1]] == pytest.approx(observed.levels, abs=0.15)


def test_parallel_machines_and_uneven_buffers():
    times, machines, places = [110, 50, 170, 100], [2, 1, 3, 2], [0, 3, 1]
    stages = [
        Stage(count, lambda part, draw, time=time: draw(time), STOPS, after)
        for time, count, after in zip(times, machines, [*places, 0], strict=True)
    ]
    found = taktline.simulate(*serial(times, "breakdown every 900 s for 90 s\nvariation 30%", machines, places))
    compare(found, observe(stages, 0.3, 20_000))


def test_a_mix_whose_parts_overtake_each_other_and_a_crew():
    line = taktline.loads("""takt 200
        max machines per station 2
        max workers per station 2
        handling time 4
        variation 25%
        breakdown every 900 s for 90 s
        buffer 1
        operation mill time 30
        operation frame time 20 with tool = hoist
        operation wipe time 15
        operation door time 18 with tool = hoist
        operation trim time 9 with tool = knife
        operation test time 100
        setup 5 when tool changes
        frame precedes door
        part small share 2 needs mill
        part large share 1 needs mill in 200, test, door in 40
    """)
    crew = tuple(Step((name,), worker=who) for name, who in (("frame", 1), ("wipe", 1), ("door", 2), ("trim", 2)))
    design = [Station(steps=(Step(("mill",)),), machines=2), Station(steps=crew), Station(steps=(Step(("test",)),))]

    def crew_time(is_large, draw):
        frame = draw(20)
        return 4 + max(frame + draw(15), frame + draw(40) + 5 + draw(9) if is_large else draw(9))

    stages = [
        Stage(2, lambda is_large, draw: 4 + draw(200 if is_large else 30), STOPS, 1),
        Stage(1, crew_time, STOPS, 1),
        Stage(1, lambda is_large, draw: 4 + draw(100) if is_large else 0, STOPS),
    ]
    compare(taktline.simulate(line, design), observe(stages, 0.25, 20_000, sequence=(0, 1, 0)))
