"""Among designs that are equally good, the sensible one.

Every goal keeps its value, so a run's status and bounds hold for the polished design too. Work is counted and never
timed, so the same design always gives the same result.
"""

from __future__ import annotations

from taktline.polish.draft import Draft
from taktline.polish.keeping import keep_as_it_was, tidy
from taktline.polish.shifting import Shifter
from taktline_compiler.design import Design
from taktline_compiler.problem import Problem


def polished(problem: Problem, design: Design, earlier: Design | None) -> Design:
    """A valid design as near to the earlier one as is easily done; with none, with even loads in the file's order."""
    draft = Draft(problem, design)
    if earlier is None:
        draft.adopt([Shifter(draft).evened()])
        tidy(draft, range(len(design)))
    else:
        if {"moves", "reassignments"}.isdisjoint(problem.line.goals):  # or the method has seen to it
            draft.adopt([Shifter(draft).sent_home(draft.counterparts(len(earlier)))])
        keep_as_it_was(draft, earlier)
    return tuple(draft.stations)
