"""The statements about the whole line: takt, limits, costs and goals."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from taktline_compiler.frontend.numbers import Numbers
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import GOALS, Goal, Limit, Takt
from taktline_dsl.diagnostics import Report
from taktline_dsl.quantities import FINE
from taktline_dsl.source import Origin
from taktline_dsl.suggestions import did_you_mean, listed
from taktline_dsl.syntax import Atom, Setting


class _Stated(NamedTuple):
    value: Any
    site: Site


class Settings:
    """A setting may be repeated, but not changed: statements have no order, so neither could win."""

    def __init__(self, numbers: Numbers, report: Report) -> None:
        self._numbers, self._report = numbers, report
        self._stated: dict[str, _Stated] = {}

    def add(self, setting: Setting, site: Site) -> None:
        name, values, numbers = setting.name, setting.values, self._numbers
        if name == "line":
            self._set(name, values[0].text, site)
        elif name.startswith("stations"):
            self._set("stations", name == "stations simultaneous", site)
        elif name == "takt":
            self._set(name, self._positive(numbers.time(values[0], site), values[0], site, "the takt"), site)
        elif name == "demand":
            count = self._positive(numbers.decimal(values[0], site), values[0], site, "the demand")
            period = self._positive(numbers.time(values[1], site), values[1], site, "the time for the demand")
            self._set(name, Fraction(period * FINE, count), site)
            if values[2:]:
                self.add(Setting("availability", values[2:]), site)
        elif name == "availability":
            share = Fraction(self._positive(numbers.decimal(values[0], site), values[0], site, name), 100 * FINE)
            if share > 1:
                numbers.refuse(values[0], site, "availability cannot be over 100%")
            self._set(name, min(share, Fraction(1)), site)
        elif name.startswith("max"):
            self._set(name, numbers.whole(values[0], site, f"`{name}`"), site)
        elif name.endswith("cost"):
            self._set(name, numbers.cost(values[0], site), site)
        else:
            self._set(name, self._goals(setting, site), site)

    def value(self, name: str, default: Any) -> Any:
        return self._stated[name].value if name in self._stated else default

    def limit(self, name: str) -> Limit | None:
        stated = self._stated.get(name)
        return Limit(stated.value, stated.site.origin()) if stated else None

    def origins(self) -> dict[str, Origin]:
        return {name: stated.site.origin() for name, stated in self._stated.items()}

    def takt(self) -> Takt | None:
        takt, demand, availability = map(self._stated.get, ("takt", "demand", "availability"))
        if takt and demand:
            notes = takt.site.notes(None, "the takt is stated here")
            self._report.error(demand.site.error(None, "`demand` sets the takt, and so does `takt`", "keep one", notes))
        if availability and not demand and not self._report.failed:
            hint = "add `demand N per T`, or take the losses off the takt and remove this"
            self._report.error(availability.site.error(None, "`availability` needs a `demand`", hint))
        stated = takt or demand
        return Takt(Fraction(stated.value) * self.value("availability", 1), stated.site.origin()) if stated else None

    def goals(self, activation_is_stated: bool) -> tuple[Goal, ...]:
        first: Goal = "machines" if self.value("max machines per station", 1) > 1 else "stations"
        default: tuple[Goal, ...] = ("cost" if self._numbers.cost_is_stated else first,)
        goals: tuple[Goal, ...] = self.value("minimize", (*default, "activation") if activation_is_stated else default)
        return goals

    def _set(self, name: str, value: object, site: Site) -> None:
        first = self._stated.setdefault(name, _Stated(value, site))
        if first.value != value:
            hint = "list the goals in one statement, joined by `then`" if name == "minimize" else "keep one"
            notes = first.site.notes(None, "first stated here")
            self._report.error(site.error(None, f"`{name}` is stated twice, with different values", hint, notes))
        elif first.site.passage != site.passage and first.site.passage.file == site.passage.file:
            notes = first.site.notes(None, "first stated here")
            self._report.warn("repeat", site.error(None, f"`{name}` is stated twice", "keep one", notes))

    def _positive(self, number: int, atom: Atom, site: Site, what: str) -> int:
        if not number:
            self._numbers.refuse(atom, site, f"{what} must be more than 0")
        return number or FINE

    def _goals(self, setting: Setting, site: Site) -> tuple[str, ...]:
        goals: list[str] = []
        for atom in setting.values:
            goal = site.value(atom)[0].text.lower()
            if goal not in GOALS:
                hint = did_you_mean(goal, GOALS) or f"the goals are {listed(GOALS)}"
                self._numbers.refuse(atom, site, f"`{site.value(atom)[0].text}` is not a goal", hint)
            else:
                goals.append(goal)
        for goal in GOALS:
            if goals.count(goal) > 1:
                self._report.warn("repeat", site.error(None, f"the goal `{goal}` is listed twice", "keep the first"))
        return tuple(dict.fromkeys(goals))
