"""What a backend is: a set of methods, each of which posts designs and bounds on a board."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from taktline_backends.board import Board
from taktline_compiler.line import Line
from taktline_compiler.problem import Problem
from taktline_dsl.source import Origin


class Settings(NamedTuple):
    threads: int = 1
    seed: int = 0
    memory_bytes: int = 2 << 30
    """For the whole process."""
    presolve: bool = True
    warm_start: bool = True
    solver: str | None = None
    """The MIP solver of the cvxpy backend."""
    options: Mapping[str, float] = {}
    """The method's own options, with its defaults filled in."""


class Refusal(NamedTuple):
    """Why a method does not apply to a line, and the statement in its way, if there is one."""

    reason: str
    origin: Origin | None = None


class Option(NamedTuple):
    name: str
    default: float
    help: str
    least: float = 0


class Method(NamedTuple):
    name: str
    summary: str
    exact: bool
    """Whether, given time, it proves every goal of every line that it accepts."""
    solve: Callable[[Problem, Board, Settings], None]
    """Posts on the board, and returns soon after `board.over`."""
    refusal: Callable[[Line], Refusal | None] = lambda line: None
    options: tuple[Option, ...] = ()

    @property
    def defaults(self) -> dict[str, float]:
        return {option.name: option.default for option in self.options}


class Backend(NamedTuple):
    """The first method is the default. Listing backends must be cheap: import solvers inside `solve`."""

    name: str
    methods: tuple[Method, ...]
