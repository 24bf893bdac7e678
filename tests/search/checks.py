"""Compares the native search, and each of its engines alone, with the exhaustive solver."""

from support import exhaustive
from support.solving import solve_with
from taktline_backends.search import _kernel as kernel
from taktline_backends.search.prices import unit
from taktline_backends.search.translation import design_from, untimed_model, with_takt
from taktline_compiler.lowering import lower
from taktline_compiler.measure import goal_values
from taktline_compiler.presolve import presolve
from taktline_compiler.verifier import violations

SETTINGS = [
    {"backend": "auto"},
    {"backend": "search", "warm_start": False, "presolve": False},
    {"backend": "search", "threads": 2, "options": {"general": 1}},
]


def check_search(line):
    best = exhaustive.optimum(line)
    for settings in SETTINGS:
        standing = solve_with(line, **settings)
        assert (standing.status, standing.values) == (("optimal", best) if best else ("infeasible", ())), settings


def check_engines(line, optimum=exhaustive.optimum):
    """With the cutoff just above the optimum, a bound that is too strong has no other design to hide behind."""
    best, (goal,) = optimum(line), line.goals
    for problem in (lower(line), presolve(lower(line))):
        if problem.contradiction:
            assert best is None
            continue
        model = with_takt(untimed_model(problem, {goal: 1}), problem, problem.takt)
        price = best[0] // unit(problem, goal) if best else kernel.UNLIMITED
        for strategy in kernel.strategies_for(model):
            # A wide first pass brings in the dearer bounds, which a tiny line would otherwise never need.
            tight = min(price + 1, kernel.UNLIMITED)
            for cutoff, first_width in {(tight, 1), (tight, 4096), (kernel.UNLIMITED, 1)}:
                found = []
                engine = kernel.make_engine(model, strategy, 0, False)
                for width in (first_width, 4096, 1 << 20):
                    control = kernel.Control(60, found.append)
                    control.lower_cutoff(cutoff)
                    outcome = engine.run(width, 1 << 30, control)
                    cutoff = control.cutoff
                    assert min(outcome.bound, cutoff) <= price, (strategy, width)
                    if outcome.bound >= cutoff:
                        break
                assert outcome.bound >= cutoff == price, strategy
                for design in (design_from(problem, problem.takt, steps) for steps in found):
                    assert not violations(line, design)
                assert not found or goal_values(line, design) == best
