"""Finds the method that the options name, and tells which methods apply to a line."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from taktline.errors import OptionError, unknown
from taktline.results.records import Statement, statement_of
from taktline.solving.options import Options
from taktline_backends.protocol import Backend, Method
from taktline_backends.registry import BUILT_IN, backend_names, find_backend
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError, about, file_error

BACKEND_WITH_SOLVERS = "cvxpy"


@dataclass(frozen=True)
class MethodInfo:
    """A method of a backend. `refusal` says why it does not apply to the line; `options` has their defaults."""

    backend: str
    method: str
    exact: bool
    summary: str
    options: Mapping[str, float]
    refusal: str | None
    statement: Statement | None


def methods_for(line: Line) -> tuple[MethodInfo, ...]:
    found = []
    for backend in _working_backends():
        for method in backend.methods:
            reason, origin = method.obstacle(line) or (None, None)
            defaults = {option.name: option.default for option in method.options}
            statement = origin and statement_of(origin)
            found.append(
                MethodInfo(backend.name, method.name, method.exact, method.summary, defaults, reason, statement)
            )
    return tuple(found)


def broken_backends() -> Iterator[str]:
    """For each backend that fails to load, why."""
    for name in backend_names():
        try:
            _backend(name)
        except OptionError as error:
            yield str(error)


def choose(options: Options) -> Method:
    name = options.backend
    if options.solver is not None:
        if name not in (None, BACKEND_WITH_SOLVERS):
            raise OptionError(f"a solver can be chosen for the {BACKEND_WITH_SOLVERS} backend only, not for {name}")
        name = BACKEND_WITH_SOLVERS
    if options.method is None:
        method = _backend(name or BUILT_IN[0]).methods[0]
    else:
        method = _method(options.method, None if name is None else _backend(name))
    _check_options(method, options.options)
    return method


def check_scope(method: Method, line: Line) -> None:
    if refusal := method.obstacle(line):
        message = f"the method `{method.name}` cannot solve this line: {refusal.reason}"
        hint = "`taktline methods FILE` lists those that can"
        if refusal.origin is None:
            raise file_error(line.file, message, hint)
        raise InputError([about(refusal.origin, message, hint)])


def _backend(name: str) -> Backend:
    try:
        backend = find_backend(name)
    except Exception as error:  # another package's code can fail in any way
        raise OptionError(f"the backend `{name}` failed to load: {type(error).__name__}: {error}") from error
    if backend is None:
        raise unknown("backend", name, backend_names())
    if not isinstance(backend, Backend) or not backend.methods:
        raise OptionError(f"the backend `{name}` failed to load: it is not a Backend with at least one method")
    return backend._replace(name=name)


def _working_backends() -> Iterator[Backend]:
    def names() -> Iterator[str]:
        yield from BUILT_IN  # a search that ends among these never scans the installed packages
        yield from backend_names()[len(BUILT_IN) :]

    for name in names():
        try:
            yield _backend(name)
        except OptionError:
            continue


def _method(name: str, backend: Backend | None) -> Method:
    for candidate in _working_backends() if backend is None else [backend]:
        for method in candidate.methods:
            if method.name == name:
                return method
    offered = [(each.name, method.name) for each in _working_backends() for method in each.methods]
    if backend is None:
        raise unknown("method", name, (method for _, method in offered))
    if homes := [home for home, method in offered if method == name]:
        raise OptionError(f"the method `{name}` belongs to the backend {' or '.join(homes)}, not to {backend.name}")
    raise unknown(f"{backend.name} method", name, (method.name for method in backend.methods))


def _check_options(method: Method, given: Mapping[str, float]) -> None:
    declared = {option.name: option for option in method.options}
    for name, value in given.items():
        if not declared:
            raise OptionError(f"the method `{method.name}` has no options, so `{name}` cannot be set")
        if name not in declared:
            raise unknown(f"{method.name} option", name, declared)
        if not declared[name].least <= value < math.inf:
            raise OptionError(
                f"the option `{name}` must be a number of at least {declared[name].least:g}, not {value:g}"
            )
