"""Reads `.design` text. Every format version that was ever written must stay readable."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from typing import NamedTuple

from taktline.designs.named import Station, Step
from taktline.files import FilePath
from taktline_dsl.diagnostics import Diagnostic, InputError, Report, file_error
from taktline_dsl.limits import MAX_COUNT, MAX_OPERATIONS
from taktline_dsl.names import NAME_PATTERN, unquote
from taktline_dsl.source import Span
from taktline_dsl.suggestions import did_you_mean
from taktline_dsl.text import read_text

FORMAT = 2
"""The latest. It adds words where format 1 allowed none, so one reader serves both."""
HEADER = "taktline design"
KEYWORDS = ("station", "block", "equipment")
"""At the start of a line. An operation of such a name is written in quotes."""
MOST_WORDS = 40 * MAX_OPERATIONS
_WORD = re.compile(rf"#.*|({NAME_PATTERN})|\S")
_LINE_WITH_TEXT = re.compile(r"^[^\S\n]*+[^#\s].*", re.MULTILINE)


class DesignFile(NamedTuple):
    stations: tuple[Station, ...]
    places: dict[tuple[int, str], Span]
    """Where each name first stands, by its station's number."""


class _Word(NamedTuple):
    text: str
    is_name: bool
    span: Span


def load_design(path: FilePath) -> tuple[Station, ...]:
    """Read a `.design` file. Raises `InputError`."""
    return read_design(path).stations


def read_design(path: FilePath) -> DesignFile:
    return parse_design(read_text(path), os.fspath(path))


def parse_design(text: str, file: str) -> DesignFile:
    reader, report, count = _Reader(), Report(), 0
    number, counted_to = 1, 0
    for line in _LINE_WITH_TEXT.finditer(text):
        number, counted_to = number + text.count("\n", counted_to, line.start()), line.start()
        words = []
        for found in _WORD.finditer(line[0]):
            if (count := count + 1) > MOST_WORDS:
                raise file_error(file, f"the design is longer than the limit of {MOST_WORDS:,} words")
            if not found[0].startswith("#"):
                words.append(
                    _Word(found[0], bool(found[1]), Span(file, number, found.start() + 1, number, found.end() + 1))
                )
        try:
            reader.read(words)
        except InputError as error:
            if not reader.stations:  # it is some other kind of file, and every line would be an error
                raise
            report.error(error.diagnostics[0])
    report.raise_if_failed()
    if not reader.stations:
        raise file_error(file, "the design has no stations", "begin one with `station 1`, and list its steps below")
    return DesignFile(tuple(replace(station, steps=tuple(steps)) for station, steps in reader.stations), reader.places)


class _Reader:
    def __init__(self) -> None:
        self.stations: list[tuple[Station, list[Step]]] = []
        self.places: dict[tuple[int, str], Span] = {}
        self._words: list[_Word] = []
        self._at = 0

    def read(self, words: list[_Word]) -> None:
        self._words, self._at = words, 0
        if not self.stations and self._accept("taktline"):
            self._header()
        elif self._accept("station"):
            self._station()
        elif not self.stations:
            raise self._expected("`station 1`", "a design lists stations, each with its steps below it")
        else:
            self._steps()
        if self._next is not None:
            meant = did_you_mean(words[0].text, KEYWORDS) if self._at == 1 else None
            raise self._expected("the end of the line", meant or 'a name with spaces goes in quotes: "Drill top"')

    def _header(self) -> None:
        if not self._accept("design"):
            raise self._expected(f"`{HEADER} {FORMAT}`")
        if not 1 <= (version := self._number("the format's version")) <= FORMAT:
            message = f"this design is in format {version}, and this Taktline reads formats up to {FORMAT}"
            raise InputError([Diagnostic(self._words[self._at - 1].span, message, "upgrade Taktline")])

    def _station(self) -> None:
        self.stations.append((Station(steps=()), []))
        if self._next and self._next.text.isdecimal() and self._number("a number") != len(self.stations):
            message = f"expected station {len(self.stations)} here: stations count from 1, in order"
            raise InputError([Diagnostic(self._words[1].span, message, "renumber it, or leave the number out")])
        station = self.stations[-1][0]
        while self._next is not None and not self._accept(":"):
            if self._accept("machines"):
                station = replace(station, machines=self._number("a number of machines"))
            elif self._accept("position"):
                station = replace(station, position=self._name("a position"))
            elif self._accept("resource"):
                station = replace(station, resource=self._name("a resource"))
            elif self._accept("buffer"):
                station = replace(station, buffer=self._number("a number of places"))
            elif not self._accept(","):
                meant = did_you_mean(self._next.text, ("machines", "position", "resource", "buffer"))
                expected = "`machines`, `position`, `resource` or `buffer`"
                raise self._expected(expected, meant or "steps go on the lines below")
        self.stations[-1] = (station, [])
        if self._next is not None:
            self._steps()

    def _steps(self) -> None:
        steps, worker = self.stations[-1][1], 1
        is_numbered = any(word.text.isdecimal() for word in self._words[self._at + 1 : self._at + 2])
        if is_numbered and self._accept("worker"):  # alone, the word is an operation's name
            worker = self._worker()
            if self._next is None and self._words[-2].text.lower() == "side":
                return
            if not self._accept("does"):
                raise self._expected("`does` and this worker's steps, or `side`")
        if self._accept("block"):
            block = self._name("a block")
            steps.append(Step(self._operations() if self._accept("does") else (), block, None, worker))
        elif self._accept("equipment"):
            equipment = self._name("a kind of equipment")
            if not self._accept("does"):
                raise self._expected("`does` and the operations of this unit")
            steps.append(Step(self._operations(), None, equipment, worker))
        else:
            steps += [Step((operation,), worker=worker) for operation in self._operations()]

    def _worker(self) -> int:
        (station, steps), place = self.stations[-1], self._words[self._at].span
        if not (worker := self._number("a worker's number")):
            raise InputError([Diagnostic(place, "workers count from 1")])
        if self._accept("side"):
            sides = (*station.sides[: worker - 1], self._name("a side"), *station.sides[worker:])
            if worker > len(sides):
                raise InputError([Diagnostic(place, f"the side of worker {len(sides)} must be given first")])
            if sides[: len(station.sides)] != station.sides:
                raise InputError([Diagnostic(place, f"worker {worker} has another side in this station already")])
            self.stations[-1] = replace(station, sides=sides), steps
        return worker

    def _operations(self) -> tuple[str, ...]:
        names = [self._name("an operation")]
        while self._accept(",") and self._next is not None:
            names.append(self._name("an operation"))
        return tuple(names)

    @property
    def _next(self) -> _Word | None:
        return self._words[self._at] if self._at < len(self._words) else None

    def _accept(self, keyword: str) -> bool:
        found = self._next is not None and self._next.text.lower() == keyword
        self._at += found
        return found

    def _name(self, what: str) -> str:
        if (word := self._next) is None or not word.is_name:
            raise self._expected(f"the name of {what}", "close the quotes" if word and word.text == '"' else None)
        self._at += 1
        self.places.setdefault((len(self.stations), name := unquote(word.text)), word.span)
        return name

    def _number(self, what: str) -> int:
        if (word := self._next) is None or not word.text.isdecimal() or len(word.text) > len(str(MAX_COUNT)):
            raise self._expected(what)
        self._at += 1
        return int(word.text)

    def _expected(self, what: str, hint: str | None = None) -> InputError:
        word = self._next or self._words[-1]
        place = f", not `{word.text[:60]}`" if self._next else f" after `{word.text[:60]}`"
        return InputError([Diagnostic(word.span, f"expected {what}{place}", hint)])
