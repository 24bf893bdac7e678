"""Seeded tiny lines with the shop's statements on top of those of `random_line`. Most have a design."""

import random
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from support.random_lines import FEATURES, Author, draw_goals, names, random_line
from taktline_compiler.line import (
    GOALS,
    Average,
    Installed,
    KeyLimit,
    Line,
    PartTimes,
    Position,
    Price,
    Resource,
    Spacing,
    StationList,
)

STATION_FEATURES = frozenset({"handling", "resources", "max_different", "max_total", "prices"})
"""Resources draw their own costs, counts, speeds, lists and times."""
PLACE_FEATURES = frozenset({"station_lists", "gaps", "waits", "within"})
MIX_FEATURES = frozenset({"shares", "part_times", "average", "peak"})
CREW_FEATURES = frozenset({"crews", "sides", "worker_cost"})
SHOP_FEATURES = STATION_FEATURES | PLACE_FEATURES | MIX_FEATURES | CREW_FEATURES
ALL_FEATURES = FEATURES | SHOP_FEATURES

_ODDS = {"resources": 1.8, "average": 1.5, "crews": 0.8, "sides": 0.5, "worker_cost": 0, "waits": 0.6, "gaps": 0.6}
_SPEEDS = (1, 1, 1, Fraction(4, 5), Fraction(13, 10), Fraction(3, 2), 2)


def shop_line(
    seed: int,
    *,
    tooling: str | Collection[str] = ("plain", "plain", "plain", "plain", "blocks", "equipment"),
    simultaneous: bool | None = None,
    goals: tuple[str, ...] | list[tuple[str, ...]] | set[str] | None = None,
    count: int | Collection[int] = (1, 2, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6),
    features: Collection[str] = ALL_FEATURES,
    require: Collection[str] = (),
) -> Line:
    """As `random_line`, over all goals and `ALL_FEATURES`.

    A required feature gets what it needs: parts, a takt, plain or sequential stations. `sides` and `worker_cost`
    bring a crew with them, and a line with crews has at most 5 operations unless `count` leaves no choice.
    """
    assert ALL_FEATURES.issuperset([*features, *require]), {*features, *require} - ALL_FEATURES
    rng = random.Random(f"shop {seed}")
    goals, share = draw_goals(rng, goals or set(GOALS)), rng.choice([0.08, 0.15, 0.25, 0.4])
    odds = _ODDS | ({"crews": 3, "sides": 1.5} if "workers" in goals else {})
    drawn = {each for each in sorted(SHOP_FEATURES.intersection(features)) if rng.random() < share * odds.get(each, 1)}
    drawn |= SHOP_FEATURES.intersection(require)
    toolings = [tooling] if isinstance(tooling, str) else sorted(tooling)
    counts = [count] if isinstance(count, int) else sorted(count)
    if "plain" in toolings and (drawn & CREW_FEATURES or {"resources", "part_times"}.intersection(require)):
        toolings = ["plain"]
    if drawn & CREW_FEATURES:
        simultaneous, counts = bool(simultaneous), [each for each in counts if each <= 5] or counts
        drawn |= {"worker_cost"} if "worker_cost" in features and rng.random() < 0.6 else set()
    has_mix = drawn & MIX_FEATURES and ("parts" in features or MIX_FEATURES.intersection(require))
    plain = random_line(
        seed,
        tooling=toolings,
        simultaneous=simultaneous,
        goals=goals,
        count=counts,
        features=FEATURES.intersection(features) - ({"no_takt"} if "waits" in drawn else set()),
        require=FEATURES.intersection(require) | ({"parts"} if has_mix else set()),
    )
    zeros = {"zeros"} if "zeros" in require or ("zeros" in features and rng.random() < 0.15) else set()
    return _ShopAuthor(rng, plain, drawn | zeros).extended(plain)


class _ShopAuthor(Author):
    def __init__(self, rng, line, features):
        super().__init__(rng, len(line.operations), features)
        self.statements = 1000
        # Distances that run against precedence would be a cycle, which the front end refuses.
        waiting, self.order = self.order, []
        while waiting:
            held_up = {later for rule in line.precedences if {*rule.before} & {*waiting} for later in rule.after}
            self.order.append(next(operation for operation in waiting if operation not in held_up))
            waiting.remove(self.order[-1])

    def extended(self, line):
        for add in (self.keys, self.places, self.mix, self.resources, self.crews, self.handling, self.installed):
            line = add(line)
        return replace(line, caps=self.shop_caps(line))

    def keys(self, line):
        rng, operations, totals, prices = self.rng, line.operations, (), []
        stated = sorted({key for operation in operations for key in operation.attributes})
        different = []
        for key in self.some(1, 2, stated) if "max_different" in self.features else ():
            most = rng.choice([1, 1, 2])
            different.append(KeyLimit(key, most, self.origin(f"max different {key} per station {most}")))
        for key in self.some(1, 2, stated) if "prices" in self.features else ():
            for value in self.some(1, 3, [None, None, "x", "y", "z"]):
                cost, which = self.number(20), f" = {value}" if value else ""
                if all(price[:2] != (key, value) for price in prices):
                    prices.append(Price(key, value, cost, self.origin(f"cost {cost} per {key}{which}")))
        if "max_total" in self.features:
            weighed = self.some(max(1, self.count - 2), self.count)
            mass = {index: {"mass": rng.choice(["0", "1", "1.5", "2", "2.25", "3"])} for index in weighed}
            operations = tuple(
                each._replace(attributes={**each.attributes, **mass.get(index, {})})
                for index, each in enumerate(operations)
            )
            most = rng.choice(["3", "3.5", "4", "5.1", "6"])
            totals = (KeyLimit("mass", Fraction(most), self.origin(f"max total mass per station {most}")),)
        return replace(
            line, operations=operations, max_different=tuple(different), max_totals=totals, prices=tuple(prices)
        )

    def places(self, line):
        rng, pairs = self.rng, self.count > 1
        return replace(
            line,
            station_lists=tuple(self.station_list() for _ in self.several("station_lists", 2)),
            gaps=tuple(
                self.spacing("at least {} stations before", rng.choice([1, 1, 2]) if self.count > 3 else 1)
                for _ in self.several("gaps", rng.randint(1, 2), pairs)
            ),
            waits=tuple(
                self.spacing("at least {} s before", rng.choice([0, 1, int(line.takt.ticks), int(line.takt.ticks) + 1]))
                for _ in self.several("waits", 1, pairs and line.takt)
            ),
            within=tuple(
                self.spacing("within {} stations of", rng.choice([0, 1, 1, 1, 2]), turned=rng.random() < 0.5)
                for _ in self.several("within", 2, pairs)
            ),
        )

    def station_list(self):
        operations = self.some(1, self.rng.choice([1, 1, 2]))
        ranges = self.rng.choice([((1, 1), (3, 3)), ((1, 1), (3, 5)), ((1, 2), (4, 4)), ((2, 2), (4, 6))])
        written = ", ".join(f"{first}..{last}" for first, last in ranges)
        return StationList(operations, ranges, self.origin(f"{names(operations)} at station {written}"))

    def spacing(self, words, value, turned=False):
        cut, most = self.rng.randrange(1, self.count), self.rng.choice([1, 1, 2])
        sides = self.some(1, most, self.order[:cut]), self.some(1, most, self.order[cut:])
        left, right = sides[::-1] if turned else sides
        return Spacing(left, right, value, self.origin(f"{names(left)} {words.format(value)} {names(right)}"))

    def mix(self, line):
        rng, average, own = self.rng, None, []
        has_shares = "shares" in self.features or ({"average", "peak"} & self.features and rng.random() < 0.7)
        shares = tuple(Fraction(rng.choice([1, 1, 2, 3, 5, 2.5])) for _ in line.parts) if has_shares else ()
        if "peak" in self.features:
            peak = rng.choice([100, 110, 125, 150])
            average = Average(Fraction(peak, 100), self.origin(f"balance average peak {peak}%"))
        elif "average" in self.features:
            average = Average(None, self.origin("balance average"))
        for index, part in enumerate(line.parts if "part_times" in self.features and not line.tools else ()):
            if timed := self.some(0 if own else 1, 3, part.operations):
                own.append(PartTimes(index, {operation: self.number(12) for operation in timed}, part.origin))
        return replace(line, shares=shares, average=average, part_times=tuple(own))

    def resources(self, line):
        if "resources" not in self.features or line.tools:
            return line
        rng, resources = self.rng, []
        fixed = {operation for each in line.part_times for operation in each.times}
        timed, counts = rng.choice([0, 0.5, 1]), rng.choice([[None], [None, None, 0, 1, 2, 3], [1, 1, 2]])
        for index in range(rng.randint(1, 3) + (None not in counts)):
            listed = self.some((self.count + 1) // 2, self.count) if rng.random() < (0.8 if index else 0.3) else None
            does = listed and {i: self.number(12) if i not in fixed and rng.random() < timed else None for i in listed}
            cost, most, speed = self.number(25), rng.choice(counts), Fraction(rng.choice(_SPEEDS))
            text = f"resource r{index} cost {cost}" + f" count {most}" * (most is not None) + f" speed {speed * 100}%"
            items = (f"o{item}" + f" in {time}" * (time is not None) for item, time in (does or {}).items())
            origin = self.origin(f"{text} does {', '.join(items)}" if does else text)
            resources.append(Resource(f"r{index}", cost, most, speed, does, origin))
        if rng.random() < 0.15:
            twin = rng.choice(resources)
            resources.append(twin._replace(name="twin", origin=self.origin(f"resource twin like {twin.name}")))
        return replace(line, resources=tuple(resources))

    def crews(self, line):
        if not self.features & CREW_FEATURES or line.tools or line.simultaneous:
            return line
        rng, sides = self.rng, []
        for index in range(rng.choice([1, 2, 2, 2, 3]) if "sides" in self.features else 0):
            reached = self.some(1, max(1, self.count - 1))
            sides.append(Position(f"s{index}", reached, self.origin(f"side s{index} reaches {names(reached)}")))
        self.features |= {"crews"} if not sides or rng.random() < 0.2 else set()
        return replace(
            line,
            sides=tuple(sides),
            workers_per_station=self.limit("crews", "max workers per station", 2, 3),
            worker_cost=self.number(20) if "worker_cost" in self.features else 0,
        )

    def handling(self, line):
        """The takt grows with it, or few lines would have a design."""
        handling = self.limit("handling", "handling time", 1, 4)
        if handling and line.takt:
            ticks = line.takt.ticks + self.rng.randint(handling.value - 1, handling.value)
            line = replace(line, takt=line.takt._replace(ticks=ticks, origin=self.origin(f"takt {ticks}")))
        return replace(line, handling=handling)

    def installed(self, line):
        rng = self.rng
        if "investment" not in line.goals:
            return line
        stations = rng.randint(1, self.count // 2 + 1)
        values = sorted({(price.key, value) for price in line.prices for value in price.value or "xyz"})
        owned = (
            {thing: rng.randint(1, 2) for thing in things if rng.random() < 0.5}
            for things in (range(len(line.resources)), range(len(line.tools)), values)
        )
        return replace(line, installed=Installed(stations, stations + rng.randint(0, 2), *owned))

    def shop_caps(self, line):
        """Half of the capped lines cap a newer goal instead, if they have one."""
        newer = [goal for goal in line.goals if goal in ("workers", "reassignments", "investment")]
        if not (line.caps and newer and self.rng.random() < 0.5):
            return line.caps
        goal = self.rng.choice(newer)
        return {goal: (20 if goal == "investment" else 1) * self.rng.randint(self.count // 2, self.count + 1)}
