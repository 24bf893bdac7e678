"""Repeats the construction with other choices, and bisects the takt where that is a goal."""

from __future__ import annotations

from fractions import Fraction
from random import Random

from taktline_backends.board import Board
from taktline_backends.heuristics.construction import Constructor
from taktline_backends.heuristics.style import Style, draw_style
from taktline_backends.protocol import Settings
from taktline_compiler.design import Design
from taktline_compiler.measure import goal_value, goal_values
from taktline_compiler.passes.bounds import least_takt
from taktline_compiler.problem import Problem

_KINDS = """order together apart domain distance capacity family count reach
    types own-times setup visit mean mode crew charge allowance takt moves matching"""
HANDLES = frozenset(_KINDS.split())
_OPERATIONS_TO_PERSIST = 3000
"""A warm start with no design yet tries again until it has placed about this many operations."""
_OPERATIONS_TO_BISECT = 8000
"""Likewise for its bisection of the takt."""
_MOST_BISECTIONS = 40
_TAKT_PRECISION = 200


def warm_start(problem: Problem, board: Board, settings: Settings) -> None:
    """Offer a quick first design. The effort depends on the line alone, so a seed gives the same result."""
    if problem.contradiction or board.over or not problem.kinds <= HANDLES:
        return
    search = _MultiStart(problem, board, settings.seed, max(3, _OPERATIONS_TO_BISECT // max(1, problem.count)))
    usual = 3 if problem.count <= 300 and "takt" not in problem.line.goals else 1
    for attempt in range(max(usual + 1, min(20, _OPERATIONS_TO_PERSIST // max(1, problem.count)))):
        if board.over or (attempt >= usual and board.standing.design is not None):
            return
        search.attempt(attempt, trials=1 if attempt < usual else 3)


def construct(problem: Problem, board: Board, settings: Settings) -> None:
    """Every fourth attempt follows the priorities alone. With no design yet, it goes on up to ten times as long."""
    search, attempts = _MultiStart(problem, board, settings.seed, _MOST_BISECTIONS), int(settings.options["attempts"])
    for attempt in range(10 * attempts):
        if board.over or (attempt >= attempts and board.standing.design is not None):
            return
        search.attempt(attempt, trials=int(settings.options["trials"]) if attempt % 4 else 1)


class _MultiStart:
    def __init__(self, problem: Problem, board: Board, seed: int, bisections: int) -> None:
        self.bisections = min(bisections, _MOST_BISECTIONS)
        self.problem, self.board, self.rng = problem, board, Random(seed)
        self.constructor = Constructor(problem, self.rng, lambda: board.over)
        self.least_takt = least_takt(problem) if "takt" in problem.line.goals else 0

    def attempt(self, attempt: int, trials: int) -> None:
        style = draw_style(self.problem, self.rng, attempt, struggling=self.board.standing.design is None)
        design = self._offered(style, self.problem.takt, trials)
        if "takt" in self.problem.line.goals and (design or self.board.standing.design):
            self._bisect_takt(style, trials)

    def _offered(self, style: Style, takt: Fraction | None, trials: int) -> Design | None:
        line, design = self.problem.line, self.constructor.construct(style, takt, trials)
        if design is None or any(goal_value(line, design, goal) > cap for goal, cap in line.caps.items()):
            return None
        self.board.offer(design)
        return design

    def _bisect_takt(self, style: Style, trials: int) -> None:
        """Look below the best takt for designs that lose nothing on the goals before it."""
        problem, board = self.problem, self.board
        index, most = problem.line.goals.index("takt"), problem.machines_per_station
        grain = Fraction(1, most * max(1, most - 1) * _fineness(problem))
        low = Fraction(max(self.least_takt, board.standing.bounds[index])) // grain * grain
        high = Fraction(board.standing.values[index]) - grain
        if problem.takt is not None:
            high = min(high, problem.takt)
        # A first design is loose, so the first attempt climbs from the bound; later ones try to beat the best.
        takt, reach = high if style.noise else min(high, low + low / 32 // grain * grain), Fraction(1, 16)
        for _ in range(self.bisections):
            if low > high or board.over:
                return
            design = self._offered(style, takt, trials)
            values = design and goal_values(problem.line, design)
            if values and values[:index] <= board.standing.values[:index]:
                high = values[index] - grain
            else:
                low, reach = takt + max(grain, takt / _TAKT_PRECISION // grain * grain), 4 * reach
            takt = low + min(high - low, reach * (low + grain)) / 2 // grain * grain


def _fineness(problem: Problem) -> int:
    """About how many values of the takt a tick holds, with one machine a station."""
    return max((gauge.scale * mode.speed).numerator for gauge in problem.gauges for mode in problem.modes)
