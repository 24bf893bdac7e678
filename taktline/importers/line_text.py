"""Writes an imported line as `.line` text, in the formatter's layout."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from taktline.importers.task_list import TaskList
from taktline.importers.wording import decimal, stations_text, time_text
from taktline_compiler.line import Line, Setups
from taktline_dsl.formatter import format_text
from taktline_dsl.names import quote, quoted


def line_text(source: TaskList, line: Line) -> str:
    """`line` is the task list's own, with any takt, limits and goals that flags gave it."""
    writer = _Writer(line)
    paragraphs = [
        [f"line {quoted(source.title)}"],
        writer.settings(),
        writer.operations(),
        writer.precedences(),
        (f"{writer.items(tasks)} at station {stations_text(ranges)}" for tasks, ranges, _ in source.fixed),
        (f"side {side.name} reaches {writer.items(side.operations)}" for side in line.sides),
        writer.parts(),
        writer.resources(),
        writer.setups("setup", line.setups),
        writer.setups("return setup", line.return_setups),
    ]
    return format_text("\n\n".join(filter(None, map("\n".join, paragraphs))), source.file)


class _Writer:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.names = [quote(operation.name) for operation in line.operations]

    def time(self, ticks: int | Fraction) -> str:
        return time_text(Fraction(ticks, self.line.ticks_per_second), self.line.time_unit == "min")

    def items(self, tasks: Iterable[int], times: Mapping[int, int | None] | None = None) -> str:
        stated = ((self.names[task], times.get(task) if times else None) for task in tasks)
        return ", ".join(name if time is None else f"{name} in {self.time(time)}" for name, time in stated)

    def settings(self) -> Iterator[str]:
        line = self.line
        if line.takt:
            stated = line.takt.origin.text.removeprefix("--").replace('"', "")
            yield stated if stated.startswith("demand") else f"takt {self.time(line.takt.ticks)}"
        elif "takt" not in line.goals:
            yield f"# State the takt here, such as: takt {self.time(60 * line.ticks_per_second)}"
        if line.max_stations:
            yield f"max stations {line.max_stations.value}"
        if line.machines_per_station:
            yield f"max machines per station {line.machines_per_station.value}"
        yield f"minimize {' then '.join(line.goals)}"

    def operations(self) -> Iterator[str]:
        deviations = self.line.reliability.deviations if self.line.reliability else {}
        for index, operation in enumerate(self.line.operations):
            words = [f"operation {self.names[index]}", operation.description and quoted(operation.description)]
            words.append(f"time {self.time(operation.time or 0)}")
            if index in deviations:
                words.append(f"deviation {self.time(deviations[index] * self.line.ticks_per_second)}")
            if attributes := [f"{quote(key)} = {quote(value)}" for key, value in operation.attributes.items()]:
                words.append(f"with {', '.join(attributes)}")
            yield " ".join(filter(None, words))

    def precedences(self) -> Iterator[str]:
        """The same text results, whether the table listed predecessors, successors or pairs."""
        successors: dict[int, set[int]] = {}
        for rule in self.line.precedences:
            for first in rule.before:
                successors.setdefault(first, set()).update(rule.after)
        for first, later in sorted(successors.items()):
            yield f"{self.names[first]} precedes {self.items(sorted(later))}"

    def parts(self) -> Iterator[str]:
        line, times = self.line, {each.part: each.times for each in self.line.part_times}
        if line.shares:
            yield "# Every model must fit the takt. To fit their mean by share, add: balance average"
        for index, part in enumerate(line.parts):
            share = f" share {decimal(line.shares[index])}" if line.shares else ""
            yield f"part {quote(part.name)}{share} needs {self.items(part.operations, times.get(index))}"

    def resources(self) -> Iterator[str]:
        for resource in self.line.resources:
            words = [f"resource {quote(resource.name)}"]
            words += [f"cost {decimal(Fraction(resource.cost, self.line.units_per_money))}"] * bool(resource.cost)
            words += [f"count {resource.most}"] * (resource.most is not None)
            words += [f"speed {decimal(resource.speed * 100)}%"] * (resource.speed != 1)
            yield f"{' '.join(words)} does {self.items(resource.does or (), resource.does)}"

    def setups(self, words: str, setups: Setups) -> Iterator[str]:
        return (f"{words} from {self.names[row.source]} to {self.items(row.times, row.times)}" for row in setups.rows)
