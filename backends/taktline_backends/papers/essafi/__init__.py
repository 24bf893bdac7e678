"""Essafi et al. (2010): lines of parallel CNC machines, with setups and positions."""

from taktline_backends.deferred import MipMethod, deferred
from taktline_backends.protocol import Option
from taktline_backends.scope import only

_RULES = ["same_station", "exclusions", "positions", "setups"]
_LIMITS = ["machines_per_station", "max_stations", "operations_per_station"]
SCOPE = only("plain", simultaneous=False, features=_RULES + _LIMITS, goals=[("machines",), ("stations",)])
_MODEL = deferred(f"{__name__}.model", "formulate")
_RANGES = Option("ranges", 0, "1: apply the range reduction of section 4.2, even with --no-presolve")
_SOLVE = deferred(f"{__name__}.ranges", "solve")
PLACES = MipMethod("places", "the place-indexed MIP of Essafi et al.", _MODEL, SCOPE, (_RANGES,), _SOLVE)
