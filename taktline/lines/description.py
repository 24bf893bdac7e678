"""What kind of line it is, in one phrase."""

from __future__ import annotations

from collections.abc import Sized

from taktline.lines.units import stated_takt
from taktline.reports.wording import Wording
from taktline.reports.words import counted
from taktline_compiler.line import Line


def description(line: Line) -> str:
    tools = ("block", "blocks") if line.tooling == "blocks" else ("kind of equipment", "kinds of equipment")
    counts: list[tuple[Sized, tuple[str, ...]]] = [(line.operations, ("operation",)), (line.tools, tools)]
    counts += [(line.positions, ("position",)), (line.parts, ("part",))]
    counts += [(line.resources, ("resource",)), (line.sides, ("side",))]
    facts = [counted(len(items), *nouns) for items, nouns in counts if items]
    facts += ["setups"] * bool(line.setups or line.return_setups) + ["simultaneous stations"] * line.simultaneous
    facts += [f"up to {line.crew_size} workers a station"] * (line.crew_size > 1)
    takt = stated_takt(line)
    facts.append("no takt" if takt is None else f"takt {Wording(line).time(takt)}")
    return f"{', '.join(facts)}; minimize {' then '.join(line.goals)}"
