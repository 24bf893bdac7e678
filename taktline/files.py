"""Writes files so that a reader sees the old content or the new, never a part."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from contextlib import suppress

from taktline_dsl.diagnostics import InputError, file_error

FilePath = str | os.PathLike[str]
_ACCESS_DENIED, _SHARING_VIOLATION = 5, 32
"""Windows' error numbers."""


def write_atomically(path: FilePath, data: str | bytes) -> None:
    """Text is written as UTF-8. Keeps the file's permissions and follows a link. Raises `InputError`."""
    content = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # renaming would replace the pipe or device itself
            with open(path, "wb") as stream:
                stream.write(content)
        else:
            _replace(os.path.realpath(path), content)
    except OSError as error:
        raise _unwritable(path, error) from None


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Find the usual mistakes before a long run instead of after it."""
    taken = {_identity(path) for path in inputs if path}
    for path in (path for path in outputs if path is not None):
        check_writable(path)
        if _identity(path) in taken:
            raise file_error(path, "this file is already an input or an output of the command", "choose another name")
        taken.add(_identity(path))


def check_writable(path: str) -> None:
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path or os.curdir):
        raise file_error(path, "cannot write the file: it is a folder")
    if not os.path.exists(path) and not os.path.isdir(folder):
        raise file_error(path, f"cannot write the file: there is no folder {os.path.dirname(path)}")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise file_error(path, "cannot write the file: permission denied")
    if os.path.isfile(path):
        try:
            os.rename(path, path)  # changes nothing, but Windows refuses it if it would refuse to replace the file
        except OSError as error:
            raise _unwritable(path, error) from None


def suffix_of(path: FilePath) -> str:
    return os.path.splitext(path)[1].lower()


def _identity(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _unwritable(path: FilePath, error: OSError) -> InputError:
    name, code = os.fspath(path), getattr(error, "winerror", None)
    if code == _SHARING_VIOLATION or (code == _ACCESS_DENIED and os.access(path, os.W_OK)):
        hint = "close it there (in Excel, say), or choose another name"
        return file_error(name, "cannot write the file: it is open in another program", hint)
    return file_error(name, f"cannot write the file: {error.strerror}")


def _replace(target: str, content: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".taktline-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if os.name != "nt":  # there the mode only says read-only, and such a draft could not be removed
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
