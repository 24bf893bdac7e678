"""The flags that say how to read a task table."""

from typing import Annotated, NamedTuple

from typer import Option

from taktline_compiler.line import Line

Columns = Annotated[
    str | None, Option("--columns", metavar="MAP", help="A table's columns: name=1,time=2,predecessors=3.")
]
Sheet = Annotated[str | None, Option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the tasks.")]
SetupsFile = Annotated[str | None, Option("--setups", metavar="MATRIX", help="A table of setup times between tasks.")]


class TableFlags(NamedTuple):
    columns: Columns = None
    sheet: Sheet = None
    setups: SetupsFile = None

    def load(self, file: str) -> Line:
        from taktline.importers import load_any

        return load_any(file, columns=self.columns, sheet=self.sheet, setups=self.setups)

    @property
    def files(self) -> list[str | None]:
        """Those that are read beside the table, which no output may replace."""
        return [self.setups]
