"""A live line on standard error, when that is a terminal and the wait is long enough to notice."""

from __future__ import annotations

import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from taktline.cli import console
from taktline.reports.words import printable

if TYPE_CHECKING:
    from rich.live import Live

QUIET_SECONDS = 0.25


class Progress:
    def __init__(self) -> None:
        self._from = time.monotonic() + QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._live: Live | None = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            with suppress(OSError):
                self._live.stop()

    def show(self, line: str) -> None:
        if time.monotonic() < self._from:
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        with suppress(OSError):
            if self._live is None:
                terminal = Console(stderr=True)
                self._live = Live(console=terminal, transient=True, auto_refresh=False, redirect_stdout=False)
                self._live.start()
            text = Text(printable(line), no_wrap=True)
            # The terminal echoes ^C after the line, and one that wrapped could not be erased.
            text.truncate(max(1, self._live.console.width - 3), overflow="crop")
            self._live.update(text, refresh=True)

    def log(self, line: str) -> None:
        """A line that stays, above the live one."""
        if self._live is None:
            console.tell(line)
        else:
            with suppress(OSError):
                self._live.console.out(printable(line), highlight=False)
