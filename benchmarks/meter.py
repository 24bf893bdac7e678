"""Runs a command on two cores, and measures its time and peak memory.

A process inherits its parent's peak memory as its own floor, so the command is started from a bare interpreter
that runs this file as a script.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

CORES = 2
SAMPLE_SECONDS = 0.1


class Metered(NamedTuple):
    exit_status: int
    output: str
    errors: str
    wall: float
    peak_mb: float
    """Of the command and its children together; where there is no /proc, of the largest of them."""

    def failure(self) -> str:
        last_words = self.errors.strip().splitlines()[-1:]
        return ": ".join([f"ended with status {self.exit_status}", *last_words])


def metered(command: Sequence[str], patience: float) -> Metered:
    """A command that runs for longer than `patience` seconds is killed."""
    root = Path(__file__).resolve().parents[1]
    launcher = [sys.executable, "-I", "-S", __file__, str(patience), *command]
    finished = subprocess.run(launcher, capture_output=True, encoding="utf-8", errors="replace", cwd=root, check=False)
    output, _, figures = finished.stdout.rpartition("\0")
    if finished.returncode:
        return Metered(finished.returncode, "", finished.stderr, 0, 0)
    status, wall, peak_mb = json.loads(figures)
    return Metered(status, output, finished.stderr, wall, peak_mb)


def _launch(patience: float, command: list[str]) -> None:
    if sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    start = time.monotonic()
    child = subprocess.Popen(command)
    peaks = [0.0]

    def watch() -> None:
        while time.monotonic() < start + patience:
            time.sleep(SAMPLE_SECONDS)
            peaks.append(_resident_mb(child.pid))
        child.kill()

    threading.Thread(target=watch, daemon=True).start()
    _, status, usage = os.wait4(child.pid, 0)
    wall = time.monotonic() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    peaks.append(usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
    print("\0", json.dumps([child.returncode, wall, max(peaks)]))


def _resident_mb(pid: int) -> float:
    """Of a process and all below it. A MIP solver runs in a child process."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [
            child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
        ]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(_resident_mb(int(child)) for child in children)


if __name__ == "__main__":
    _launch(float(sys.argv[1]), sys.argv[2:])
