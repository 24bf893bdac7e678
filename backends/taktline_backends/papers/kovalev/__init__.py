"""Kovalev et al. (2017): the fewest stations, then the least cost of activating them for each part type."""

from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.protocol import Method, Option, Refusal
from taktline_backends.scope import only
from taktline_compiler.line import Line

SCOPE = only(
    "plain",
    simultaneous=True,
    features=["exclusions", "not_all_together", "parts", "size_per_station", "max_stations"],
    goals=[("stations",), ("stations", "activation")],
)


def _both_goals(line: Line) -> Refusal | None:
    reason = "it solves `minimize stations then activation`, not `minimize stations`"
    return SCOPE(line) or (Refusal(reason, line.stated_at.get("minimize")) if line.goals == ("stations",) else None)


_MODEL = deferred(f"{__name__}.model", "formulate")
_RUNS = Option("attempts", 1000, "independent runs", least=1)
_STARTS = Option("attempts", 50, "runs of each of the paper's heuristics, for a start")
_PROBE = Option("probe-seconds", 0, "time for each number of stations; 0 shares out the time limit")
_TWO_STAGE, _BISECT = (deferred(f"{__name__}.procedures", name) for name in ("two_stage", "bisect"))
TWO_STAGE = MipMethod("two-stage", "Min#, then MinAct, of Kovalev et al.", _MODEL, SCOPE, (_STARTS,), _TWO_STAGE)
BISECT = MipMethod(
    "bisect", "the dichotomic procedure of Kovalev et al. over MinAct", _MODEL, _both_goals, (_STARTS, _PROBE), _BISECT
)
HEURISTICS = tuple(
    Method(name, summary, False, deferred(f"{__name__}.fills", name.replace("-", "_")), SCOPE, (_RUNS,))
    for name, summary in (
        ("subset-sum", "Kovalev's GreedyNumber1: fill each station with the most size"),
        ("random-fill", "Kovalev's GreedyNumber2: fill each station at random"),
        ("knapsack", "Kovalev's GreedyCost: fill each station with the most activation cost"),
    )
)
