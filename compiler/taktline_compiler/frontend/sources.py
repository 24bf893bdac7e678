"""Reads a file and all that it uses, each once, into one list of statements."""

from __future__ import annotations

import os
from collections.abc import Mapping

import taktline_stdlib
from taktline_dsl import limits
from taktline_dsl.diagnostics import Diagnostic, Fix, InputError, Report
from taktline_dsl.names import quoted
from taktline_dsl.parser import parse
from taktline_dsl.passages import Passage
from taktline_dsl.source import Span
from taktline_dsl.suggestions import closest, correction, listed
from taktline_dsl.syntax import Atom, Phrase, Tree, Use
from taktline_dsl.text import check_size, decoded, normalised, read_bytes

LIBRARY = os.path.dirname(taktline_stdlib.__file__)


def libraries() -> dict[str, str]:
    """From `std.NAME` to its file."""
    files = sorted(name for name in os.listdir(LIBRARY) if name.endswith(".line"))
    return {f"std.{name.removesuffix('.line')}": os.path.join(LIBRARY, name) for name in files}


def identity(file: str) -> str:
    """The same for every path to one file."""
    return os.path.normcase(os.path.realpath(file))


def used_path(holder: str, name: str) -> str:
    """Where `use "NAME"` in the file `holder` leads."""
    return os.path.join(os.path.dirname(holder), name.replace("\\", "/"))


class Sources:
    def __init__(self, report: Report, unsaved: Mapping[str, str] | None = None) -> None:
        """`unsaved` holds texts that stand for what is on disk, by `identity`."""
        self.texts: dict[str, str] = {}
        self.uses: list[tuple[Span, str]] = []
        """The target of each `use`, and the file that it names."""
        self._report, self._unsaved = report, unsaved or {}
        self._tree = Tree([], set())
        self._seen: set[str] = set()
        self._size = 0
        self._is_whole = True

    def read(self, file: str, text: str | None) -> Tree:
        if text is None:
            text = self._text_of(file)
        else:
            check_size(len(text), file)
        self._add(file, normalised(text), 0)
        if not self._is_whole:
            # Every name that the missing file declares would be reported as unknown.
            self._report.raise_if_failed()
        return self._tree

    def _text_of(self, file: str) -> str:
        if self._unsaved and (text := self._unsaved.get(identity(file))) is not None:
            check_size(len(text), file)
            self._size += len(text)
            return normalised(text)
        data = read_bytes(file)
        read = decoded(data, file)
        if warning := read.stray_warning(file):
            self._report.warn("encoding", warning)
        if read.code_page:
            message = f"the file is not UTF-8; it was read as {read.code_page}"
            hint = "if names look wrong, save it as UTF-8"
            self._report.warn("encoding", Diagnostic(Span(file, 1, 1, 1, 1), message, hint))
        self._size += len(data)
        return read.text

    def _add(self, file: str, text: str, depth: int) -> None:
        self._seen.add(identity(file))
        self.texts[file] = text
        tree = parse(text, file, self._report)
        self._tree.unread_names.update(tree.unread_names)
        for statement in tree.statements:
            node = statement.node
            if isinstance(node, Use):
                self._use(node.target, statement.passage, depth + 1)
            elif not (depth and isinstance(node, Phrase) and node.kind == "line"):
                self._tree.statements.append(statement)
        if len(self._tree.statements) > limits.MAX_STATEMENTS:
            span = self._tree.statements[-1].passage.span()
            raise self._report.fatal(Diagnostic(span, limits.too_many("statements", limits.MAX_STATEMENTS)))

    def _use(self, target: Atom, passage: Passage, depth: int) -> None:
        span = target.span(passage)
        file = self._file(target.text, span) if target.quoted else self._library(target.text, span)
        if file is None:
            return None
        self.uses.append((span, file))
        if identity(file) in self._seen:
            return None
        if depth > limits.MAX_NESTING:
            raise self._report.fatal(Diagnostic(span, f"`use` is nested deeper than the limit of {limits.MAX_NESTING}"))
        if len(self._seen) >= limits.MAX_FILES:
            raise self._report.fatal(Diagnostic(span, limits.too_many("files", limits.MAX_FILES)))
        try:
            text = self._text_of(file)
        except InputError as error:
            fault = error.diagnostics[0]
            return self._missing(span, f"cannot use {file}: {fault.message}", fault.hint)
        if self._size > limits.MAX_FILE_BYTES:
            message = f"the files together are larger than the limit of {limits.MAX_FILE_BYTES >> 20} MB"
            raise self._report.fatal(Diagnostic(span, message))
        return self._add(file, text, depth)

    def _library(self, name: str, span: Span) -> str | None:
        known = libraries()
        if name.lower() not in known:
            meant = closest(name, known) or closest(f"std.{name}", known)
            hint = correction(name, meant) if meant else f"there are {listed(list(known))}"
            if name.endswith(".line"):
                hint = Fix.of(f'the name of a file needs quotes: use "{name}"', name, quoted(name))
            self._missing(span, f"there is no standard library `{name}`", hint)
        return known.get(name.lower())

    def _file(self, name: str, span: Span) -> str | None:
        file = used_path(span.file, name)
        if os.path.isfile(file) or ("\0" not in file and identity(file) in self._unsaved):
            return file
        folder = os.path.dirname(file) or "."
        can_list = os.path.isdir(folder) and os.access(folder, os.R_OK)
        meant = closest(os.path.basename(file), sorted(os.listdir(folder)) if can_list else ())
        hint = "the path is relative to the file that holds the `use`"
        if meant:
            hint = Fix.of(f'did you mean "{meant}"?', name, quoted(name.removesuffix(os.path.basename(file)) + meant))
        self._missing(span, f"there is no file {file}", hint)
        return None

    def _missing(self, span: Span, message: str, hint: str | None) -> None:
        self._is_whole = False
        self._report.error(Diagnostic(span, message, hint))
