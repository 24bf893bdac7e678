"""What each statement means."""

import random
from fractions import Fraction
from itertools import product

import pytest

from language.reading import ABC, EXAMPLES, ROOT, arcs, errors, names, seconds
from support.solving import solve_with
from taktline_compiler.frontend import line_from_text, load_line, override, stated_demand
from taktline_compiler.verifier import violations
from taktline_dsl.diagnostics import InputError


@pytest.mark.parametrize("joint", ["\n", " ", " with "])
def test_takt_from_demand(joint):
    line = line_from_text(f"{ABC}demand 70 per 1 h{joint}availability 90%")
    assert seconds(line, line.takt.ticks) == Fraction(3600 * 9, 70 * 10)
    assert stated_demand(line) == 70
    assert stated_demand(override(line, takt=Fraction(5))) is None


def test_limits_and_money():
    line = line_from_text(f"""{ABC}
        max stations 2\nmax machines 3\nmax machines per station 4\nmax operations per station 5
        max blocks per station 6\nmax size per station 7\nstation cost 1.5\nmachine cost 0.2\nstations simultaneous""")
    limits = line.max_stations, line.max_machines, line.machines_per_station, line.operations_per_station
    assert [limit.value for limit in (*limits, line.tools_per_station, line.size_per_station)] == [2, 3, 4, 5, 6, 7]
    assert (line.units_per_money, line.station_cost, line.machine_cost, line.simultaneous) == (10, 15, 2, True)


@pytest.mark.parametrize(
    ("text", "goals"),
    [
        ("", "stations"),
        ("max machines per station 1", "stations"),
        ("max machines per station 2", "machines"),
        ("max machines per station 2\nstation cost 0", "cost"),
        ("block x does a, b, c", "stations"),
        ("equipment x cost 1 does a in 1", "cost"),
        ("part p needs a", "stations"),
        ("part p activation 2 needs a", "stations activation"),
        ("machine cost 3\nminimize takt then moves", "takt moves"),
    ],
)
def test_goals(text, goals):
    assert line_from_text(ABC + text).goals == tuple(goals.split())


def test_lists_hold_groups_and_selections_once_each():
    line = line_from_text(ABC + "same station c, outer, a\ngroup outer = inner, c\ngroup inner = all with face = top")
    assert names(line, line.same_station[0].items) == ["c", "a", "b"]


def test_an_empty_selection_does_not_break_a_chain():
    assert arcs(line_from_text(ABC + "a precedes all with face = back precedes c")) == {("a", "c")}


def test_overlapping_sides_of_an_exclusion_keep_every_pair_of_two():
    chance = random.Random(1)
    for _ in range(60):
        left, right = (chance.sample(range(9), chance.randint(2, 8)) for _ in "lr")
        text = "".join(f"operation {n}\n" for n in range(9)) + f"{str(left)[1:-1]} excludes {str(right)[1:-1]}"
        rules = line_from_text(text).exclusions
        found = {frozenset(pair) for rule in rules for pair in product(rule.left, rule.right)}
        assert found == {frozenset((a, b)) for a, b in product(left, right) if a != b}


def test_setup_rules_add_up_and_a_stated_pair_replaces_them():
    line = line_from_text("""
        operation a with tool = x, face = top
        operation b with tool = y, face = left
        operation c with tool = y
        setup 4 when tool changes
        setup 2 when face changes
        setup from b to a in 1
        setup from b to a in 1
        return setup 9 when face changes
    """)
    assert [line.setup(0, 1), line.setup(0, 2), line.setup(1, 2), line.setup(1, 0)] == [6, 4, 0, 1]
    assert [line.return_setup(1, 0), line.return_setup(0, 2), len(line.setups.rows)] == [9, 0, 1]


def test_setups_between_lists():
    line = line_from_text(ABC + "setup from all with face = top to all with face = top in 5, c in 7")
    assert line.setups.stated == {0: {1: 5, 2: 7}, 1: {0: 5, 2: 7}}


def test_blocks_take_their_longest_operation_unless_timed():
    line = line_from_text(ABC + "block x does a, b\nblock y time 1 cost 4 does b, c")
    assert [(tool.cost, tool.times) for tool in line.tools] == [(0, {0: 2, 1: 2}), (4, {1: 1, 2: 1})]


def test_a_rule_is_about_blocks_or_operations_as_its_names_show():
    blocks = "block a does a\nblock y does b\nblock z does c\ngroup heads = y, z\n"
    line = line_from_text(ABC + blocks + "a excludes heads\na excludes c\nnot all together a, heads")
    assert [rule[:2] for rule in line.block_exclusions] == [((0,), (1, 2))]
    assert [rule[:2] for rule in line.exclusions] == [((0,), (2,))]
    assert (line.blocks_not_all_together[0].items, line.not_all_together) == ((0, 1, 2), ())


@pytest.mark.parametrize(
    ("text", "is_needed"),
    [
        ("", True),
        ("block x does a", True),
        ("block x time 2 does a", False),
        ("equipment x does a in 2", False),
    ],
)
def test_a_time_is_needed_only_by_a_takt(text, is_needed):
    line = line_from_text(f"operation a\n{text}\n")
    for statement, flags in (("takt 5", {"takt": Fraction(5)}), ("minimize takt", {"goals": ["takt"]})):
        if is_needed:
            assert "`a` has no time" in errors(f"operation a\n{text}\n{statement}")[0].message
            with pytest.raises(InputError, match="`a` has no time"):
                override(line, **flags)
        else:
            assert override(line, **flags).tools == line_from_text(f"operation a\n{text}\n{statement}").tools


def test_override():
    line = override(line_from_text(ABC + "takt 9"), takt=Fraction(7, 2), max_stations=2, goals=["Cost", "takt", "cost"])
    assert (seconds(line, line.takt.ticks), line.max_stations.value, line.goals) == (3.5, 2, ("cost", "takt"))
    for flags in ({"takt": Fraction(0)}, {"takt": Fraction(10**400)}, {"max_stations": 0}, {"goals": ["speed"]}):
        with pytest.raises(InputError):
            override(line, **flags)


def test_statements_may_come_in_any_order():
    rows = (ROOT / "examples" / "gearbox.line").read_text(encoding="utf-8").splitlines()
    straight, reverse = line_from_text("\n".join(rows)), line_from_text("\n".join(reversed(rows)))
    assert (arcs(straight), straight.takt.ticks) == (arcs(reverse), reverse.takt.ticks)
    assert sorted(names(straight)) == sorted(names(reverse))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_each_example_is_clean_and_can_be_built(path):
    line = load_line(path)
    assert not line.warnings
    design = solve_with(line, "heuristic", seconds=0.5).design
    assert design
    assert not violations(line, design)
