"""A design: a row of stations, by the indices of a `Line`."""

from __future__ import annotations

from typing import NamedTuple


class Step(NamedTuple):
    operations: tuple[int, ...]
    tool: int | None = None


class Station(NamedTuple):
    steps: tuple[Step, ...]
    machines: int = 1
    position: int | None = None

    @property
    def operations(self) -> tuple[int, ...]:
        return tuple(operation for step in self.steps for operation in step.operations)


Design = tuple[Station, ...]
