"""The `cvxpy` backend: the linear formulations, solved by any MIP solver that CVXPY can reach."""

from __future__ import annotations

from taktline_backends.cvxpy_backend.solvers import DEFAULT, PROVING, SHIPPED
from taktline_backends.mip.job import Engine
from taktline_backends.mip.methods import mip_methods
from taktline_backends.protocol import Backend, Settings
from taktline_compiler.line import Line
from taktline_dsl.diagnostics import Diagnostic, InputError
from taktline_dsl.source import Origin


def _engine(line: Line, settings: Settings) -> Engine:
    solver = (settings.solver or DEFAULT).upper()
    if solver not in SHIPPED:
        from cvxpy.reductions.solvers.defines import INSTALLED_MI_SOLVERS

        if solver not in INSTALLED_MI_SOLVERS:
            message = f"`{settings.solver}` is not an installed MIP solver"
            hint = f"CVXPY finds {', '.join(sorted(INSTALLED_MI_SOLVERS))}"
            raise InputError([Diagnostic(Origin.outside_text(line.file, "--solver").span, message, hint)])
    return Engine("taktline_backends.cvxpy_backend.engine", takes_starts=False, solver=solver, proves=solver in PROVING)


BACKEND = Backend("cvxpy", mip_methods(_engine))
