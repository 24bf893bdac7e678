"""The enumerator of stations, Borisovsky's heuristics and Dolgui's methods."""

import pytest

from benchmarks.families import generate
from support import exhaustive
from support.random_lines import FEATURES, random_line
from support.solving import find_method, solve_with
from taktline_backends import papers
from taktline_backends.papers.borisovsky.stations import block_stations
from taktline_backends.papers.dolgui.windows import Window
from taktline_backends.registry import find_backend
from taktline_compiler.bits import bits
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.verifier import violations

IN_SCOPE = {"precedence", "same_station", "block_exclusions", "missing_singles", "max_stations", "tools_per_station"}
METHODS = [("heuristic", "greedy"), ("heuristic", "random-greedy"), ("search", "decompose"), ("search", "graph")]


def in_scope(seed, **restrictions):
    features = IN_SCOPE | {"no_takt", "zeros", "ties", "machine_cost"}
    return random_line(seed, tooling="blocks", simultaneous=True, goals=("cost",), features=features, **restrictions)


def test_rows_of_enumerated_stations_are_exactly_the_designs():
    def rows(problem, done):
        if done == problem.everything:
            yield ()
        for station in block_stations(problem, done):
            yield from ((station.station(problem), *rest) for rest in rows(problem, done | station.operations))

    def blocks(station):
        return frozenset(step.tool for step in station.steps)

    features = FEATURES - {"pins", "max_stations", "max_machines", "caps"}
    for seed in range(150):
        line = random_line(seed, tooling="blocks", count=(2, 3, 4), features=features)
        problem = lower(line)
        found = list(rows(problem, 0))
        assert not any(violations(line, design) for design in found), seed
        expected = {tuple(map(blocks, design)) for design in exhaustive.designs(line)}
        assert {tuple(map(blocks, design)) for design in found} == expected, seed
        anywhere = {frozenset(station.blocks) for station in block_stations(problem)}
        assert anywhere >= {station for design in expected for station in design}, seed


def test_a_station_leaves_nothing_out_between_its_operations():
    blocks = "".join(f"operation {name} time 1\nblock B{name} does {name}\n" for name in "abc")
    problem = lower(line_from_text(blocks + "a precedes b precedes c\n"))
    expected = [[0], [1], [2], [0, 1], [1, 2], [0, 1, 2]]
    assert sorted(station.operations for station in block_stations(problem)) == sorted(map(bits, expected))
    assert not list(block_stations(problem, stop=lambda: True))


@pytest.mark.parametrize(("backend", "method"), METHODS)
def test_agrees_with_enumeration(backend, method):
    exact, missed = find_method(backend, method).exact, 0
    options = {"random-greedy": {"attempts": 5}, "decompose": {"trials": 2}}.get(method, {})
    for seed in range(40 if method == "decompose" else 100):
        line = in_scope(seed)
        best, standing = exhaustive.optimum(line), solve_with(line, backend, method, presolve=seed % 2, options=options)
        if exact or standing.status in ("optimal", "infeasible"):
            assert (standing.status, standing.values) == (("optimal", best) if best else ("infeasible", ())), seed
        missed += bool(best) and standing.design is None
    assert missed <= 2


def test_greedy_takes_the_least_cost_per_operation_even_where_that_is_not_best():
    # ab costs 5 an operation and leaves c at 30; a and bc together cost 10 + 14.
    line = line_from_text(
        "stations simultaneous\nmax blocks per station 1\noperation a\noperation b\noperation c\n"
        "block ab cost 10 does a, b\nblock bc cost 14 does b, c\nblock A cost 10 does a\nblock C cost 30 does c\n"
    )
    assert solve_with(line, "heuristic", "greedy").values == (40,)
    assert solve_with(line, "heuristic", "random-greedy").values == (24,)


def test_any_design_of_a_window_can_take_its_place():
    replaced = 0
    for seed in range(80):
        line = in_scope(seed, count=5)
        design = solve_with(line, "heuristic", options={"attempts": 2}).design
        if design and len(design) > 1:
            start = seed % (len(design) - 1)
            window = Window(line, design[start : start + 2], most_stations=2)
            for inner in exhaustive.designs(window.line):
                assert not violations(line, design[:start] + window.outward(inner) + design[start + 2 :]), seed
                replaced += 1
    assert replaced > 100


def test_decomposition_improves_its_heuristic_design_and_stops_at_the_target():
    line = line_from_text(generate("blocks-25-10-s1"))

    def cost(operations, **options):
        options |= {"window-stations": 1000, "window-operations": operations}
        return solve_with(line, "search", "decompose", options=options).values[0]

    unimproved = cost(1, trials=1)
    assert cost(25, trials=1) == 9414 < unimproved
    assert cost(1, target=10**6) == unimproved > cost(1, trials=5)


@pytest.mark.parametrize(("backend", "method"), METHODS)
def test_refuses_a_statement_outside_the_papers(backend, method):
    line = line_from_text("stations simultaneous\noperation a\nblock b cost 1 does a\na at station 1\n")
    assert find_method(backend, method).refusal(line).origin.text == "a at station 1"


@pytest.mark.parametrize(
    "method", [*papers.SEARCHES, *papers.HEURISTICS, *find_backend("scip").methods[2:]], ids=lambda method: method.name
)
def test_every_papers_method_refuses_a_handling_time_by_name(method):
    texts = (
        "takt 9\noperation a time 1\n",
        "stations simultaneous\noperation a time 1\npart p activation 1 needs a\nminimize stations then activation\n",
        "stations simultaneous\noperation a\nblock b cost 1 does a\n",
        "takt 9\noperation a\nequipment e cost 1 does a in 1\n",
    )
    (text,) = [text for text in texts if not method.obstacle(line_from_text(text))]
    assert method.obstacle(line_from_text(text + "handling time 1\n")).origin.text == "handling time 1"


def test_borisovskys_methods_say_that_they_follow_an_outline():
    for backend, method in [("scip", "partition"), ("heuristic", "greedy"), ("heuristic", "random-greedy")]:
        assert "only Borisovsky's outline" in find_method(backend, method).summary
