"""The LALR parser for grammar.lark, cached between runs.

Lark's cache is a pickle, and loading a pickle runs code. So it is kept in a folder that only this user can
write, never in the shared temporary one. Without such a folder the parser is built afresh.
"""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from functools import cache, partial
from typing import Any

import lark
from lark.lexer import Lexer

from taktline_dsl import nodes
from taktline_dsl.syntax import Phrase


class FedByHand(Lexer):
    """Stands where Lark wants a lexer; feeding.py gives the parser its tokens."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *_: Any) -> Any:
        return iter(())


class NodeMaker:
    """nodes.py as a Lark transformer; a module itself cannot be pickled."""

    def __getattr__(self, rule: str) -> Any:
        # Lark also asks for terminals, which are in capitals, and for helpers of its own.
        if hasattr(nodes, rule) or not rule[0].islower() or rule == "start":
            return getattr(nodes, rule)
        return partial(Phrase, rule.replace("_", " "))


@cache
def lalr_parser() -> lark.Lark:
    with open(os.path.join(os.path.dirname(__file__), "grammar.lark"), encoding="utf-8") as source:
        grammar = source.read()
    folder = _private_folder()
    version = f"{zlib.crc32(grammar.encode()):08x}-{lark.__version__}-{sys.implementation.cache_tag}"
    path = folder and os.path.join(folder, f"parser-{version}.pickle")
    if path and _is_private(path):
        # A damaged pickle can raise anything.
        with suppress(Exception), open(path, "rb") as stream:
            return lark.Lark.load(stream)
    parser = lark.Lark(grammar, parser="lalr", lexer=FedByHand, transformer=NodeMaker())
    if path:
        _save(parser, path)
    return parser


def _save(parser: lark.Lark, path: str) -> None:
    """Under another name first, so that a second process never reads half a file."""
    draft = f"{path}.{os.urandom(6).hex()}"
    with suppress(OSError):
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
                parser.save(stream)
            os.replace(draft, path)
        except BaseException:
            os.unlink(draft)
            raise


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
