"""The flags that say how to read a task table."""

from typing import Annotated, NamedTuple

from typer import Option

from taktline_compiler.line import Line

Columns = Annotated[
    list[str] | None,
    Option("--columns", metavar="MAP", help="A table's columns: name=1,time=2,predecessors=3. May be repeated."),
]
Sheet = Annotated[str | None, Option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the tasks.")]
SetupsFile = Annotated[str | None, Option("--setups", metavar="MATRIX", help="A table of setup times between tasks.")]
ArcsFile = Annotated[str | None, Option("--arcs", metavar="FILE", help="A table's precedence, from a second file.")]
Resources = Annotated[
    str | None, Option("--resources", metavar="MATRIX", help="A file or sheet that says who or what can do each task.")
]


class TableFlags(NamedTuple):
    columns: Columns = None
    sheet: Sheet = None
    setups: SetupsFile = None
    arcs: ArcsFile = None
    resources: Resources = None

    def load(self, file: str) -> Line:
        from taktline.importers import load_any

        return load_any(file, **self.keywords)

    @property
    def keywords(self) -> dict[str, str | None]:
        """For the importers, which take the columns as one text."""
        if not self.columns:
            return self._asdict() | {"columns": None}
        from taktline.importers.choices import merged

        return self._asdict() | {"columns": merged(self.columns)}

    @property
    def files(self) -> list[str | None]:
        """Those that are read beside the table, which no output may replace."""
        return [self.setups, self.arcs, self.resources]
