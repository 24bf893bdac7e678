"""An editor for the tests: pygls's client, talking to `taktline lsp` over its standard input and output."""

import asyncio
import re
import sys
from pathlib import Path

from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient
from pygls.uris import to_fs_path

CURSOR = "‸"
PATIENCE_SECONDS = 60


class Client(LanguageClient):
    def __init__(self):
        super().__init__("tests", "1")
        self.published, self.faults = [], []

    def report_server_error(self, error, source):
        self.faults.append(error)


def offset(text, position):
    """By the protocol's rules, in UTF-16, and with no help from the server's code."""
    start = [0, *(end.end() for end in re.finditer("\r\n|\r|\n", text))][position.line]
    return start + len(text[start:].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le"))


def position_of(before):
    rows = re.split("\r\n|\r|\n", before)
    return lsp.Position(len(rows) - 1, len(rows[-1].encode("utf-16-le")) // 2)


class Editor:
    def __init__(self, root):
        self.root = self.folder = root
        self.texts, self.version = {}, 0
        self.loop, self.client = asyncio.new_event_loop(), Client()

        @self.client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def note(params):
            self.client.published.append(params)

        @self.client.feature(lsp.WINDOW_SHOW_MESSAGE)
        def note_fault(params):
            self.client.faults.append(params.message)

        self.wait(self.client.start_io(sys.executable, "-m", "taktline", "lsp"))
        start = lsp.InitializeParams(lsp.ClientCapabilities(), root_uri=root.as_uri())
        self.wait(self.client.initialize_async(start))
        self.client.initialized(lsp.InitializedParams())

    def wait(self, coroutine):
        return self.loop.run_until_complete(asyncio.wait_for(coroutine, PATIENCE_SECONDS))

    def quit(self):
        """The server's exit status, and what it wrote to standard error."""
        self.wait(self.client.shutdown_async(None))
        self.client.exit(None)
        errors = self.wait(self.client._server.stderr.read())
        self.wait(self.client.stop())
        self.loop.close()
        return self.client._server.returncode, errors.decode()

    def uri(self, name):
        return name if ":" in name else (self.folder / name).as_uri()

    def name(self, uri):
        return Path(to_fs_path(uri)).name

    def save(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(text.encode())
        event = lsp.FileEvent(self.uri(name), lsp.FileChangeType.Changed)
        self.client.workspace_did_change_watched_files(lsp.DidChangeWatchedFilesParams([event]))

    def type(self, marked, name="main.line"):
        """Opens or changes a file, without saving it. The cursor goes where the text has its mark."""
        uri, text = self.uri(name), marked.replace(CURSOR, "")
        self.version += 1
        if uri in self.texts:
            changes = [lsp.TextDocumentContentChangeWholeDocument(text)]
            named = lsp.VersionedTextDocumentIdentifier(self.version, uri)
            self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(named, changes))
        else:
            item = lsp.TextDocumentItem(uri, "taktline", self.version, text)
            self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
        self.texts[uri] = text
        self.document, self.cursor = lsp.TextDocumentIdentifier(uri), position_of(marked.partition(CURSOR)[0])
        return self

    def close(self, uri):
        del self.texts[uri]
        self.client.text_document_did_close(lsp.DidCloseTextDocumentParams(lsp.TextDocumentIdentifier(uri)))

    def ask(self, request, params, **more):
        method = getattr(self.client, f"text_document_{request}_async")
        return self.wait(method(params(text_document=self.document, **more)))

    def ask_here(self, request, params, **more):
        return self.ask(request, params, position=self.cursor, **more)

    def diagnostics(self, name=None):
        """The next that are published for the file; by default for the text that was just typed."""
        uri, published = self.uri(name) if name else self.document.uri, self.client.published

        async def arrival():
            while not (found := [p for p in published if p.uri == uri and (name or p.version == self.version)]):
                await asyncio.sleep(0.01)
            published[:] = [each for each in published if each.uri != uri]
            return list(found[-1].diagnostics)

        return self.wait(arrival())

    def text(self, uri):
        return self.texts[uri] if uri in self.texts else Path(to_fs_path(uri)).read_bytes().decode()

    def covered(self, place, uri=None):
        text = self.text(uri or self.document.uri)
        return text[offset(text, place.start) : offset(text, place.end)]

    def places(self, locations):
        return [(self.name(at.uri), at.range.start.line + 1, self.covered(at.range, at.uri)) for at in locations]

    def edited(self, edits, uri=None):
        text = self.text(uri or self.document.uri)
        for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
            text = text[: offset(text, edit.range.start)] + edit.new_text + text[offset(text, edit.range.end) :]
        return text
