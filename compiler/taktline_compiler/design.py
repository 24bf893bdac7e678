"""A design: a row of stations, by the indices of a `Line`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self


class _Unpackable:
    """Plug-ins may treat a record as a named tuple of `_fields`, so a field that is added is read by name only."""

    _fields: ClassVar[tuple[str, ...]]

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __getitem__(self, index: int | slice) -> Any:
        return tuple(self)[index]

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def _replace(self, **changes: Any) -> Self:
        return replace(self, **changes)  # type: ignore[type-var]


@dataclass(frozen=True, order=True)
class Step(_Unpackable):
    operations: tuple[int, ...]
    tool: int | None = None
    worker: int = 0
    """Counted from 0 within the station."""

    _fields = ("operations", "tool")


@dataclass(frozen=True, order=True)
class Station(_Unpackable):
    steps: tuple[Step, ...]
    machines: int = 1
    position: int | None = None
    resource: int | None = None
    sides: tuple[int, ...] = ()
    """By worker; empty on a line without sides."""

    _fields = ("steps", "machines", "position")

    @property
    def operations(self) -> tuple[int, ...]:
        return tuple(operation for step in self.steps for operation in step.operations)

    @property
    def workers(self) -> int:
        """Those with a step."""
        return len({step.worker for step in self.steps})


Design = tuple[Station, ...]
