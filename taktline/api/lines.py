"""The public face of a line: names and seconds."""

from __future__ import annotations

from taktline.files import FilePath
from taktline.lines.description import description
from taktline.lines.overrides import Names, Time, overridden
from taktline.lines.units import stated_takt
from taktline_compiler import line as compiled


class Line:
    """A checked line, made by `load` or `loads`. It never changes."""

    def __init__(self, line: compiled.Line) -> None:
        self._line = line

    @property
    def title(self) -> str:
        return self._line.title

    @property
    def file(self) -> str:
        return self._line.file

    @property
    def operations(self) -> tuple[str, ...]:
        return tuple(operation.name for operation in self._line.operations)

    @property
    def goals(self) -> tuple[str, ...]:
        return self._line.goals

    @property
    def takt(self) -> float | None:
        """In seconds."""
        return stated_takt(self._line)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self._line.warnings))

    def override(
        self,
        *,
        takt: Time | None = None,
        demand: str | None = None,
        max_stations: int | None = None,
        max_machines_per_station: int | None = None,
        without: Names | None = None,
        minimize: Names | None = None,
    ) -> Line:
        """This line with another takt or demand, other limits or goals, or without some resources."""
        return Line(overridden(self._line, takt, max_stations, minimize, demand, max_machines_per_station, without))

    def __repr__(self) -> str:
        return f"<Line {self.title!r}: {description(self._line)}>"


def unwrapped(line: Line) -> compiled.Line:
    if not isinstance(line, Line):
        raise TypeError(f"expected a Line from taktline.load or taktline.loads, not {type(line).__name__}")
    return line._line


def load(
    path: FilePath,
    *,
    takt: Time | None = None,
    demand: str | None = None,
    max_stations: int | None = None,
    max_machines_per_station: int | None = None,
    without: Names | None = None,
    minimize: Names | None = None,
    columns: str | None = None,
    sheet: str | None = None,
    setups: FilePath | None = None,
    arcs: FilePath | None = None,
    resources: FilePath | None = None,
) -> Line:
    """Read a `.line`, `.alb` or `.IN2` file or a task table. Raises `InputError`."""
    from taktline.importers import load_any

    line = load_any(path, columns=columns, sheet=sheet, setups=setups, arcs=arcs, resources=resources)
    return Line(overridden(line, takt, max_stations, minimize, demand, max_machines_per_station, without))


def loads(text: str, *, file: str = "<text>") -> Line:
    """Read `.line` text. Errors name `file`, and `use` looks beside it. Raises `InputError`."""
    from taktline_compiler.frontend import line_from_text

    return Line(overridden(line_from_text(text, file)))
