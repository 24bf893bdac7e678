"""Runs the stages of the front end in order."""

from __future__ import annotations

from dataclasses import replace

from taktline_compiler.frontend.expansion import expand
from taktline_compiler.frontend.resolution import resolve
from taktline_compiler.frontend.sources import Sources
from taktline_compiler.frontend.warnings import warn_about
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import InputError, Report
from taktline_dsl.parser import collector_paused
from taktline_dsl.rendering import with_excerpts


def compile_source(file: str, text: str | None) -> Line:
    """With no text, the file is read."""
    report = Report()
    sources = Sources(report)
    try:
        with collector_paused():
            line = resolve(expand(sources.read(file, text), report), file, report)
            warn_about(line, report)
    except InputError as error:
        raise InputError(with_excerpts(error.diagnostics, sources.texts)) from None
    return replace(line, warnings=with_excerpts(report.warnings, sources.texts))
