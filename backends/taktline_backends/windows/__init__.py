"""The method `windows`, which any exact method can be put inside. Listing it imports none of its work."""

from __future__ import annotations

from functools import partial

from taktline_backends.deferred import deferred
from taktline_backends.protocol import Method, Option

_KINDS = """order together apart domain distance capacity family count reach mode types own-times setup visit mean crew
    charge allowance takt moves matching"""
HANDLES = frozenset(_KINDS.split())


def windows_around(engine: Method, operations: int, seconds: float) -> Method:
    """The numbers are the defaults that suit the engine."""
    return engine._replace(
        name="windows",
        summary=f"improves a design by solving runs of its stations with `{engine.name}`",
        solve=partial(deferred("taktline_backends.windows.sliding", "solve"), engine),
        options=(
            Option("window-operations", operations, "about how many operations the first windows hold", least=1),
            Option("window-seconds", seconds, "the time for one of those; it grows with the windows", least=0.001),
        ),
        handles=HANDLES.intersection(engine.handles),
    )
