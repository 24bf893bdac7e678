"""What `sweep` and `pareto` share: where their runs go, and how their tables come out."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Annotated, NamedTuple

from typer import Option

from taktline.cli import console, flags
from taktline.errors import OptionError
from taktline.files import check_outputs, suffix_of, write_atomically
from taktline.reports.spreadsheet import Rows, csv_bytes, csv_text, xlsx_bytes
from taktline.whatif.workers import Workers, dask_workers


class BatchFlags(NamedTuple):
    as_json: flags.Json = False
    as_csv: Annotated[bool, Option("--csv", help="Print the table as CSV.")] = False
    output: Annotated[
        str | None, Option("-o", "--output", metavar="X.csv|X.xlsx|X.json", help="Also write the results to a file.")
    ] = None
    plot: Annotated[str | None, Option("--plot", metavar="X.svg", help="Write a plot.")] = None
    jobs: Annotated[int | None, Option("--jobs", metavar="N", help="Runs at a time. Default: one for each core.")] = (
        None
    )
    cluster: Annotated[
        str | None, Option("--cluster", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    ] = None

    def check(self, inputs: list[str | None]) -> None:
        if self.as_json and self.as_csv:
            raise OptionError("--json and --csv both print to standard output; send one to a file with -o")
        for path, suffixes in ((self.output, (".csv", ".xlsx", ".json")), (self.plot, (".svg",))):
            if path is not None and suffix_of(path) not in suffixes:
                raise OptionError(f"the name {path} must end in {' or '.join(suffixes)}")
        check_outputs([self.output, self.plot], inputs)

    @contextmanager
    def workers(self) -> Iterator[Workers]:
        local = nullcontext(Workers(jobs=self.jobs))
        with local if self.cluster is None else dask_workers(self.cluster, self.jobs) as workers:
            yield workers
            if workers.are_lost():
                console.tell(f"taktline: error: lost the Dask scheduler at {self.cluster}; finished runs are kept")

    def deliver(self, lines: list[str], rows: Rows, document: object, plot: Callable[[], str]) -> None:
        """Printed first, so that a file that cannot be written loses nothing."""
        if self.as_json:
            console.say_json(document)
        elif self.as_csv:
            text = csv_text(rows)
            # Excel reads UTF-8 only after a byte-order mark, which the filters of other systems do not expect.
            console.say_file(text, "utf-8-sig" if os.name == "nt" and not text.isascii() else "utf-8")
        else:
            console.say(*lines)
        if self.output:
            writers: dict[str, Callable[[], str | bytes]] = {
                ".csv": lambda: csv_bytes(rows),
                ".xlsx": lambda: xlsx_bytes({"Results": rows}),
                ".json": lambda: json.dumps(document, indent=2) + "\n",
            }
            write_atomically(self.output, writers[suffix_of(self.output)]())
        if self.plot:
            write_atomically(self.plot, plot())
