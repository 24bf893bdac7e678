"""Finds backends by name: the built-in ones, and those in the entry-point group `taktline.backends`."""

from __future__ import annotations

from importlib import import_module

from taktline_backends.protocol import Backend

ENTRY_POINT_GROUP = "taktline.backends"
BUILT_IN = ("auto", "search", "scip", "cvxpy", "heuristic")
_MODULES = {"cvxpy": "cvxpy_backend", "heuristic": "heuristics", "search": "search.backend"}


def backend_names() -> list[str]:
    from importlib.metadata import entry_points

    return [*BUILT_IN, *sorted(entry_points(group=ENTRY_POINT_GROUP).names.difference(BUILT_IN))]


def find_backend(name: str) -> Backend | None:
    """Scanning installed packages is slow, so it happens only for a name that is not built in."""
    if name in BUILT_IN:
        backend: Backend = import_module(f"taktline_backends.{_MODULES.get(name, name)}").BACKEND
        return backend
    from importlib.metadata import entry_points

    return next((entry.load() for entry in entry_points(group=ENTRY_POINT_GROUP, name=name)), None)
