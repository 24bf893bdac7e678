"""Between the product's `Line` and the peers: a line goes out as a `Spec`, and stations come back as a `Design`."""

from __future__ import annotations

from benchmarks.peers import Stations
from benchmarks.spec import Block, Equipment, Part, Spec
from taktline_compiler.bits import members
from taktline_compiler.design import Design, Station, Step
from taktline_compiler.line import Exclusion, Limit, Line, Members
from taktline_compiler.lowering import lower
from taktline_compiler.measure import machines_needed

_CNC = "takt setups machines_per_station operations_per_station max_stations positions"
_MODELS = [
    # The peers' model, its goals, the features that it needs, and those that it may have besides.
    ("plain", "stations", "takt", ""),
    ("takt", "takt", "max_stations", ""),
    ("setups", "stations", "takt setups", "return_setups"),
    ("setups", "stations", "takt return_setups", ""),
    ("cnc", "machines", _CNC, "same_station exclusions"),
    ("parts", "stations activation", "simultaneous parts size_per_station", "exclusions"),
    ("blocks", "cost", "simultaneous blocks tools_per_station", "station_cost same_station block_exclusions"),
    ("equipment", "cost stations", "equipment takt", ""),
]
_NOT_FEATURES = {"file", "title", "operations", "goals", "precedences", "tooling", "tools", "warnings", "stated_at"}


def peer_model(line: Line) -> str | None:
    """The model that expresses the whole line, if the peers have one."""
    fields = set(line.__dataclass_fields__) - _NOT_FEATURES - {"ticks_per_second", "units_per_money"}
    features = {name for name in fields if getattr(line, name)} | {line.tooling} - {"plain"}
    if line.takt and line.takt.ticks.denominator != 1:
        return None
    for model, goals, needed, allowed in _MODELS:
        if " ".join(line.goals) == goals and set(needed.split()) == features.difference(allowed.split()):
            return model
    return None


def spec_of(line: Line) -> Spec:
    problem, operations = lower(line), range(len(line.operations))
    spec = Spec(
        name=line.title,
        count=problem.count,
        goals=list(line.goals),
        timing="simultaneous" if line.simultaneous else "sequential",
        takt=int(problem.takt or 0),
        times=list(problem.times) if line.tooling == "plain" and not line.simultaneous else [],
        sizes=list(problem.sizes),
        arcs=list(problem.arcs),
        together=[members(group) for group in problem.together],
        apart=_kept_apart(line.exclusions, line.not_all_together),
        positions=[[i for i in operations if problem.reach[i] >> held & 1] for held in range(len(line.positions))],
        blocks_apart=_kept_apart(line.block_exclusions, line.blocks_not_all_together),
        parts=[Part(part.activation, members(needs)) for part, needs in zip(line.parts, problem.needs, strict=False)],
        max_stations=_value(line.max_stations),
        machines_per_station=problem.machines_per_station,
        operations_per_station=_value(line.operations_per_station),
        blocks_per_station=_value(line.tools_per_station),
        size_per_station=_value(line.size_per_station),
        station_cost=line.station_cost,
    )
    if problem.has_setups:
        spec.setups = [[line.setup(source, to) for to in operations] for source in operations]
    if line.return_setups:
        spec.return_setups = [[line.return_setup(source, to) for to in operations] for source in operations]
    if line.tooling == "blocks":
        spec.blocks = [Block(list(tool.times), tool.cost) for tool in line.tools]
    if line.tooling == "equipment":
        spec.equipment = [Equipment(tool.cost, dict(tool.times)) for tool in line.tools]
    return spec


def design_of(line: Line, stations: Stations) -> Design:
    """Each station gets the fewest machines that carry its load, and the first position that reaches it all."""
    problem = lower(line)
    bare = tuple(Station(tuple(Step(tuple(held), tool) for held, tool in steps)) for steps in stations if steps)

    def position(station: Station) -> int | None:
        candidates = range(len(line.positions))
        return next(
            (held for held in candidates if all(problem.reach[i] >> held & 1 for i in station.operations)), None
        )

    return tuple(each._replace(machines=machines_needed(line, each), position=position(each)) for each in bare)


def _value(limit: Limit | None) -> int:
    return limit.value if limit else 0


def _kept_apart(exclusions: tuple[Exclusion, ...], sets: tuple[Members, ...]) -> list[list[int]]:
    pairs = [[left, right] for rule in exclusions for left in rule.left for right in rule.right]
    return pairs + [list(rule.items) for rule in sets]
