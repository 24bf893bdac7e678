"""Reads the numbers of statements. After an error it gives a harmless number, so that the next can be found."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from taktline_compiler.frontend.scopes import Site
from taktline_dsl.diagnostics import Report
from taktline_dsl.limits import MAX_COUNT
from taktline_dsl.quantities import FINE, QuantityError, fine_number, fine_time
from taktline_dsl.suggestions import did_you_mean
from taktline_dsl.syntax import Atom


class Numbers:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._times: dict[str, int] = {}
        self.cost_is_stated = False

    def time(self, atom: Atom, site: Site) -> int:
        """In 1 / FINE_PER_SECOND."""
        text = (site.value(atom)[0] if site.scope.outer else atom).with_unit
        time = self._times.get(text)
        if time is None:
            time = self._read(fine_time, atom, site)
            if time is None:
                return FINE
            self._times[text] = time
        return time

    def decimal(self, atom: Atom, site: Site) -> int:
        """In 1 / FINE."""
        number = self._read(fine_number, atom, site)
        return FINE if number is None else number

    def positive(self, atom: Atom, site: Site, what: str) -> Fraction:
        return Fraction(self._not_zero(self.decimal(atom, site), atom, site, what), FINE)

    def positive_time(self, atom: Atom, site: Site, what: str) -> int:
        return self._not_zero(self.time(atom, site), atom, site, what)

    def cost(self, atom: Atom | None, site: Site) -> int:
        self.cost_is_stated |= atom is not None
        return self.decimal(atom, site) if atom else 0

    def whole(self, atom: Atom, site: Site, what: str, least: int = 1) -> int:
        number, rest = divmod(self.decimal(atom, site), FINE)
        if rest or number < least:
            self.refuse(atom, site, f"{what} must be a whole number, {least} or more")
        elif number > MAX_COUNT:
            self.refuse(atom, site, f"{what} is too large: the limit is {MAX_COUNT:,}")
        return min(max(number, least), MAX_COUNT)

    def refuse(self, atom: Atom, site: Site, message: str, hint: str | None = None) -> None:
        self._report.error(site.value_error(atom, message, hint))

    def _not_zero(self, number: int, atom: Atom, site: Site, what: str) -> int:
        if not number:
            self.refuse(atom, site, f"{what} must be more than 0")
        return number or FINE

    def _read(self, read: Callable[[str], int], atom: Atom, site: Site) -> int | None:
        value, home = site.value(atom)
        try:
            return read(value.with_unit)
        except QuantityError as error:
            parameters = (name for scope in home.scope.chain() for name in scope.arguments)
            self.refuse(atom, site, error.message, did_you_mean(value.text, parameters) or error.hint)
            return None
