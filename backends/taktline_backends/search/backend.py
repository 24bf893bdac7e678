"""The `search` backend: the native search and the methods of its kind, which `auto` has no need to load."""

from taktline_backends import papers
from taktline_backends.protocol import Backend
from taktline_backends.search import BEAM
from taktline_backends.windows import windows_around

BACKEND = Backend("search", (BEAM, windows_around(BEAM, 30, 0.1), *papers.SEARCHES))
