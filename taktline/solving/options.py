"""How to solve: the options that `solve`, `sweep` and `pareto` share."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import NamedTuple, TypedDict

from taktline.errors import OptionError, unknown
from taktline_backends.protocol import Settings

LONGEST_TIME_LIMIT = 1e9
"""Solvers refuse an endless one."""
MOST_THREADS = 1024
LEAST_MEGABYTES = 64
SEEDS = range(2**31)
"""What every solver takes."""


class Keywords(TypedDict, total=False):
    """The fields of `Options`, as keyword arguments."""

    backend: str | None
    method: str | None
    solver: str | None
    options: Mapping[str, float]
    time_limit: float
    threads: int | None
    seed: int
    memory_limit: float
    presolve: bool
    warm_start: bool


class Options(NamedTuple):
    backend: str | None = None
    method: str | None = None
    solver: str | None = None
    options: Mapping[str, float] = {}
    time_limit: float = 60
    threads: int | None = None
    seed: int = 0
    memory_limit: float = 2048
    """In megabytes."""
    presolve: bool = True
    warm_start: bool = True

    def checked(self) -> Options:
        if not self.time_limit >= 0:
            raise OptionError(f"the time limit must be 0 seconds or more, not {self.time_limit:g}")
        if self.threads is not None and not 1 <= self.threads <= MOST_THREADS:
            raise OptionError(f"threads must be from 1 to {MOST_THREADS}, not {self.threads}")
        if not LEAST_MEGABYTES <= self.memory_limit < math.inf:
            raise OptionError(f"the memory limit must be {LEAST_MEGABYTES} MB or more, not {self.memory_limit:g} MB")
        return self._replace(time_limit=min(self.time_limit, LONGEST_TIME_LIMIT))

    def settings(self) -> Settings:
        return Settings(
            threads=self.threads or available_cores(),
            seed=self.seed % len(SEEDS),
            memory_bytes=int(min(self.memory_limit * 2**20, 2**60)),
            presolve=self.presolve,
            warm_start=self.warm_start,
            solver=self.solver,
            options=self.options,
        )


def options_from(keywords: Keywords) -> Options:
    """Validates what a caller of the API passed. The command line's parser has already settled the types."""
    if not keywords:
        return Options()
    from pydantic import TypeAdapter, ValidationError

    for name in keywords:
        if name not in Options._fields:
            raise unknown("option", name, Options._fields)
    try:
        return TypeAdapter(Options).validate_python(keywords).checked()
    except ValidationError as error:
        faults = (f"{fault['loc'][0]}={fault['input']!r}: {fault['msg']}" for fault in error.errors())
        raise OptionError("; ".join(faults)) from None


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
