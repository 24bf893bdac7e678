"""What the verifier's checks are given, and what they give back."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from taktline_compiler.design import Design
from taktline_compiler.line import Line, Value
from taktline_dsl.quantities import MILLISECONDS
from taktline_dsl.source import Origin


class Violation(NamedTuple):
    message: str
    origin: Origin | None = None
    """The broken statement; none for a rule of the language itself."""
    stations: tuple[int, ...] = ()
    """The numbers of those that it concerns; none if it is about the whole line."""
    operations: tuple[int, ...] = ()
    """Those at fault; none if it is about stations as a whole."""


class Layout:
    def __init__(self, line: Line, design: Design) -> None:
        self.line, self.design = line, design
        self.stations = [(number, station, station.operations) for number, station in enumerate(design, 1)]
        self.station_of = {operation: number for number, _, held in self.stations for operation in held}

    def name(self, operation: int) -> str:
        return self.line.operations[operation].name

    def names(self, operations: Iterable[int]) -> str:
        return ", ".join(map(self.name, operations))

    def placed(self, operations: Iterable[int]) -> list[int]:
        return [operation for operation in operations if operation in self.station_of]

    def times(self, *ticks: Value) -> list[str]:
        """To two decimals, or to as many as tell them apart and keep the small ones' first digits."""
        unit = self.line.time_unit
        values = [float(each * 1000 / self.line.ticks_per_second / MILLISECONDS[unit]) for each in ticks]
        least = 2 if min(values) >= 1 else 4
        decimals = next((n for n in range(least, 12) if len({round(each, n) for each in values}) == len(values)), 12)
        return [f"{each:.{decimals}f}".rstrip("0").rstrip(".") + f" {unit}" for each in values]

    def broken(self, message: str, origin: Origin | None, *operations: int) -> Violation:
        """By these operations, wherever they are."""
        numbers = sorted({self.station_of[operation] for operation in self.placed(operations)})
        return Violation(message, origin, tuple(numbers), operations)
