"""The two formats of the assembly line balancing literature, `.alb` and `.IN2`. Tasks are named by their numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from taktline.importers.task_list import CycleTime, Seconds, SetupTimes, Task, TaskList
from taktline.importers.wording import shown
from taktline_compiler.line import Limit, Precedence
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Report, file_error
from taktline_dsl.quantities import parse_time
from taktline_dsl.source import Origin, Span
from taktline_dsl.text import decode

_NUMBER = r"0*(\d{1,9})"
_TIME = r"(\d{1,30}(?:[.,]\d{1,30})?)"
_COUNT = re.compile(_NUMBER, re.ASCII)
_LONE_TIME = re.compile(_TIME, re.ASCII)
_TASK = re.compile(rf"{_NUMBER}[\s:]+{_TIME}", re.ASCII)
_ARC = re.compile(rf"{_NUMBER}(?:\s*,\s*|\s+){_NUMBER}", re.ASCII)
_SETUP = re.compile(rf"{_NUMBER}\s*,\s*{_NUMBER}\s*:\s*{_TIME}", re.ASCII)
_DIRECTION = re.compile(rf"{_NUMBER}[\s:,]+([LRE])", re.ASCII | re.IGNORECASE)
_LAST_ARC = re.compile(r"-1[\s,]+-1")
_SECTIONS = (
    "number of tasks",
    "cycle time",
    "number of stations",
    "order strength",
    "task times",
    "task directions",
    "precedence relations",
    "setup times forward",
    "setup times backward",
)


class _Row(NamedTuple):
    number: int
    text: str
    column: int


class _Reader:
    def __init__(self, data: bytes, file: str) -> None:
        self.data, self.file = data, file
        self.report = Report()
        self.tasks: list[Task] = []
        self._index: dict[str, int] = {}
        self._times: dict[str, Seconds] = {}

    def rows(self, end: bytes) -> Iterator[_Row]:
        """What follows the end mark is often a note in some old encoding, so it is cut off before decoding."""
        data = self.data
        if mark := re.search(end, data, re.IGNORECASE):
            data = data[: mark.end()]
        lines = decode(data, self.file)
        if lines.count("\n") > limits.MAX_TABLE_LINES:
            raise file_error(self.file, limits.too_many("lines", limits.MAX_TABLE_LINES))
        for number, line in enumerate(lines.split("\n"), 1):
            if text := line.strip():
                yield _Row(number, text, line.index(text) + 1)

    def origin(self, row: _Row, meaning: str = "") -> Origin:
        """A line of bare numbers says little in a conflict, so its text is the statement that it stands for."""
        return Origin(Span(self.file, row.number, row.column, row.number, row.column + len(row.text)), meaning)

    def error(self, row: _Row, message: str, hint: str | None = None) -> None:
        self.report.error(Diagnostic(self.origin(row).span, message, hint))

    def warn(self, row: _Row, message: str) -> None:
        self.report.warn("layout", Diagnostic(self.origin(row).span, message))

    def fields(self, row: _Row, pattern: re.Pattern[str], expected: str) -> tuple[str, ...]:
        if match := pattern.fullmatch(row.text):
            return match.groups()
        self.error(row, f"expected {expected}, but found {shown(row.text)}")
        return ()

    def count(self, row: _Row, what: str) -> int:
        fields = self.fields(row, _COUNT, f"the number of {what}")
        if fields and not 1 <= int(fields[0]) <= limits.MAX_OPERATIONS:
            self.error(row, f"the number of {what} is {fields[0]}; it must be from 1 to {limits.MAX_OPERATIONS:,}")
        self.report.raise_if_failed()
        return int(fields[0])

    def seconds(self, row: _Row, text: str) -> Seconds:
        if text not in self._times:
            try:
                seconds = parse_time(text.replace(",", "."))
            except ValueError as error:
                self.error(row, str(error))
                return 1
            self._times[text] = seconds.numerator if seconds.denominator == 1 else seconds
        return self._times[text]

    def add_task(self, row: _Row, name: str, time: str) -> None:
        origin = self.origin(row, f"operation {name} time {time}")
        if name in self._index:
            first = self.tasks[self._index[name]].origin.span
            notes = ((first, "the first is here"),)
            self.report.error(Diagnostic(origin.span, f"task {name} has a second time", notes=notes))
        elif len(self.tasks) == limits.MAX_OPERATIONS:
            raise self.report.fatal(Diagnostic(origin.span, limits.too_many("operations", limits.MAX_OPERATIONS)))
        else:
            self._index[name] = len(self.tasks)
            self.tasks.append(Task(name, self.seconds(row, time), origin))

    def set_side(self, row: _Row, task: int, side: str) -> None:
        if self.tasks[task].side not in ("", side):
            self.error(row, f"task {self.tasks[task].name} has a second direction")
        self.tasks[task] = self.tasks[task]._replace(side=side)

    def pair(self, row: _Row, first: str, second: str) -> tuple[int, int] | None:
        if first in self._index and second in self._index:
            return self._index[first], self._index[second]
        self.error(row, f"there is no task {second if first in self._index else first}")
        return None

    def arcs(self, rows: list[_Row]) -> tuple[Precedence, ...]:
        arcs = []
        for row in rows:
            fields = self.fields(row, _ARC, "two task numbers, such as `3,7`")
            if pair := fields and self.pair(row, *fields):
                arcs.append(Precedence(pair[:1], pair[1:], self.origin(row, " precedes ".join(fields))))
        return tuple(arcs)

    def setups(self, rows: list[_Row], *, to_itself: bool) -> tuple[SetupTimes, ...]:
        """One entry for each task, placed at the first of its lines."""
        times: dict[int, dict[int, Seconds]] = {}
        first_rows: dict[int, _Row] = {}
        for row in rows:
            fields = self.fields(row, _SETUP, "two task numbers and a time, such as `3,7:12`")
            if pair := fields and self.pair(row, fields[0], fields[1]):
                seconds = self.seconds(row, fields[2])
                first_rows.setdefault(pair[0], row)
                if times.setdefault(pair[0], {}).setdefault(pair[1], seconds) != seconds:
                    self.error(row, f"the setup from {fields[0]} to {fields[1]} is given twice, with different times")
        found = []
        for source, stated in times.items():
            if kept := {to: seconds for to, seconds in stated.items() if seconds and (to_itself or to != source)}:
                meaning = f"{'return ' * to_itself}setup from {self.tasks[source].name} to ..."
                found.append(SetupTimes(source, kept, self.origin(first_rows[source], meaning)))
        return tuple(found)

    def task_list(self, arcs: tuple[Precedence, ...]) -> TaskList:
        self.report.raise_if_failed()
        return TaskList(self.file, Path(self.file).stem, tuple(self.tasks), arcs, warnings=self.report.warnings)


def format_of(data: bytes) -> str | None:
    """The suffix that the content calls for. A count and as many times are `.IN2` only if arcs follow them."""
    text = re.sub(rb"[\0\x80-\xff]", b"", data[:200_000]).decode()  # both formats are ASCII, in any encoding
    if re.search(r"^[ \t]*<(task times|number of tasks)>", text, re.IGNORECASE | re.MULTILINE):
        return ".alb"
    lines = [line for line in map(str.strip, text.splitlines()) if line]
    if not lines or not _COUNT.fullmatch(lines[0]):
        return None
    count = int(lines[0])
    times, arcs = lines[1 : count + 1], lines[count + 1 : count + 2]
    has_times = all(_LONE_TIME.fullmatch(time) and "," not in time for time in times)
    return ".in2" if has_times and any(_ARC.fullmatch(arc) or _LAST_ARC.match(arc) for arc in arcs) else None


def read_in2(data: bytes, file: str) -> TaskList:
    reader = _Reader(data, file)
    rows = []
    for row in reader.rows(end=rb"-1,-1"):
        if _LAST_ARC.match(row.text):
            break
        rows.append(row)
    else:
        if rows:
            reader.warn(rows[-1], "the arcs do not end with `-1,-1`: is the file whole?")
    if not rows:
        raise file_error(file, "the file has no tasks", "an .IN2 file starts with the number of tasks")
    count = reader.count(rows[0], "tasks")
    if len(rows) <= count:
        reader.error(rows[0], f"the file promises {count} tasks, but has times for at most {len(rows) - 1}")
    for number, row in enumerate(rows[1 : count + 1], 1):
        if "," in row.text:
            reader.error(row, f"expected the time of task {number} of {count}, but found {shown(row.text)}")
            break
        if fields := reader.fields(row, _LONE_TIME, f"the time of task {number}"):
            reader.add_task(row, str(number), fields[0])
    reader.report.raise_if_failed()
    return reader.task_list(reader.arcs(rows[count + 1 :]))


def read_alb(data: bytes, file: str) -> TaskList:
    reader = _Reader(data, file)
    sections = _sections(reader)
    for row in sections["task times"]:
        if fields := reader.fields(row, _TASK, "a task number and its time, such as `3 12`"):
            reader.add_task(row, *fields)
    reader.report.raise_if_failed()
    if not reader.tasks:
        raise file_error(file, "the file has no tasks", "list them under <task times>")
    for row in sections["number of tasks"]:
        if (count := reader.count(row, "tasks")) != len(reader.tasks):
            reader.error(row, f"the file promises {count} tasks, but <task times> lists {len(reader.tasks)}")
    cycle_time = max_stations = None
    for row in sections["cycle time"]:
        if fields := reader.fields(row, _LONE_TIME, "the cycle time"):
            cycle_time = CycleTime(reader.seconds(row, fields[0]), reader.origin(row, f"takt {row.text}"))
            if not cycle_time.seconds:
                reader.error(row, "the cycle time must be more than 0")
    for row in sections["number of stations"]:
        max_stations = Limit(reader.count(row, "stations"), reader.origin(row, f"max stations {row.text}"))
    forward = reader.setups(sections["setup times forward"], to_itself=False)
    backward = reader.setups(sections["setup times backward"], to_itself=True)
    for row in sections["task directions"]:
        fields = reader.fields(row, _DIRECTION, "a task number and L, R or E, such as `3 L`")
        if pair := fields and reader.pair(row, fields[0], fields[0]):
            reader.set_side(row, pair[0], {"L": "left", "R": "right", "E": "either"}[fields[1].upper()])
    found = reader.task_list(reader.arcs(sections["precedence relations"]))
    return found._replace(cycle_time=cycle_time, max_stations=max_stations, setups=forward, return_setups=backward)


def _sections(reader: _Reader) -> dict[str, list[_Row]]:
    sections: dict[str, list[_Row]] = {name: [] for name in _SECTIONS}
    current: list[_Row] | None = None
    for row in reader.rows(end=rb"<end>"):
        if row.text.startswith("<") and ">" in row.text:
            name, _, rest = row.text[1:].partition(">")
            name = " ".join(name.lower().split())
            if name == "end":
                break
            if name not in sections:
                _unknown_section(reader, row, name)
            current = sections.get(name, [])
            if value := rest.strip():
                current.append(_Row(row.number, value, row.column + len(row.text) - len(value)))
        elif current is None:
            reader.error(row, f"expected a section such as <number of tasks>, but found {shown(row.text)}")
            current = []
        else:
            current.append(row)
    else:
        if sections["task times"]:
            reader.warn(row, "there is no <end>: is the file whole?")
    for name in ("number of tasks", "cycle time", "number of stations"):
        if len(sections[name]) > 1:
            reader.error(sections[name][1], f"<{name}> has more than one value")
    return sections


def _unknown_section(reader: _Reader, row: _Row, name: str) -> None:
    from difflib import get_close_matches

    if close := get_close_matches(name[:100], _SECTIONS, n=1, cutoff=0.85):
        reader.error(row, f"there is no section {shown(row.text)}", f"did you mean <{close[0]}>?")
    else:
        reader.warn(row, f"the section {shown(row.text)} is not read")
