"""Causes that are a count: some operations need more of something than the stations open to them hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline_compiler.bits import bits, members
from taktline_compiler.lowering.times import with_tools
from taktline_compiler.passes.measures import Effort, Measure, chain_weights, efforts, only
from taktline_compiler.passes.same_station import merge_same_station
from taktline_compiler.passes.setups import bound_setups
from taktline_compiler.primitives import Gauge, Mode
from taktline_compiler.problem import Contradiction, Problem
from taktline_dsl.quantities import MILLISECONDS

_MOST_SCOPES_OF_A_KIND = 30
_MOST_NAMES = 4


class _Scope(NamedTuple):
    """Operations that take up at most so many stations, in these modes."""

    operations: list[int]
    stations: int
    modes: Sequence[Mode]
    where: str


def shortage(problem: Problem) -> Contradiction | None:
    """Its message gives the figures, and its operations are the fewest that are too much already."""
    usable = [mode for mode in problem.modes if mode.most != 0]
    doers = [bits(m for m, mode in enumerate(usable) if mode.operations >> index & 1) for index in range(problem.count)]
    if 0 in doers:
        undone = doers.index(0)
        return Contradiction(f"no resource at hand does {problem.line.operations[undone].name}", (undone,))
    scopes = list(_scopes(problem, usable, doers))
    return (
        next(_amounts(problem, scopes, usable), None) or next(_work(problem, scopes, usable), None) or _chain(problem)
    )


def _scopes(problem: Problem, modes: list[Mode], doers: list[int]) -> Iterator[_Scope]:
    """The narrowest first."""
    line, everything = problem.line, range(problem.count)

    def scope(operations: list[int], stations: int, where: str) -> _Scope:
        able = [modes[index] for index in members(bits(m for i in operations for m in members(doers[i])))]
        machines = sum(stations if mode.most is None else mode.most for mode in able)
        return _Scope(operations, min(stations, machines, len(operations)), able, where)

    for group in map(members, merge_same_station(problem).together[:_MOST_SCOPES_OF_A_KIND]):
        yield scope(group, 1, f" in {_listed([line.operations[i].name for i in group])}, which share a station")
    earliest, latest = list(problem.earliest), list(problem.latest)
    for first, second in problem.arcs:
        earliest[second] = max(earliest[second], earliest[first])
    for first, second in reversed(problem.arcs):
        latest[first] = min(latest[first], latest[second])
    windows = {(a, b) for a, b in zip(earliest, latest, strict=True) if a <= b} - {(1, problem.max_stations)}
    for first, last in sorted(windows, key=lambda window: (window[1] - window[0], window))[:_MOST_SCOPES_OF_A_KIND]:
        inside = [index for index in everything if first <= earliest[index] and latest[index] <= last]
        where = f"station {first}" if first == last else f"stations {first}..{last}"
        yield scope(inside, last - first + 1, f" bound to {where}")
    names = {each.origin: each.name for each in line.resources}
    few = sorted(set(doers) - {(1 << len(modes)) - 1}, key=lambda able: (able.bit_count(), able))
    for able in few[:_MOST_SCOPES_OF_A_KIND]:
        who = _listed([names[origin] for index in members(able) if (origin := modes[index].origin)])
        yield scope(
            [i for i in everything if doers[i] | able == able], problem.max_stations, f" that only {who} can do"
        )
    if problem.count:
        yield scope([*everything], problem.max_stations, "")


def _alone(problem: Problem, weights: Sequence[int], modes: list[Mode]) -> Iterator[_Scope]:
    """The heaviest operation, as a scope of its own."""
    if problem.count:
        index = max(range(problem.count), key=lambda index: (weights[index], problem.line.operations[index].name))
        able = [mode for mode in modes if mode.operations >> index & 1]
        yield _Scope([index], 1, able, f" in {problem.line.operations[index].name} alone")


def _amounts(problem: Problem, scopes: list[_Scope], modes: list[Mode]) -> Iterator[Contradiction]:
    """Capacities, families, and operations of which a station holds only one."""
    for weights, room, _, phrase, unit in problem.capacities:
        for operations, stations, _, where in (*_alone(problem, weights, modes), *scopes):
            if (needed := sum(weights[index] for index in operations)) > room * stations:
                asked, held = _figures(needed * unit, room * stations * unit)
                message = f"{_amount(phrase, asked)}{where}; {_hold(stations, 'station')} {held}"
                yield Contradiction(message, _heaviest(problem, operations, weights, room * stations))
    for operations, stations, _, where in scopes:
        among = bits(operations)
        for sets, most, _, phrase in problem.families:
            if len(met := [members(each & among)[0] for each in sets if each & among]) > most * stations:
                message = f"{_amount(phrase, len(met))}{where}; {_hold(stations, 'station')} {most * stations:,}"
                yield Contradiction(message, tuple(met[: most * stations + 1]))
        loners = []
        for index in sorted(operations, key=lambda index: -(problem.excluded[index] & among).bit_count()):
            if among >> index & 1:
                loners.append(index)
                among &= problem.excluded[index]
        if len(loners) > stations > 1:
            message = f"{len(loners):,} operations{where} exclude one another; there are {stations:,} stations for them"
            yield Contradiction(message, tuple(loners[: stations + 1]))


def _work(problem: Problem, scopes: list[_Scope], modes: list[Mode]) -> Iterator[Contradiction]:
    """Work is counted at the usual pace, and speeds count in what the machines hold. Setups only if need be."""
    if problem.takt is None:
        return
    if any(mode.speed != 1 for mode in problem.modes):
        usual = tuple(mode._replace(speed=Fraction(1)) for mode in problem.modes)
        problem = with_tools(replace(problem, modes=usual), problem.tools)
    for counts_setups in (False, True)[: 1 + problem.has_setups]:
        problem = bound_setups(problem) if counts_setups else problem
        for gauge, work in zip(problem.gauges, problem.works, strict=True):
            chained = Effort(Measure(work.weights, -work.fixed, along_chains=True), work.rate)
            for effort in efforts(replace(problem, works=(work,))) or [chained]:
                for scope in (*_alone(problem, effort.measure.weights, modes), *scopes):
                    yield from _overload(problem, scope, gauge, chained if len(scope.operations) == 1 else effort)


def _overload(problem: Problem, scope: _Scope, gauge: Gauge, effort: Effort) -> Iterator[Contradiction]:
    line, operations, (weights, _, along_chains) = problem.line, scope.operations, effort.measure
    if along_chains := along_chains and len(operations) > 1:
        operations = _heaviest_chain(problem, only(weights, bits(operations)))
    needed, (room, machines) = sum(weights[index] for index in operations), _room(problem, scope, effort)
    if needed <= room:
        return
    say = Wording(line)
    unit = Fraction(1000, MILLISECONDS[say.unit]) / line.ticks_per_second / sum(gauge.weights.values())
    asked, held = _figures(needed * unit, room * unit)
    varies = line.tools or problem.setup_into or any(mode.times for mode in problem.modes)
    work = f"{'at least ' * bool(varies)}{asked} {say.unit} of work{' and setups' * bool(problem.setup_into)}"
    if len(problem.needs) > 1:
        work += " on average" if len(gauge.weights) > 1 else f" for {line.parts[min(gauge.weights)].name}"
    if along_chains:
        work += f" along a chain of {counted(len(operations), 'operation')}"
    crew = int(effort.rate / gauge.scale)
    holders = _hold(machines, "machine" if say.has_machines else "station", f" of {crew} workers" * (crew > 1))
    peak = " at the peak" * (gauge.scale != sum(gauge.weights.values()))
    message = f"{work}{scope.where}; {holders} {held} {say.unit}{peak}{' besides handling' * bool(problem.handling)}"
    yield Contradiction(message, _heaviest(problem, operations, weights, room))


def _room(problem: Problem, scope: _Scope, effort: Effort) -> tuple[Fraction, int]:
    """The most that the scope's stations hold, with the fastest machines first, and on how many machines."""
    fastest, rooms = sorted(scope.modes, key=lambda mode: -mode.speed), []
    # A station that brings only its handling may be better left out.
    for stations in range(1 if effort.measure.room < 0 else scope.stations, scope.stations + 1):
        most, machines, pace = min(problem.max_machines, stations * problem.machines_per_station), 0, Fraction(0)
        for mode in fastest:
            taken = min(most - machines, most if mode.most is None else mode.most)
            machines, pace = machines + taken, pace + taken * mode.speed
        rooms.append((effort.rate * (problem.takt or 0) * pace + stations * effort.measure.room, machines))
    room, machines = max(rooms, default=(0, 0))
    return max(Fraction(room), Fraction(0)), machines


def _chain(problem: Problem) -> Contradiction | None:
    """The shortest chain of operations that push the last of them past its stations."""
    heads, lengths, sources = list(problem.earliest), [1] * problem.count, dict[int, int]()
    for second in problem.order:
        steps = [(first, int(problem.line.simultaneous)) for first in members(problem.predecessors[second])]
        steps += [(first, 1) for first in members(problem.excluded[second] & problem.before[second])]
        for left, right, least, _ in problem.distances:
            steps += [(first, least) for first in members(left)] if least > 0 and right >> second & 1 else []
        for first, step in steps:
            if (heads[first] + step, -lengths[first] - 1) > (heads[second], -lengths[second]):
                heads[second], lengths[second], sources[second] = heads[first] + step, lengths[first] + 1, first
    late = [index for index in sources if heads[index] > problem.latest[index]]
    if not late:
        return None
    chain = [last := max(late, key=lambda index: (heads[index] - problem.latest[index], -lengths[index]))]
    while chain[-1] in sources:
        chain.append(sources[chain[-1]])
    first_name, last_name = (problem.line.operations[index].name for index in (chain[-1], last))
    start, end = problem.earliest[chain[-1]], problem.latest[last]
    message = f"{heads[last] - start + 1:,} stations for the chain from {first_name} to {last_name}"
    message += f"; it can have {end - start + 1:,}"
    if end < start:
        message = f"{first_name} is at station {start} or later, and {last_name}, which follows it, at {end} or earlier"
    return Contradiction(message, tuple(chain))


def _heaviest_chain(problem: Problem, weights: list[int]) -> list[int]:
    chains = chain_weights(weights, problem.arcs)
    chain, among = [], [*range(problem.count)]
    while among:
        chain.append(max(among, key=chains.__getitem__))
        among = members(problem.predecessors[chain[-1]])
    return [index for index in chain if weights[index]]


def _heaviest(problem: Problem, among: list[int], weights: Sequence[int], room: Fraction | int) -> tuple[int, ...]:
    """The fewest that are more than the room."""
    ranked = sorted(among, key=lambda index: (weights[index], problem.line.operations[index].origin.text))
    taken, weight = [], 0
    while weight <= room:
        taken.append(ranked.pop())
        weight += weights[taken[-1]]
    return tuple(taken)


def _figures(asked: Fraction, held: Fraction) -> list[str]:
    """Short decimals in full; any other with enough places to tell the two apart."""
    places = next(places for places in range(1, 99) if min(asked - held, asked / 100) * 10**places >= 1)
    shown = (f"{float(x):,.{max(places, 3 * ((1000 * x).denominator == 1))}f}" for x in (asked, held))
    return [text.rstrip("0").rstrip(".") for text in shown]


def _amount(phrase: str, figure: object) -> str:
    return phrase.removesuffix(" per station").replace("a magazine of {}", "{} tools").replace("{}", str(figure))


def _hold(count: int, noun: str, of: str = "") -> str:
    return f"{counted(count, noun)}{of} {'holds' if count == 1 else 'hold'}"


def _listed(names: list[str]) -> str:
    if len(names) > _MOST_NAMES:
        return f"{', '.join(names[: _MOST_NAMES - 1])} and {len(names) - _MOST_NAMES + 1} more"
    return ", ".join(names)
