"""The `auto` backend."""

from __future__ import annotations

from taktline_backends.protocol import Backend
from taktline_backends.search import BEAM

BACKEND = Backend("auto", (BEAM._replace(name="auto", options=()),))
