"""The time that a simulation may take, and what it tells meanwhile."""

from __future__ import annotations

import time
from collections.abc import Callable

from taktline.solving.supervisor import TICK_SECONDS


class Watch:
    def __init__(self, seconds: float, progress: Callable[[str], None] = lambda text: None) -> None:
        self._end, self._progress, self._next_word = time.monotonic() + seconds, progress, 0.0
        self.interrupted = False

    def after(self, share: float) -> float:
        """The deadline that takes this share of the time left."""
        return time.monotonic() * (1 - share) + self._end * share

    def is_past(self, deadline: float | None = None) -> bool:
        return self.interrupted or time.monotonic() >= (self._end if deadline is None else deadline)

    def tell(self, text: str) -> None:
        if time.monotonic() >= self._next_word:
            self._next_word = time.monotonic() + TICK_SECONDS
            self._progress(text)
