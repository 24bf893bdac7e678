from shutil import rmtree
from tempfile import mkdtemp

import pytest

from lsp.editor import Editor


@pytest.fixture(scope="session")
def running_editor(tmp_path_factory):
    editor = Editor(tmp_path_factory.mktemp("workspace"))
    yield editor
    assert editor.quit() == (0, "")
    assert editor.client.faults == []


@pytest.fixture
def editor(running_editor):
    """One server for all tests. Each has a folder of its own, whose name needs escapes in a URI."""
    editor = running_editor
    editor.folder = editor.root / mkdtemp(prefix="Linie für #1 ", dir=editor.root)
    yield editor
    for uri in list(editor.texts):
        editor.close(uri)
    rmtree(editor.folder, ignore_errors=True)
