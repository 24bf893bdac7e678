"""The statements about the whole line: takt, limits, costs and goals."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any

from taktline_compiler.frontend.goals import UnknownGoalError, goal_named
from taktline_compiler.frontend.reading import Handler, Reader
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Average, Goal, Limit, Takt
from taktline_dsl.syntax import Atom

# From a statement to its field of `Line`.
_LIMITS = {
    "max stations": "max_stations",
    "max machines": "max_machines",
    "max machines per station": "machines_per_station",
    "max workers per station": "workers_per_station",
    "max operations per station": "operations_per_station",
    "max blocks per station": "tools_per_station",
    "max size per station": "size_per_station",
}
_COSTS = {"station cost": "station_cost", "machine cost": "machine_cost", "worker cost": "worker_cost"}
_OTHERS = ("line", "stations", "takt", "demand", "availability", "handling time", "balance", "minimize")


class Settings:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._numbers, self._report = reader, reader.numbers, reader.report
        numbers = reader.numbers

        def setting(name: str, read: Any) -> Handler:
            def handle(site: Site, *atoms: Atom) -> None:
                reader.once(name, read(*atoms, site), site)

            return handle

        self.handlers: dict[str, Handler] = {
            **{name: setting(name, partial(numbers.whole, what=f"`{name}`")) for name in _LIMITS},
            **{name: setting(name, numbers.cost) for name in _COSTS},
            "line": setting("line", lambda title, _: title.text),
            "stations sequential": setting("stations", lambda _: False),
            "stations simultaneous": setting("stations", lambda _: True),
            "takt": setting("takt", partial(numbers.positive_time, what="the takt")),
            "handling time": setting("handling time", numbers.time),
            "balance heaviest": setting("balance", lambda _: None),
            "balance average": setting("balance", self._peak),
            "demand": self._demand,
            "availability": self._availability,
            "minimize": self._minimize,
        }

    def fields(self) -> dict[str, Any]:
        """Of `Line`. The goals are empty if none is stated."""
        stated, value = self._reader.stated, self._reader.value
        origins = {name: stated[name].site.origin() for name in (*_LIMITS, *_COSTS, *_OTHERS) if name in stated}
        limits = {**_LIMITS, "handling time": "handling"}
        return {
            **{field: Limit(stated[name].value, origins[name]) for name, field in limits.items() if name in stated},
            **{field: value(name, 0) for name, field in _COSTS.items()},
            "goals": value("minimize", ()),
            "simultaneous": value("stations", False),
            "takt": self._takt(),
            "availability": value("availability", Fraction(1)),
            "average": (peak := value("balance", None)) and Average(peak[0], origins["balance"]),
            "stated_at": origins,
        }

    def _peak(self, atom: Atom | None, site: Site) -> tuple[Fraction | None]:
        peak = self._numbers.positive(atom, site, "the peak") / 100 if atom else None
        if peak and peak < 1:
            message, hint = "a peak under 100% keeps every type below the takt", "for 20% over it, write `peak 120%`"
            self._report.warn("peak", site.error(atom, message, hint))
        return (peak,)

    def _demand(self, site: Site, count: Atom, period: Atom, availability: Atom | None) -> None:
        parts = self._numbers.positive(count, site, "the demand")
        self._reader.once("demand", self._numbers.positive_time(period, site, "the time for the demand") / parts, site)
        if availability:
            self._availability(site, availability)

    def _availability(self, site: Site, percent: Atom) -> None:
        share = self._numbers.positive(percent, site, "availability") / 100
        if share > 1:
            self._numbers.refuse(percent, site, "availability cannot be over 100%")
        self._reader.once("availability", min(share, Fraction(1)), site)

    def _takt(self) -> Takt | None:
        takt, demand, availability = map(self._reader.stated.get, ("takt", "demand", "availability"))
        if takt and demand:
            notes = takt.site.notes(None, "the takt is stated here")
            self._report.error(demand.site.error(None, "`demand` sets the takt, and so does `takt`", "keep one", notes))
        if availability and not demand and not self._report.failed:
            hint = "add `demand N per T`, or take the losses off the takt and remove this"
            self._report.error(availability.site.error(None, "`availability` needs a `demand`", hint))
        stated, share = takt or demand, self._reader.value("availability", 1)
        return Takt(Fraction(stated.value) * share, stated.site.origin()) if stated else None

    def _minimize(self, site: Site, *atoms: Atom) -> None:
        goals: list[Goal] = []
        for atom in atoms:
            try:
                goal = goal_named(site.value(atom)[0].text)
            except UnknownGoalError as error:
                self._numbers.refuse(atom, site, error.message, error.hint)
                continue
            if goal in goals:
                self._report.warn("repeat", site.error(None, f"the goal `{goal}` is listed twice", "keep the first"))
            else:
                goals.append(goal)
        self._reader.once("minimize", tuple(goals), site)
