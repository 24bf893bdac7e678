"""Taktline: the cheapest machining or assembly line that meets the takt, verified.

The names in `__all__` are the public API. Each is imported when it is first used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from taktline.api.designs import diff, save_design, verify
    from taktline.api.lines import Line, load, loads
    from taktline.api.mip_models import MipModel, cvxpy_model, scip_model
    from taktline.api.simulating import simulate
    from taktline.api.solving import compile, export, methods, report, solve
    from taktline.api.whatif import pareto, sweep
    from taktline.compiling.compilation import Compilation
    from taktline.designs.checking import Verdict
    from taktline.designs.comparing import Difference
    from taktline.designs.named import Station, Step
    from taktline.designs.reading import load_design
    from taktline.errors import OptionError
    from taktline.results.records import Objective, Relaxation, Statement
    from taktline.results.result import Result
    from taktline.simulation.outcome import Simulation
    from taktline.solving.choice import MethodInfo
    from taktline.whatif.fronts import Front
    from taktline.whatif.sweeps import Run
    from taktline_dsl.diagnostics import InputError

__version__ = "0.2.0"

__all__ = [
    "Compilation",
    "Difference",
    "Front",
    "InputError",
    "Line",
    "MethodInfo",
    "MipModel",
    "Objective",
    "OptionError",
    "Relaxation",
    "Result",
    "Run",
    "Simulation",
    "Statement",
    "Station",
    "Step",
    "Verdict",
    "compile",
    "cvxpy_model",
    "diff",
    "export",
    "load",
    "load_design",
    "loads",
    "methods",
    "pareto",
    "report",
    "save_design",
    "scip_model",
    "simulate",
    "solve",
    "sweep",
    "verify",
]

_HOMES = {
    "taktline.api.designs": ("diff", "save_design", "verify"),
    "taktline.api.lines": ("Line", "load", "loads"),
    "taktline.api.mip_models": ("MipModel", "cvxpy_model", "scip_model"),
    "taktline.api.simulating": ("simulate",),
    "taktline.api.solving": ("compile", "export", "methods", "report", "solve"),
    "taktline.api.whatif": ("pareto", "sweep"),
    "taktline.compiling.compilation": ("Compilation",),
    "taktline.designs.checking": ("Verdict",),
    "taktline.designs.comparing": ("Difference",),
    "taktline.designs.named": ("Station", "Step"),
    "taktline.designs.reading": ("load_design",),
    "taktline.errors": ("OptionError",),
    "taktline.results.records": ("Objective", "Relaxation", "Statement"),
    "taktline.results.result": ("Result",),
    "taktline.simulation.outcome": ("Simulation",),
    "taktline.solving.choice": ("MethodInfo",),
    "taktline.whatif.fronts": ("Front",),
    "taktline.whatif.sweeps": ("Run",),
    "taktline_dsl.diagnostics": ("InputError",),
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name):
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
