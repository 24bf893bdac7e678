"""The passes' lower bounds: none is above the optimum that enumeration finds, and each sees what it is meant to."""

import os
import random
from dataclasses import replace
from itertools import product

import pytest

from support import exhaustive
from support.shop_lines import shop_line
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.passes.packing import least_bins, least_room
from taktline_compiler.presolve import presolve, tighten

SWEEP = int(os.environ.get("TAKTLINE_SWEEP", "1"))
COUNTS = ("stations", "machines", "cost", "takt")
MIXES = {
    "positions": ({"positions", "machines_per_station", "handling"}, COUNTS),
    "exclusions": ({"exclusions", "machines_per_station"}, COUNTS),
    "setups": ({"setups", "max_stations"}, COUNTS),
    "return setups": ({"setups", "return_setups", "positions", "machines_per_station"}, COUNTS),
    "setups in a mix": ({"setups", "return_setups", "average", "handling"}, COUNTS),
    "resources": ({"resources", "machines_per_station", "handling", "setups"}, ("cost", "investment", "takt")),
    "values": ({"prices", "max_different", "machines_per_station"}, ("cost", "investment", "stations")),
    "crews": ({"crews", "setups", "return_setups", "handling"}, ("workers", *COUNTS)),
    "sides": ({"sides", "machines_per_station", "worker_cost"}, ("workers", *COUNTS)),
    "changes": ({"max_different", "exclusions", "positions"}, ("moves", "reassignments")),
}


@pytest.mark.parametrize("mix", MIXES)
def test_no_bound_is_above_the_optimum(mix):
    (require, goals), met, solvable = MIXES[mix], 0, 0
    for seed in range(30 * SWEEP):
        goal, others = goals[seed % len(goals)], {} if seed % 3 == 2 else {"features": ("precedence",)}
        count = (4,) if mix in ("crews", "sides") else (4, 5)
        line = shop_line(
            seed, tooling="plain", simultaneous=False, goals=(goal,), count=count, require=require, **others
        )
        if best := exhaustive.optimum(line):
            problem = tighten(presolve(lower(line)), {goal: best[0]})
            assert problem.contradiction is None, seed
            assert problem.bounds[goal] <= best[0], seed
            met, solvable = met + (problem.bounds[goal] == best[0]), solvable + 1
    assert met > solvable / 5 > 1


def test_packing_bounds_hold():
    rng = random.Random(0)
    for _ in range(150 * SWEEP):
        room, bins = rng.randint(5, 13), rng.randint(1, 3)
        weights = [rng.randint(0, room) for _ in range(rng.randint(1, 6))]
        fullest = min(
            max(sum(weight for weight, at in zip(weights, places, strict=True) if at == each) for each in range(bins))
            for places in product(range(bins), repeat=len(weights))
        )
        assert least_room(weights, bins) <= fullest
        assert fullest > room or least_bins(weights, room) <= bins


def bound(times, statements, goal, **fields):
    """A time may be followed by attributes."""
    text = "".join(f"operation {name} time {time}\n" for name, time in zip("abcdefgh", times, strict=False))
    line = line_from_text(text + statements.replace("; ", "\n") + "\n")
    line = replace(line, goals=(goal,), **fields)
    return line.in_user_units(goal, presolve(lower(line)).bounds[goal])


TOOLS = [f"1 with tool = {tool}" for tool in "xxyyzz"]
PARALLEL = "takt 10; max machines per station 3"


@pytest.mark.parametrize(
    ("times", "statements", "goal", "expected"),
    [
        # 12 s in each position: two machines each, though 24 s alone would fit three.
        ([6] * 4, f"{PARALLEL}; position p reaches a, b; position q reaches c, d", "machines", 4),
        ([6] * 4 + [1], f"{PARALLEL}; position p reaches a, b, e; position q reaches c, d, e", "machines", 4),
        ([6] * 4 + [1], f"{PARALLEL}; a, b excludes c, d", "machines", 4),
        # 11 s need the dear kind twice, and the rest fits beside them.
        ([6, 5, 1], "takt 10; resource dear cost 9; resource cheap cost 1 does c", "cost", 18),
        # 40 s at 4 for 10 s, or at 6 for 20 s.
        ([5] * 8, "takt 10; resource slow cost 4; resource fast cost 6 speed 200%", "cost", 12),
        (["6 with tool = x"] * 2, f"{PARALLEL}; cost 7 per tool", "cost", 14),
        # Every operation has a neighbour with no setup, but one station would change tools twice: 6 + 2 x 3.
        (TOOLS, "takt 11; setup 3 when tool changes", "stations", 2),
        # Three tools on two stations: (6 + 8) / 2.
        (TOOLS, "max stations 2; setup 8 when tool changes", "takt", 7),
        ([2] * 8, "takt 10; handling time 3", "stations", 3),
        # Of five operations on two stations, three share one.
        ([4] * 5, "max stations 2", "takt", 12),
        # A worker fits two.
        ([4] * 5, "takt 10; max workers per station 2", "workers", 3),
        ([4] * 6, "takt 10; side l reaches a, b, c; side r reaches d, e, f", "workers", 4),
        ([6] * 3, "takt 10; max workers per station 3; a precedes b precedes c", "stations", 3),
    ],
)
def test_bounds_see(times, statements, goal, expected):
    assert bound(times, statements, goal) == expected


@pytest.mark.parametrize("goal", ["moves", "reassignments"])
def test_overloaded_stations_shed(goal):
    # 4 + 4 + 4 + 4 keeps two, and 9 + 1 + 1 keeps two.
    reference = dict(enumerate([1, 1, 1, 1, 2, 2, 2]))
    assert bound([4, 4, 4, 4, 9, 1, 1], "takt 10", goal, reference=reference) == 3
