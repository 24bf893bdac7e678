"""The LALR parser for grammar.lark, cached between runs.

Lark's cache is a pickle, and loading a pickle runs code. So it is kept in a folder that only this user can
write, never in the shared temporary one. Without such a folder the parser is built afresh.
"""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from functools import cache
from typing import Any

import lark
from lark.lexer import Lexer

from taktline_dsl import nodes


class FedByHand(Lexer):
    """Stands where Lark wants a lexer; feeding.py gives the parser its tokens."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *_: Any) -> Any:
        return iter(())


@cache
def lalr_parser() -> lark.Lark:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as stream:
        grammar = stream.read()

    def build(cache_file: str | bool) -> lark.Lark:
        return lark.Lark(grammar, parser="lalr", lexer=FedByHand, transformer=nodes, cache=cache_file)

    folder = _private_folder()
    if folder is None:
        return build(False)
    version = f"{zlib.crc32(grammar.encode()):08x}-{lark.__version__}-{sys.implementation.cache_tag}"
    path = os.path.join(folder, f"parser-{version}.pickle")
    if os.path.exists(path):
        return build(_is_private(path) and path)
    # Lark writes in place; under another name first, a second process never reads half a file.
    unfinished = f"{path}.{os.getpid()}"
    parser = build(unfinished)
    with suppress(OSError):
        os.chmod(unfinished, 0o600)
        os.replace(unfinished, path)
    return parser


def _private_folder() -> str | None:
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    folder = os.path.join(home, "taktline")
    if not os.path.isabs(folder):
        return None
    with suppress(OSError):
        os.makedirs(folder, mode=0o700, exist_ok=True)
    return folder if _is_private(folder) else None


def _is_private(path: str) -> bool:
    try:
        status = os.stat(path)
    except OSError:
        return False
    return sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o022)
