"""Taktline: the cheapest machining or assembly line that meets the takt, verified.

The names in `__all__` are the public API. Each is imported when it is first used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from taktline.api import export, load, loads, report, solve
    from taktline.choice import MethodInfo, methods
    from taktline.compiling import Compilation, compile
    from taktline.designs.checking import Verdict, verify
    from taktline.designs.comparing import Difference, diff
    from taktline.designs.named import Station, Step
    from taktline.designs.reading import load_design
    from taktline.designs.saving import save_design
    from taktline.errors import OptionError
    from taktline.lines import Line
    from taktline.models import MipModel, cvxpy_model, scip_model
    from taktline.results import Objective, Relaxation, Result, Statement
    from taktline.whatif.fronts import Front, pareto
    from taktline.whatif.sweeps import Run, sweep
    from taktline_dsl.diagnostics import InputError

__version__ = "0.1.0"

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
    "solve",
    "sweep",
    "verify",
]

_HOMES = {
    "taktline.api": ("export", "load", "loads", "report", "solve"),
    "taktline.choice": ("MethodInfo", "methods"),
    "taktline.compiling": ("Compilation", "compile"),
    "taktline.designs.checking": ("Verdict", "verify"),
    "taktline.designs.comparing": ("Difference", "diff"),
    "taktline.designs.named": ("Station", "Step"),
    "taktline.designs.reading": ("load_design",),
    "taktline.designs.saving": ("save_design",),
    "taktline.errors": ("OptionError",),
    "taktline.lines": ("Line",),
    "taktline.models": ("MipModel", "cvxpy_model", "scip_model"),
    "taktline.results": ("Objective", "Relaxation", "Result", "Statement"),
    "taktline.whatif.fronts": ("Front", "pareto"),
    "taktline.whatif.sweeps": ("Run", "sweep"),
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
