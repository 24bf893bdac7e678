"""Setups by class: what the rules of the form `when KEY changes` cost a station in any order of its steps.

Going once round a station that holds two or more values of a key changes the value at least once for each. A change is
free only at a bridge: an operation without the key, or one with a stated setup into it that is shorter than the rules'.
Precedence can also force a station to leave a value and come back to it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from taktline_compiler.bits import bits, members, union
from taktline_compiler.design import Design
from taktline_compiler.formulations.draft import Draft, Facts
from taktline_compiler.formulations.linear import Terms, total
from taktline_compiler.formulations.rules import cliques_of
from taktline_compiler.formulations.tallies import touching
from taktline_compiler.line import Line, Setups
from taktline_compiler.lowering.goals import sets_by_value


def least_setups(draft: Draft, part: int) -> dict[int, Terms]:
    """Per station, a sum that a lone worker's setups for the part type are no less than."""
    least: dict[int, Terms] = {station: [] for station in draft.stations}
    line, units = draft.line, draft.scale.time.units
    forward, back, undercut = _times(line.setups), _times(line.return_setups), _undercut(line)
    for key, time in forward.items():
        needed, sets = draft.parts[part], sets_by_value(line, key).values()
        classes, bridges = [each & needed for each in sets if each & needed], needed & (undercut | ~sum(sets))
        for station, variable in _changes(draft, classes, bridges, units(time), units(min(time, back[key]))):
            least[station].append((variable, 1))
    return least


def _times(setups: Setups) -> Counter[str]:
    return sum((Counter({rule.key: rule.time}) for rule in setups.rules), Counter())


def _undercut(line: Line) -> int:
    return bits(
        target
        for setups, by_rule in ((each, Setups((), each.rules)) for each in (line.setups, line.return_setups))
        for row in setups.rows
        for target, time in row.times.items()
        if time < by_rule.between(line.operations, row.source, target)
    )


def _changes(draft: Draft, classes: list[int], bridges: int, time: int, closing: int) -> Iterator[tuple[int, int]]:
    """The change that closes the round is a return setup, and costs `closing`."""
    model, number = draft.model, len(draft.model.variables)
    touched = [touching(draft, operations) for operations in classes]
    runs = [_in_different_runs(draft, operations, sum(classes)) for operations in classes]
    for station in draft.stations:
        values, opened = [each[station] for each in touched if station in each], draft.open[station]
        if len(values) < 2:
            continue
        terms = [*total(values, time), (opened, -time)]
        terms += [(variable, -time) for variable, _ in draft.holds(station, draft.among(station, bridges))]
        spent = model.variable(("changing(number,station)", number, station), draft.scale.time.room, integer=False)
        if again := [each for pair in zip(touched, runs, strict=True) for each in _comebacks(draft, station, *pair)]:
            model.floor(spent, ("changes_back(number,station)", number, station), terms + total(again, time))
        if closing:
            terms.append((mixed := model.variable(("mixed(number,station)", number, station)), closing))
            row = [*total(values), (opened, -1), (mixed, 1 - len(values))]
            model.row(("mixes(number,station)", number, station), row, "<=", 0)
        model.floor(spent, ("changes(number,station)", number, station), terms)
        yield station, spent

    def encode(design: Design) -> Facts:
        for index, held in enumerate((bits(station.operations) for station in design), 1):
            yield ("mixed(number,station)", number, index), int(sum(bool(each & held) for each in classes) > 1)

    draft.encoders.append(encode)


def _in_different_runs(draft: Draft, operations: int, keyed: int) -> list[list[int]]:
    """Sets of a class's operations, with one of another class between each two."""
    problem, parted = draft.problem, [0] * draft.problem.count
    for operation in members(operations):
        draft.model.check_in()
        for related in (problem.before, problem.after):
            parted[operation] |= union(related, members(related[operation] & keyed & ~operations)) & operations
    return list(cliques_of([own & ~barred for own, barred in zip(parted, problem.conflicts, strict=True)], parted))


def _comebacks(draft: Draft, station: int, touched: dict[int, int], runs: list[list[int]]) -> list[int]:
    """The variable, if one is needed, for the class's runs in the station after its first."""
    model, held = draft.model, [terms for each in runs if len(terms := draft.holds(station, each)) > 1]
    if not held:
        return []
    again = model.variable(("comes_back(number)", len(model.variables)), max(map(len, held)) - 1, integer=False)
    for terms in held:
        model.floor(again, ("came_back(number)", len(model.row_names)), [*terms, (touched[station], -1)])
    return [again]
