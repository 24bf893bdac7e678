"""Seeded tiny lines over every kind, feature and order of goals. Most have a design."""

import random
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from taktline_compiler.line import (
    Exclusion,
    Limit,
    Line,
    Members,
    Operation,
    Part,
    Pin,
    Position,
    Precedence,
    SetupRow,
    SetupRule,
    Setups,
    Takt,
    Tool,
)
from taktline_dsl.source import Origin, Span

FEATURES = frozenset(
    {
        "precedence",
        "same_station",
        "exclusions",
        "not_all_together",
        "block_exclusions",  # `excludes` and `not all together` on blocks
        "missing_singles",  # some operations have no block of their own
        "pins",
        "positions",
        "parts",
        "setups",  # by pair, by rule or both
        "return_setups",
        "machines_per_station",
        "max_machines",
        "max_stations",
        "operations_per_station",
        "tools_per_station",
        "sizes",
        "machine_cost",
        "fractional_takt",
        "no_takt",
        "zeros",  # times, costs and activations of zero
        "caps",
        "ties",  # few distinct numbers, and tools that repeat
    }
)
FIRST_GOALS = ("stations", "machines", "cost", "activation", "takt", "moves")
"""The newer goals and statements are drawn by `shop_line`."""
FILE = "random.line"


def random_line(
    seed: int,
    *,
    tooling: str | Collection[str] = ("plain", "plain", "blocks", "equipment"),
    simultaneous: bool | None = None,
    goals: tuple[str, ...] | list[tuple[str, ...]] | set[str] | None = None,
    count: int | Collection[int] = (1, 2, 3, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7),
    features: Collection[str] = FEATURES,
    require: Collection[str] = (),
) -> Line:
    """`tooling` and `count` are one value or several to draw from.

    `goals` is a tuple (those goals), a list of tuples (one of them) or a set (some of those goals, in any order).
    The line has some of `features`, and all of `require` that suit its kind. It has a takt unless it draws `no_takt`.
    """
    assert FEATURES.issuperset([*features, *require]), {*features, *require} - FEATURES
    rng = random.Random(seed)
    tooling = tooling if isinstance(tooling, str) else rng.choice(sorted(tooling))
    count = count if isinstance(count, int) else rng.choice(sorted(count))
    simultaneous = rng.random() < 0.35 if simultaneous is None else simultaneous
    share = rng.choice([0.05, 0.12, 0.2, 0.3, 0.45])
    odds = {"precedence": 0.85, "setups": 1.5 * share, "machines_per_station": 1.3 * share, "no_takt": share / 2}
    odds["caps"] = share / 3
    drawn = {feature for feature in sorted(features) if rng.random() < odds.get(feature, share)} | set(require)
    goals = draw_goals(rng, goals or set(FIRST_GOALS))
    if "activation" in goals and "parts" in features and rng.random() < 0.9:
        drawn.add("parts")
    if "takt" in goals and "max_stations" in features and rng.random() < 0.5:
        drawn.add("max_stations")
    return Author(rng, count, drawn).line(tooling, simultaneous, goals)


def draw_goals(rng, goals):
    if isinstance(goals, list):
        return rng.choice(goals)
    if isinstance(goals, tuple):
        return goals
    return tuple(rng.sample(sorted(goals), min(len(goals), rng.choice([1, 1, 2, 2, 3]))))


class Author:
    def __init__(self, rng, count, features):
        self.rng, self.count, self.features = rng, count, features
        self.statements = 0
        self.order = rng.sample(range(count), count)

    def origin(self, text):
        self.statements += 1
        return Origin(Span(FILE, self.statements, 1, self.statements, len(text) + 1), text)

    def number(self, high):
        if "zeros" in self.features and self.rng.random() < 0.3:
            return 0
        return self.rng.choice([high // 2, high]) if "ties" in self.features else self.rng.randint(1, high)

    def some(self, least, most, among=None):
        among = range(self.count) if among is None else among
        return tuple(self.rng.sample(among, min(len(among), self.rng.randint(least, most))))

    def several(self, feature, most, possible=True):
        return range(self.rng.randint(1, most) if feature in self.features and possible else 0)

    def limit(self, feature, words, least, most):
        if feature not in self.features:
            return None
        value = self.rng.randint(least, max(least, most))
        return Limit(value, self.origin(f"{words} {value}"))

    def line(self, tooling, simultaneous, goals):
        rng, count = self.rng, self.count
        sequenced = tooling == "plain" and not simultaneous
        operations = tuple(self.operation(index, timed=tooling != "equipment") for index in range(count))
        tools = {"plain": tuple, "blocks": lambda: self.blocks(operations), "equipment": self.equipment}[tooling]()
        block_rules = "block_exclusions" if tooling == "blocks" else ""
        few = count // 2 + 1
        line = Line(
            file=FILE,
            title="",
            operations=operations,
            goals=goals,
            simultaneous=simultaneous,
            tooling=tooling,
            tools=tools,
            max_stations=self.limit("max_stations", "max stations", few, count),
            max_machines=self.limit("max_machines", "max machines", few, count + 2),
            machines_per_station=self.limit("machines_per_station", "max machines per station", 2, 3),
            operations_per_station=self.limit("operations_per_station", "max operations per station", 2, 4),
            tools_per_station=self.limit("tools_per_station", "max blocks per station", 1, 3) if tools else None,
            size_per_station=self.limit("sizes", "max size per station", 3, 7),
            station_cost=self.number(30),
            machine_cost=self.number(20) if "machine_cost" in self.features else 0,
            precedences=self.precedences(simultaneous),
            exclusions=self.exclusions("exclusions", "o", count),
            not_all_together=self.sets("not_all_together", "o", count),
            block_exclusions=self.exclusions(block_rules, "b", len(tools)),
            blocks_not_all_together=self.sets(block_rules, "b", len(tools)),
            pins=tuple(self.pin() for _ in self.several("pins", 2)),
            positions=tuple(self.position(index) for index in self.several("positions", 3)),
            parts=tuple(self.part(index) for index in self.several("parts", 3)),
            setups=self.setups("setup") if sequenced and "setups" in self.features else Setups(),
            return_setups=self.setups("return setup") if sequenced and "return_setups" in self.features else Setups(),
            reference=self.reference() if {"moves", "reassignments"} & {*goals} else None,
        )
        together = tuple(self.same_station(line) for _ in self.several("same_station", rng.randint(1, 3), count > 1))
        return replace(line, same_station=together, takt=self.takt(line), caps=self.caps(line))

    def caps(self, line):
        if "caps" not in self.features:
            return {}
        tool_cost = max((tool.cost for tool in line.tools), default=0)
        usual = {"cost": line.station_cost + line.machine_cost + tool_cost}
        usual |= {"activation": sum(part.activation for part in line.parts)} if line.parts else {}
        usual |= {"moves": 1} if line.reference is not None else {}
        goal = self.rng.choice(sorted(usual))
        return {goal: usual[goal] * self.rng.randint(self.count // 3 + 1, self.count)}

    def operation(self, index, timed):
        time = self.number(12) if timed else None
        size = self.rng.randint(1, 3) if "sizes" in self.features else 1
        attributes = {key: self.rng.choice("xyz") for key in ("tool", "face") if self.rng.random() < 0.8}
        text = f"operation o{index}" + (f" time {time}" if timed else "") + f" size {size}"
        return Operation(f"o{index}", time, self.origin(text), size, attributes=attributes)

    def takt(self, line):
        if "no_takt" in self.features:
            return None
        longest = max(operation.time or 12 for operation in line.operations)
        machines = self.rng.randint(1, line.machines_per_station.value) if line.machines_per_station else 1
        slack = self.rng.randint(-1, 3 if line.simultaneous else 14) + 3 * bool(line.return_setups)
        ticks = Fraction(max(1, -(-(longest + slack) // machines)))
        if "fractional_takt" in self.features:
            ticks += self.rng.choice([Fraction(1, 2), Fraction(1, 3), Fraction(2, 3), Fraction(5, 7)])
        return Takt(ticks, self.origin(f"takt {ticks}"))

    def precedences(self, simultaneous):
        if "precedence" not in self.features:
            return ()
        density = self.rng.choice([0.1, 0.2, 0.35] if simultaneous else [0.1, 0.25, 0.4, 0.7])
        sides = [((first,), (second,)) for first, second in combinations(self.order, 2) if self.rng.random() < density]
        if self.count > 2 and self.rng.random() < 0.25:
            cut = self.rng.randrange(1, self.count)
            sides.append((self.some(1, 2, self.order[:cut]), self.some(1, 2, self.order[cut:])))
        self.rng.shuffle(sides)
        return tuple(Precedence(a, b, self.origin(f"{names(a)} precedes {names(b)}")) for a, b in sides)

    def same_station(self, line):
        """Mostly neighbours that no rule separates outright, since any others seldom leave a design."""
        rules = [rule[:2] for rule in (*line.exclusions, *(line.precedences if line.simultaneous else ()))]
        for _ in range(3):
            start = self.rng.randrange(self.count - 1)
            items = self.some(2, self.rng.choice([2, 2, 3]), self.order[start : start + 3])
            if not any({*items} & {*left} and {*items} & {*right} for left, right in rules):
                break
        return Members(items, self.origin(f"same station {names(items)}"))

    def exclusions(self, feature, prefix, among):
        rules = []
        for _ in self.several(feature, 3 if prefix == "o" else 6, among > 1):
            items = self.some(2, self.rng.choice([2, 2, 4]), range(among))
            cut = self.rng.randrange(1, len(items))
            left, right = items[:cut], items[cut:]
            rules.append(Exclusion(left, right, self.origin(f"{names(left, prefix)} excludes {names(right, prefix)}")))
        return tuple(rules)

    def sets(self, feature, prefix, among):
        drawn = [self.some(2, 4, range(among)) for _ in self.several(feature, 3, among > 1)]
        return tuple(Members(items, self.origin(f"not all together {names(items, prefix)}")) for items in drawn)

    def plausible_station(self, operation):
        return 1 + self.rng.randint(0, 1 + self.order.index(operation)) * 2 // 3

    def pin(self):
        operations = self.some(1, self.rng.choice([1, 1, 2]))
        first = self.plausible_station(operations[0])
        last = first + self.rng.randint(len(operations) - 1, 2)
        return Pin(operations, first, last, self.origin(f"{names(operations)} at station {first}..{last}"))

    def reference(self):
        return {operation: self.plausible_station(operation) for operation in self.order if self.rng.random() < 0.85}

    def position(self, index):
        operations = self.some(max(1, self.count // 2), max(1, self.count - 1))
        return Position(f"p{index}", operations, self.origin(f"position p{index} reaches {names(operations)}"))

    def part(self, index):
        operations, activation = self.some(1, max(1, self.count - 1)), self.number(4)
        text = f"part v{index} activation {activation} needs {names(operations)}"
        return Part(f"v{index}", activation, operations, self.origin(text))

    def setups(self, words):
        rng, rows, rules = self.rng, [], []
        by_pair, by_rule = rng.choice([(True, False), (True, False), (False, True), (True, True)])
        times = rng.choice([(0, 1, 2, 5), (0, 0, 1, 9), (1, 2, 3)])
        for source in range(self.count if by_pair else 0):
            targets = [target for target in range(self.count) if target != source or words != "setup"]
            if row := {target: rng.choice(times) for target in targets if rng.random() < (0.4 if by_rule else 0.9)}:
                rows.append(SetupRow(source, row, self.origin(f"{words} from o{source} to {_timed(row)}")))
        for key in self.some(1, 2, ("tool", "face")) if by_rule else ():
            time = rng.randint(1, 4)
            rules.append(SetupRule(key, time, self.origin(f"{words} {time} when {key} changes")))
        return Setups(tuple(rows), tuple(rules))

    def blocks(self, operations):
        rng, tools = self.rng, []
        held = [self.some(2, 3) for _ in range(rng.randint(1, self.count + 1))]
        covered = {operation for block in held for operation in block} if "missing_singles" in self.features else ()
        held += [(index,) for index in range(self.count) if index not in covered or rng.random() < 0.65]
        held += self.some(1, 2, held) if "ties" in self.features else ()
        rng.shuffle(held)
        for index, block in enumerate(held):
            time = self.number(13) if rng.random() < 0.4 else max(operations[item].time for item in block)
            cost = self.number(10 + 6 * len(block))
            origin = self.origin(f"block b{index} cost {cost} time {time} does {names(block)}")
            tools.append(Tool(f"b{index}", cost, dict.fromkeys(block, time), origin))
        return tuple(tools)

    def equipment(self):
        rng = self.rng
        kinds = [{item: self.number(12) for item in self.some(1, self.count)} for _ in range(rng.randint(1, 3))]
        for operation in range(self.count):
            if not any(operation in times for times in kinds):
                rng.choice(kinds)[operation] = self.number(12)
        kinds += [dict(rng.choice(kinds))] if "ties" in self.features else []
        costs = [self.number(20) for _ in kinds]
        return tuple(
            Tool(f"e{index}", cost, times, self.origin(f"equipment e{index} cost {cost} does {_timed(times)}"))
            for index, (cost, times) in enumerate(zip(costs, kinds, strict=True))
        )


def names(items, prefix="o"):
    return ", ".join(f"{prefix}{item}" for item in items)


def _timed(times):
    return ", ".join(f"o{operation} in {time}" for operation, time in times.items())
