"""Runs the command line, in this process or as a real one."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from taktline.cli import run

EXAMPLES = Path(__file__).parents[2] / "examples"
COMMAND = [sys.executable, "-m", "taktline"]

# 6 + 4 and 5 + 5 fill two stations of 10 s exactly.
SMALL = """line "Small"
takt 10
operation a time 6
operation b time 4
operation c time 5
operation d time 5
a precedes b precedes c precedes d
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class _Utf8(io.StringIO):
    encoding = "utf-8"


def taktline(*arguments):
    out, err = _Utf8(), _Utf8()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run([str(argument) for argument in arguments])
    return Outcome(status, out.getvalue(), err.getvalue())


def process(*arguments, env=None):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, env=os.environ | (env or {}), timeout=60, check=False
    )
    return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())


def written(folder, text=SMALL, name="small.line"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path
