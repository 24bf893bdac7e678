"""The papers' MIP methods, on both backends."""

from dataclasses import replace

import pytest

from mip.lines import assert_is_the_optimum
from support.random_lines import random_line
from support.solving import find_method, solve_with
from taktline_backends.papers.borisovsky import model as borisovsky
from taktline_backends.papers.kovalev import procedures
from taktline_backends.papers.kovalev.bounds import with_paper_bounds
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower

ALWAYS = {"precedence", "max_stations", "fractional_takt", "no_takt", "zeros", "ties", "machine_cost"}
CNC = {"same_station", "exclusions", "positions", "setups", "machines_per_station", "operations_per_station"}
PARTS = {"exclusions", "not_all_together", "parts", "sizes"}
BLOCKS = {"same_station", "block_exclusions", "missing_singles", "tools_per_station"}
BOTH = ("stations", "activation")
SCOPES = {
    "places": ("plain", False, CNC, [("machines",), ("stations",)]),
    "two-stage": ("plain", True, PARTS, [BOTH, BOTH, ("stations",)]),
    "bisect": ("plain", True, PARTS, [BOTH]),
    "blocks": ("blocks", True, BLOCKS, [("cost",)]),
    "partition": ("blocks", True, BLOCKS, [("cost",)]),
}
CROSSED_BLOCKS = """
stations simultaneous
station cost 10
operation a time 1
operation b time 1
operation c time 1
operation d time 1
operation e time 1
operation f time 1
a precedes b
c precedes d
e precedes f
max blocks per station 1
block ad cost 1 does a, d
block cf cost 1 does c, f
block eb cost 1 does e, b
""" + "".join(f"block only_{name} cost 2 does {name}\n" for name in "abcdef")


def in_scope(method, seed, **restrictions):
    tooling, simultaneous, features, goals = SCOPES[method]
    restrictions = {"count": (3, 4, 4) if method == "places" else (4, 5, 6), "goals": goals, **restrictions}
    return random_line(seed, tooling=tooling, simultaneous=simultaneous, features=ALWAYS | features, **restrictions)


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
@pytest.mark.parametrize("method", SCOPES)
def test_it_agrees_with_enumeration_in_its_scope(method, backend):
    for seed in range(20):
        line = in_scope(method, seed, require=SCOPES[method][2] if seed % 2 else ())
        assert_is_the_optimum(line, solve_with(line, backend, method, presolve=seed % 4 == 0, warm_start=seed % 3 == 0))


@pytest.mark.parametrize("method", SCOPES)
def test_it_refuses_a_statement_outside_its_scope_and_names_it(method):
    refusal = find_method("scip", method).refusal
    line = in_scope(method, 1)
    pinned = replace(line, pins=random_line(1, count=3, require=["pins"]).pins)
    assert refusal(line) is None
    assert refusal(pinned) == ("it does not model `at station`", pinned.pins[0].origin)
    assert "`minimize takt`" in refusal(replace(line, goals=("takt",))).reason
    assert "`stations simultaneous`" in refusal(replace(line, simultaneous=not line.simultaneous)).reason
    assert "cap on cost" in refusal(replace(line, caps={"cost": 1})).reason
    assert refusal(random_line(1, tooling="equipment")).origin.text.startswith("equipment e0")


def test_places_puts_more_than_two_operations_in_a_station():
    line = line_from_text("takt 4\n" + "".join(f"operation o{index} time 1\n" for index in range(4)))
    assert solve_with(line, "scip", "places", presolve=False, warm_start=False).values == (1,)


@pytest.mark.parametrize("backend", ["scip", "cvxpy"])
def test_partition_forbids_a_circle_of_stations(backend):
    # The three double blocks cost 33 but wait for one another. Two of them and two single ones cost 46.
    standing = solve_with(line_from_text(CROSSED_BLOCKS), backend, "partition", presolve=False, warm_start=False)
    assert (standing.status, standing.values) == ("optimal", (46,))


def test_partition_drops_a_station_that_no_line_can_hold():
    text = "stations simultaneous\nstation cost 1\nmax blocks per station 1\n"
    text += "".join(f"operation {name} time 1\n" for name in "abc")
    text += "block ab does a, b\nblock only_a does a\nblock bc does b, c\n"
    # `ab` overlaps the only block that does c.
    draft, _ = borisovsky.formulate(lower(line_from_text(text)), Budget())
    assert len(draft.model.variables) == 2


def test_bisect_goes_on_after_a_time_out_and_proves_nothing_from_it(monkeypatch):
    # Three operations that exclude one another need three stations, which LB1 does not see.
    text = "stations simultaneous\n" + "".join(f"operation {name} time 1\n" for name in "abcde")
    line = line_from_text(text + "a excludes b, c\nb excludes c\npart p activation 1 needs a, b, c, d, e\n")
    probes, attempt = [], procedures.attempt

    def never_finishing_two(stage, *rest):
        probes.append(stage.given[0])
        return "out of time" if stage.given == (2,) else attempt(stage, *rest)

    monkeypatch.setattr(procedures, "attempt", never_finishing_two)
    standing = solve_with(line, "scip", "bisect", presolve=False, warm_start=False, options={"probe-seconds": 20})
    assert probes == [3, 2, 1]
    assert (standing.status, standing.values, standing.bounds) == ("feasible", (3, 3), (2, 3))


def test_kovalevs_bounds_count_chains_and_sizes():
    text = "stations simultaneous\nmax size per station 4\na precedes b precedes c\n"
    text += "".join(f"operation {name} size {size}\n" for name, size in zip("abcdef", (1, 1, 1, 4, 4, 4), strict=True))
    text += "part p activation 10 needs a, c\npart q activation 1 needs b, d, e, f\n"
    assert with_paper_bounds(lower(line_from_text(text))).bounds == {"stations": 4, "activation": 10 * 2 + 4}
    assert with_paper_bounds(lower(line_from_text(text + "max stations 3\n"))).contradiction
