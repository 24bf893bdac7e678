"""Connects the protocol's messages to the features."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from taktline import __version__
from taktline.lsp import navigation, rename
from taktline.lsp.completion import completions
from taktline.lsp.diagnostics import diagnostics, quick_fixes
from taktline.lsp.hover import hover
from taktline.lsp.outline import outline
from taktline.lsp.project import Document, Project
from taktline.lsp.ranges import Ranges
from taktline_dsl.diagnostics import InputError
from taktline_dsl.formatter import format_text

PAUSE_SECONDS = 0.15
LONGEST_PAUSE_SECONDS = 2


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts are sent: pygls applies partial changes by Python's idea of a line end, which is not the editor's.
        super().__init__("taktline", __version__, lsp.TextDocumentSyncKind.Full)
        self.project, self.ranges = Project(), Ranges()
        self.was_shut_down = False
        self._due: asyncio.TimerHandle | None = None
        self._published: dict[str, tuple[int, list[lsp.Diagnostic]]] = {}

    def document(self, named: lsp.TextDocumentIdentifier) -> Document:
        if named.uri not in self.project.documents:
            raise JsonRpcException(f"{named.uri} is not open", lsp.ErrorCodes.InvalidParams)
        return self.project.documents[named.uri]

    def check_after(self, seconds: float) -> None:
        """All open files, since one may use another. Each call puts the check off again."""
        if self._due:
            self._due.cancel()
        self._due = asyncio.get_running_loop().call_later(seconds, self._check)

    def _check(self) -> None:
        documents = self.project.documents
        for uri in self._published.keys() - documents.keys():
            del self._published[uri]
            self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))
        for uri, document in documents.items():
            found = diagnostics(self.project, document)
            if self._published.get(uri) != (document.version, found):
                self._published[uri] = document.version, found
                self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, document.version))


server = Server()
project = server.project


def serve(requests: BinaryIO, answers: BinaryIO) -> bool:
    """Whether the editor asked for the end, as it should."""
    log = logging.StreamHandler()
    log.setLevel(logging.ERROR)
    # A refusal is an answer, and no fault of the server's.
    log.addFilter(lambda record: not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException)))
    logging.getLogger().addHandler(log)
    server.start_io(requests, answers)
    return server.was_shut_down


@server.feature(lsp.INITIALIZED)
@server.feature(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def _workspace_changed(_: lsp.InitializedParams | lsp.DidChangeWorkspaceFoldersParams) -> None:
    workspace = server.workspace
    uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
    project.folders = [path for uri in uris if (path := to_fs_path(uri))]
    project.encoding = workspace.position_encoding or project.encoding
    project.look_again()


@server.feature(lsp.SHUTDOWN)
def _shut_down(_: None) -> None:
    server.was_shut_down = True


@server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)
def _opened(params: lsp.DidOpenTextDocumentParams) -> None:
    project.put(params.text_document.uri, params.text_document.text, params.text_document.version)
    project.look_again()
    server.check_after(0)


@server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
def _changed(params: lsp.DidChangeTextDocumentParams) -> None:
    for change in params.content_changes:
        document = project.put(params.text_document.uri, change.text, params.text_document.version)
        # A file that takes long to check waits for a longer pause in the typing.
        server.check_after(min(PAUSE_SECONDS + project.seconds_for(document), LONGEST_PAUSE_SECONDS))


@server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: lsp.DidCloseTextDocumentParams) -> None:
    project.close(params.text_document.uri)
    server.check_after(0)


@server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)
@server.feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _disk_changed(_: lsp.DidSaveTextDocumentParams | lsp.DidChangeWatchedFilesParams) -> None:
    project.look_again()
    server.check_after(0)


@server.feature(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([lsp.CodeActionKind.QuickFix]))
def _quick_fixes(params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    # Editors ask at every move of the cursor, which must not cost a survey.
    document = server.document(params.text_document)
    return quick_fixes(project, document, params.range) if params.context.diagnostics else []


@server.feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=[".", "(", '"', "/"]))
def _completions(params: lsp.CompletionParams) -> list[lsp.CompletionItem]:
    return completions(project, server.document(params.text_document), params.position)


@server.feature(lsp.TEXT_DOCUMENT_HOVER)
async def _hover(params: lsp.HoverParams) -> lsp.Hover | None:
    return await hover(project, server.ranges, server.document(params.text_document), params.position)


@server.feature(lsp.TEXT_DOCUMENT_DEFINITION)
def _definition(params: lsp.DefinitionParams) -> list[lsp.Location]:
    return navigation.definition(project, server.document(params.text_document), params.position)


@server.feature(lsp.TEXT_DOCUMENT_REFERENCES)
def _references(params: lsp.ReferenceParams) -> list[lsp.Location]:
    document = server.document(params.text_document)
    return navigation.references(project, document, params.position, params.context.include_declaration)


@contextmanager
def _refusals_answered() -> Iterator[None]:
    try:
        yield
    except rename.RefusedError as refusal:
        raise JsonRpcException(str(refusal), lsp.LSPErrorCodes.RequestFailed) from None


@server.feature(lsp.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(params: lsp.PrepareRenameParams) -> lsp.PrepareRenamePlaceholder:
    with _refusals_answered():
        return rename.prepare(project, server.document(params.text_document), params.position)


@server.feature(lsp.TEXT_DOCUMENT_RENAME)
def _rename(params: lsp.RenameParams) -> lsp.WorkspaceEdit:
    with _refusals_answered():
        return rename.rename(project, server.document(params.text_document), params.position, params.new_name)


@server.feature(lsp.TEXT_DOCUMENT_FORMATTING)
def _format(params: lsp.DocumentFormattingParams) -> list[lsp.TextEdit]:
    """A file with a syntax error is left alone. Line ends are the editor's business."""
    text = server.document(params.text_document).text
    try:
        formatted = format_text(text.raw).replace("\n", text.line_end)
    except InputError:
        return []
    return [] if formatted == text.raw else [lsp.TextEdit(text.whole(), formatted)]


@server.feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _outline(params: lsp.DocumentSymbolParams) -> list[lsp.DocumentSymbol]:
    return outline(server.document(params.text_document).text)
