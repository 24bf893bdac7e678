"""The files that the editor has open, the files around them, and the front end's survey of each."""

from __future__ import annotations

import os
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lsprotocol.types import Location
from pygls.uris import to_fs_path

from taktline.lsp.text import Text
from taktline_compiler.frontend.sources import identity, used_path
from taktline_compiler.frontend.survey import Survey
from taktline_dsl.diagnostics import InputError
from taktline_dsl.names import unquote
from taktline_dsl.passages import passages
from taktline_dsl.source import Span
from taktline_dsl.text import read_text

MOST_FOLDERS = 2_000
"""Searched under each folder of the workspace, which may be a whole drive."""
QUICK_SECONDS = 0.1


@dataclass
class Document:
    uri: str
    path: str
    key: str
    """The path's `identity`."""
    text: Text
    version: int


class _Surveyed(NamedTuple):
    survey: Survey
    stamps: dict[str, object]
    seconds: float


class Project:
    def __init__(self) -> None:
        self.encoding = "utf-16"
        self.folders: list[str] = []
        self.documents: dict[str, Document] = {}
        self._surveyed: dict[str, _Surveyed] = {}
        self._on_disk: list[str] | None = None
        self._uses: dict[str, tuple[object, list[str]]] = {}

    def put(self, uri: str, text: str, version: int) -> Document:
        path = to_fs_path(uri) or uri
        self.documents[uri] = Document(uri, path, identity(path), Text(text, self.encoding), version)
        return self.documents[uri]

    def look_again(self) -> None:
        """Files may have come or gone. An edit to a known file is noticed without this."""
        self._on_disk = None
        self._surveyed = {path: each for path, each in self._surveyed.items() if not each.survey.errors}

    def close(self, uri: str) -> None:
        self.documents.pop(uri, None)
        paths = {document.path for document in self.documents.values()}
        self._surveyed = {path: each for path, each in self._surveyed.items() if path in paths}
        self.look_again()

    def unsaved(self) -> dict[str, str]:
        return {document.key: document.text.plain for document in self.documents.values()}

    def opened(self, file: str) -> Document | None:
        key = identity(file)
        return next((document for document in self.documents.values() if document.key == key), None)

    def uri(self, file: str) -> str:
        document = self.opened(file)
        return document.uri if document else Path(os.path.abspath(file)).as_uri()

    def text(self, survey: Survey, file: str) -> Text:
        document = self.opened(file)
        return document.text if document else Text(survey.texts.get(file, ""), self.encoding)

    def location(self, survey: Survey, span: Span) -> Location:
        return Location(self.uri(span.file), self.text(survey, span.file).range(span))

    def seconds_for(self, document: Document) -> float:
        """What its last survey took."""
        return self._surveyed[document.path].seconds if document.path in self._surveyed else 0

    def survey(self, path: str, may_be_stale: bool = False) -> Survey:
        known = self._surveyed.get(path)
        if known and may_be_stale and known.seconds > QUICK_SECONDS:
            return known.survey
        if known is None or any(self._stamp(file) != stamp for file, stamp in known.stamps.items()):
            started = time.monotonic()
            survey = Survey(path, self.unsaved())
            stamps = {file: self._stamp(file) for file in (path, *survey.texts)}
            known = self._surveyed[path] = _Surveyed(survey, stamps, time.monotonic() - started)
        return known.survey

    def view(self, document: Document, may_be_stale: bool = False) -> Survey:
        """The file's own survey. If it is no line by itself, that of a line which uses it."""
        own = self.survey(document.path, may_be_stale)
        if own.line:
            return own
        users = (self.survey(path, may_be_stale) for path in self._users(document.path, outermost=True))
        return next((each for each in users if document.key in map(identity, each.texts)), own)

    def lines_with(self, files: Iterable[str]) -> list[Survey]:
        """Each of these files and each that uses one, unless it has errors alone and is a part of another."""
        self.look_again()
        paths = {identity(path): path for file in files for path in (file, *self._users(file))}
        surveys = [self.survey(document.path if (document := self.opened(path)) else path) for path in paths.values()]
        parts = {identity(file) for each in surveys if not each.errors for file in each.texts}
        return [each for each in surveys if not each.errors or identity(each.file) not in parts]

    def _users(self, file: str, outermost: bool = False) -> list[str]:
        """The files that use it, directly or not."""
        used_by = defaultdict(list)
        for key, path in self._files().items():
            for used in self._used_by_file(path):
                used_by[used].append((key, path))
        keys, found = [identity(file)], []
        for used in keys:
            for key, path in used_by[used]:
                if key not in keys:
                    keys.append(key)
                    found.append((key, path))
        return [path for key, path in found if not (outermost and used_by[key])]

    def _files(self) -> dict[str, str]:
        if self._on_disk is None:
            beside = {os.path.dirname(each.path) for each in self.documents.values() if os.path.isabs(each.path)}
            self._on_disk = [file for folder in self.folders for file in _line_files(folder, MOST_FOLDERS)]
            self._on_disk += [file for folder in sorted(beside) for file in _line_files(folder, 1)]
        opened = {document.key: document.path for document in self.documents.values()}
        return {identity(path): path for path in self._on_disk} | opened

    def _used_by_file(self, path: str) -> list[str]:
        stamp = self._stamp(path)
        if path not in self._uses or self._uses[path][0] != stamp:
            text = ""
            with suppress(InputError):
                text = stamp.plain if isinstance(stamp, Text) else read_text(path)
            statements = (each.words(3) for each in passages(text, path) if each.text[:3].lower() == "use")
            names = [unquote(words[1]) for words in statements if len(words) == 2 and words[1].startswith('"')]
            self._uses[path] = stamp, [identity(used_path(path, name)) for name in names if name.isprintable()]
        return self._uses[path][1]

    def _stamp(self, file: str) -> object:
        """Differs once the file has changed."""
        if document := self.opened(file):
            return document.text
        with suppress(OSError):
            status = os.stat(file)
            return status.st_mtime_ns, status.st_size
        return None


def _line_files(top: str, most_folders: int) -> Iterator[str]:
    for folder, inner, names in islice(os.walk(top), most_folders):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        paths = (os.path.join(folder, name) for name in sorted(names) if name.lower().endswith(".line"))
        yield from filter(os.path.isfile, paths)
