"""Lets a backend list a method without importing its code."""

from __future__ import annotations

from collections.abc import Callable, Collection
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from taktline_backends.protocol import FIRST_RELEASE

if TYPE_CHECKING:
    from taktline_backends.board import Board
    from taktline_backends.mip.job import Engine
    from taktline_backends.protocol import Option, Refusal, Settings
    from taktline_compiler.formulations import Formulate
    from taktline_compiler.line import Line
    from taktline_compiler.problem import Problem


def deferred(module: str, function: str) -> Callable[..., Any]:
    """A function that imports its module when it is first called."""
    return lambda *arguments, **named: getattr(import_module(module), function)(*arguments, **named)


FROM_A_START = deferred("taktline_backends.mip.procedures", "solve")


class MipMethod(NamedTuple):
    """A method that each MIP backend offers with its own engine."""

    name: str
    summary: str
    formulate: Formulate
    scope: Callable[[Line], Refusal | None]
    options: tuple[Option, ...] = ()
    procedure: Callable[[Formulate, Problem, Board, Settings, Engine], None] = FROM_A_START
    handles: Collection[str] = FIRST_RELEASE
