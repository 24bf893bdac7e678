import tracemalloc
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

import taktline
from simulation.lines import plant_of, serial
from support.exhaustive import designs
from support.shop_lines import shop_line
from taktline.simulation import flow
from taktline.simulation.estimate import estimates
from taktline.simulation.work import Work
from taktline_backends.search import has_kernel
from taktline_compiler.line import Reliability
from taktline_compiler.measure import part_loads


@pytest.mark.skipif(not has_kernel(), reason="there is only one engine without the kernel")
def test_the_two_engines_agree_to_the_last_bit():
    random = np.random.default_rng(0)
    for trial in range(60):
        count = int(random.integers(1, 7))
        machines, places = random.integers(1, 5, count).tolist(), random.integers(0, 4, count - 1).tolist()
        native, plain = flow.new_flow(machines, places), flow.PythonFlow(machines, places)
        for parts in (1, 0, 70, 33):
            times = random.exponential(3, (parts, count))
            for engine in (native, plain):
                engine.feed(times.round() if trial % 2 else times)  # whole times make ties
        assert type(native) is not type(plain)
        assert native.tallies() == plain.tallies()


def test_a_seed_repeats_a_run_with_or_without_the_kernel(monkeypatch):
    subject = serial([50, 110], "variation 20%\nbreakdown every 1 h for 1 min", [1, 2])
    first, other = taktline.simulate(*subject, seed=7), taktline.simulate(*subject, seed=8)
    monkeypatch.setattr(flow, "has_kernel", lambda: False)
    again = taktline.simulate(*subject, seed=7)
    assert (again.parts_per_hour, again.stations) == (first.parts_per_hour, first.stations)
    assert other.parts_per_hour != first.parts_per_hour


def test_a_tiny_variation_gives_the_loads_of_the_verifier():
    crews = 0
    for seed in range(60):
        line = shop_line(seed, count=4, require={"crews", "setups"} if seed % 2 else set())
        line = replace(line, reliability=Reliability(variation=Fraction(1, 10**9)))
        for station in {station for design in islice(designs(line), 20) for station in design}:
            crews += station.workers > 1
            for part, load in enumerate(part_loads(line, station)):
                drawn = Work(line, station, part).draw(np.random.default_rng(0), 1)
                assert drawn[0] == pytest.approx(float(load / line.ticks_per_second))
    assert crews > 20


def test_a_deviation_replaces_the_variation_and_follows_the_speed():
    text = "takt 99\nresource r speed 200%\nvariation 10%\noperation a time 40 deviation 12\noperation b time 50"
    design = [taktline.Station(steps=(taktline.Step((name,)),), resource="r") for name in "ab"]
    times = next(plant_of(taktline.loads(text), design).lots(np.random.default_rng(0))).times
    assert times.mean(axis=0) == pytest.approx([20, 25], rel=0.02)
    assert times.std(axis=0) == pytest.approx([6, 2.5], rel=0.05)


def test_types_enter_evenly_across_lots():
    parts = "part a share 5 needs o0 in 1\npart b share 3 needs o0 in 2\npart c share 2 needs o0 in 3"
    lots = plant_of(*serial([1], parts)).lots(np.random.default_rng(0))
    types = np.concatenate([lot.times[:, 0] for lot in islice(lots, 3)])
    assert (types[10:] == types[:-10]).all()
    for time, share in ((1, 0.5), (2, 0.3), (3, 0.2)):
        assert np.abs(np.cumsum(types == time) - share * np.arange(1, len(types) + 1)).max() < 1


def test_memory_does_not_grow_with_the_parts():
    runs, peaks = estimates(plant_of(*serial([50, 110], "variation 20%", [1, 2])), (2,), 0), []
    tracemalloc.start()
    try:
        for parts in (20_000, 400_000 if has_kernel() else 60_000):
            next(run for run in runs if run.parts >= parts)
            peaks.append(tracemalloc.get_traced_memory()[1])
    finally:
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]
