"""The statements that only a simulation reads: breakdowns, variation and buffers. Their times stay in seconds."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from taktline_compiler.frontend.reading import Handler, Reader
from taktline_compiler.frontend.scopes import Site
from taktline_compiler.line import Breakdown, Reliability, Resource
from taktline_dsl import limits, syntax
from taktline_dsl.names import quote
from taktline_dsl.quantities import FINE, FINE_PER_SECOND
from taktline_dsl.suggestions import did_you_mean
from taktline_dsl.syntax import Atom


class Disturbances:
    def __init__(self, reader: Reader) -> None:
        self._reader, self._numbers = reader, reader.numbers
        self._breakdowns: dict[object, tuple[Fraction, Fraction, Atom | None, Site]] = {}
        self.handlers: dict[str, Handler] = {
            "breakdown": self._breakdown,
            "variation": self._variation,
            "buffer": self._buffer,
        }

    def reliability(
        self, operations: Sequence[tuple[syntax.Operation, Site]], resources: Sequence[Resource]
    ) -> Reliability | None:
        indices = {resource.name: index for index, resource in enumerate(resources)}
        breakdowns = tuple(
            Breakdown(every, repair, self._resource(on, site, indices) if on else None, site.origin())
            for every, repair, on, site in self._breakdowns.values()
        )
        deviations = {
            index: self._seconds(self._numbers.time(atom, site), atom, site)
            for index, (node, site) in enumerate(operations)
            if (atom := node.clauses.get("deviation"))
        }
        value = self._reader.value
        found = Reliability(breakdowns, value("variation", Fraction(0)), deviations, value("buffer", 0))
        return None if found == Reliability() else found

    def _breakdown(self, site: Site, every: Atom, repair: Atom, on: Atom | None) -> None:
        """One in a template counts once, however many features repeat it."""
        between, down = (
            self._seconds(self._numbers.positive_time(atom, site, what), atom, site)
            for atom, what in ((every, "the time between breakdowns"), (repair, "the time of a repair"))
        )
        name = on and site.value(on)[0].with_unit
        self._breakdowns.setdefault((site.passage, between, down, name), (between, down, on, site))

    def _variation(self, site: Site, percent: Atom) -> None:
        self._reader.once("variation", Fraction(self._numbers.decimal(percent, site), 100 * FINE), site)

    def _buffer(self, site: Site, places: Atom) -> None:
        self._reader.once("buffer", self._numbers.whole(places, site, "a buffer", least=0), site)

    def _seconds(self, fine: int, atom: Atom, site: Site) -> Fraction:
        if fine > limits.MAX_TICKS * FINE_PER_SECOND:
            self._numbers.refuse(atom, site, f"this time is too large: the limit is {limits.MAX_TICKS:,} s")
        return Fraction(fine, FINE_PER_SECOND)

    def _resource(self, atom: Atom, site: Site, indices: dict[str, int]) -> int | None:
        name = site.value(atom)[0].with_unit
        if name not in indices and not self._reader.report.failed:
            hint = did_you_mean(name, indices) or f"declare it with `resource {quote(name)}`"
            self._numbers.refuse(atom, site, f"there is no resource `{quote(name)}`", hint)
        return indices.get(name)
