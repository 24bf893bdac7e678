"""Explanations of random infeasible lines, held against enumeration."""

import math
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice

import pytest

from support.exhaustive import designs, optimum
from support.random_lines import FEATURES, random_line
from support.shop_lines import ALL_FEATURES, SHOP_FEATURES, shop_line
from taktline.conflicts import explain
from taktline.conflicts.counts import shortage
from taktline.conflicts.statements import declarations, rules, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Limit, Precedence
from taktline_compiler.lowering import lower
from taktline_compiler.verifier import violations

LIMIT_NAMED = {
    "machines per station": "machines_per_station",
    "operations per station": "operations_per_station",
    "blocks per station": "tools_per_station",
    "size of": "size_per_station",
    "more station": "max_stations",
    "more machine": "max_machines",
    "worker": "workers_per_station",
}


def feasible(line):
    return optimum(line) is not None


def infeasible_lines(start):
    """A long operation or a catalogue with a hole would be most of them, so more rules are asked for."""
    for seed in count(start):
        require = random.Random(seed).sample(sorted(FEATURES - {"caps", "no_takt"}), 4)
        line = random_line(seed, goals=("stations",), count=(3, 4, 5), features=FEATURES - {"caps"}, require=require)
        if not feasible(line):
            yield line


def infeasible_shop_lines(start):
    for seed in count(start):
        rng = random.Random(seed)
        require = rng.sample(sorted(SHOP_FEATURES), 2) + rng.sample(["max_stations", "same_station", "pins"], 1)
        line = shop_line(seed, goals=("stations",), count=(3, 4), features=ALL_FEATURES - {"caps"}, require=require)
        if not feasible(line):
            yield line


def with_record(line, field, origin, **changes):
    stated = getattr(line, field)
    if type(stated) is not tuple:
        return replace(line, **{field: stated._replace(**changes)})
    return replace(
        line, **{field: tuple(each._replace(**changes) if each.origin == origin else each for each in stated)}
    )


def eased_in_the_shop(line, text, origin):
    number = Fraction(re.findall(r"[\d.]+", text)[-1]) if re.search(r"\d", text) else 0
    if text.startswith(("a distance of", "no distance", "a wait")) and "up to" not in text:
        (rule,) = (each for each in line.gaps + line.waits if each.origin == origin)
        rest, stations = (
            without(line, {origin}),
            1 + math.ceil(number / line.takt.ticks) if "wait" in text else int(number),
        )
        spaced = [replace(rest, gaps=(*rest.gaps, rule._replace(value=value))) for value in (stations, stations + 1)]
        ordered = replace(rest, precedences=(*rest.precedences, Precedence(rule.left, rule.right, origin)))
        return spaced if stations else [ordered, spaced[1]]
    for words, field, key, value, step in [
        ("up to", "within", "value", int(number), -1),
        ("magazine|different", "max_different", "value", int(number), -1),
        ("a total", "max_totals", "value", number, -Fraction(1, 100)),
        ("a peak", "average", "peak", number / 100, -Fraction(1, 100)),
        ("more `", "resources", "most", int(number), -1),
        ("handling", "handling", "value", int(number), 1),
    ]:
        if re.search(words, text):
            return [with_record(line, field, origin, **{key: amount}) for amount in (value, value + step)]
    return None


def eased(line, relaxation):
    """The line as the relaxation's words change it, and as the next smaller change does."""
    if lines := eased_in_the_shop(line, relaxation.text, relaxation.origin):
        return lines
    if "worker" in relaxation.text:
        relaxation = relaxation._replace(text=relaxation.try_with)
    number = Fraction(re.findall(r"[\d.]+", relaxation.text.partition(" for ")[0])[-1])
    if relaxation.text.startswith("a takt"):
        return [replace(line, takt=line.takt._replace(ticks=takt)) for takt in (number, number - Fraction(1, 500))]
    if relaxation.text.startswith("a time"):
        return [
            replace(
                line,
                operations=tuple(o._replace(time=t) if o.origin == relaxation.origin else o for o in line.operations),
            )
            for t in (int(number), int(number) + 1)
        ]
    (field,) = (field for words, field in LIMIT_NAMED.items() if words in relaxation.text)
    return [replace(line, **{field: Limit(int(value), relaxation.origin)}) for value in (number, number - 1)]


@pytest.mark.parametrize(
    ("drawn", "start"), [*((infeasible_lines, start) for start in range(0, 5000, 1000)), (infeasible_shop_lines, 0)]
)
def test_the_conflict_is_infeasible_and_minimal_and_relaxations_are_least(drawn, start, lines=20):
    for line in islice(drawn(start), lines):
        found = explain(line, Settings(), math.inf)
        all_rules = {rule.origin for rule in rules(line)}
        others = (all_rules | {each.origin for each in declarations(line)}) - set(found.conflict)
        assert found.minimal
        assert not feasible(without(line, others))
        for member in found.conflict:
            assert feasible(without(line, others | {member}))
            # A rule is needed even with every declaration left as the user wrote it.
            assert member not in all_rules or feasible(without(line, (others & all_rules) | {member}))
        for relaxation in found.relaxations:
            if not relaxation.text.startswith("dropping"):
                assert [*map(feasible, eased(line, relaxation)), relaxation.smallest] == [True, False, True]
        cures = {origin for origin in all_rules if feasible(without(line, {origin}))}
        assert cures == all_rules.intersection(relaxation.origin for relaxation in found.relaxations)


@pytest.mark.parametrize("drawn", [random_line, shop_line])
def test_switching_statements_off_loses_no_design(drawn):
    checked = 0
    for seed in range(150):
        line, rng = drawn(seed, count=(2, 3, 4)), random.Random(seed)
        off = {each.origin for each in rules(line) + declarations(line) if rng.random() < 0.4}
        relaxed = without(line, off)
        for design in islice(designs(line), 30):
            if relaxed.machines_per_station is None:  # with no takt left, parallel machines are of no use
                design = tuple(station._replace(machines=1) for station in design)
            assert violations(relaxed, design) == []
            checked += 1
    assert checked > 1000


def test_a_count_never_refutes_a_line_that_has_a_design(lines=400):
    refuted = 0
    for seed in range(lines):
        line = shop_line(seed, goals=("stations",), count=(2, 3, 4), require={"max_stations"})
        if shortage(lower(line)):
            assert not feasible(line), seed
            refuted += 1
    assert refuted > lines / 10
