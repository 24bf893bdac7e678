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
from taktline.conflicts import explain
from taktline.conflicts.statements import declarations, rules, without
from taktline_backends.protocol import Settings
from taktline_compiler.line import Limit
from taktline_compiler.verifier import violations

LIMIT_NAMED = {
    "machines per station": "machines_per_station",
    "operations per station": "operations_per_station",
    "blocks per station": "tools_per_station",
    "size of": "size_per_station",
    "more station": "max_stations",
    "more machine": "max_machines",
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


def eased(line, relaxation):
    """The line as the relaxation's words change it, and as the next smaller change does."""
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


@pytest.mark.parametrize("start", range(0, 5000, 1000))
def test_the_conflict_is_infeasible_and_minimal_and_relaxations_are_least(start, lines=20):
    for line in islice(infeasible_lines(start), lines):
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


def test_switching_statements_off_loses_no_design():
    checked = 0
    for seed in range(150):
        line, rng = random_line(seed, count=(2, 3, 4)), random.Random(seed)
        off = {each.origin for each in rules(line) + declarations(line) if rng.random() < 0.4}
        relaxed = without(line, off)
        for design in islice(designs(line), 30):
            if relaxed.machines_per_station is None:  # with no takt left, parallel machines are of no use
                design = tuple(station._replace(machines=1) for station in design)
            assert violations(relaxed, design) == []
            checked += 1
    assert checked > 1000
