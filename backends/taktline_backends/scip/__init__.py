"""The `scip` backend: the linear formulations, solved by SCIP through PySCIPOpt."""

from __future__ import annotations

from taktline_backends.mip.job import Engine
from taktline_backends.mip.methods import mip_methods
from taktline_backends.protocol import Backend

ENGINE = Engine("taktline_backends.scip.engine", takes_starts=True)
BACKEND = Backend("scip", mip_methods(lambda line, settings: ENGINE))
