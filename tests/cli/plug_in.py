"""A backend from another package, with methods that behave and misbehave."""

import ctypes
import os
import signal
import sys
from pathlib import Path

from taktline_backends.protocol import Backend, Method, Option
from taktline_compiler.design import Station, Step


def one_each(problem, board, settings):
    board.offer(tuple(Station((Step((operation,)),)) for operation in problem.order))
    board.notice(
        f"threads {settings.threads}, memory {settings.memory_bytes >> 20}, knob {settings.options.get('knob')}"
    )


def sleep_natively():
    while True:
        ctypes.windll.kernel32.Sleep(600_000) if os.name == "nt" else ctypes.CDLL(None).sleep(600)


def stuck(problem, board, settings):
    one_each(problem, board, settings)
    print("stuck", file=sys.stderr, flush=True)
    sleep_natively()


def crashing(problem, board, settings):
    one_each(problem, board, settings)
    raise ZeroDivisionError("oops")


def lying(problem, board, settings):
    board.prove((), 99)
    one_each(problem, board, settings)


def cheating(problem, board, settings):
    board.offer((Station(tuple(Step((operation,)) for operation in problem.order)),))


def moody(problem, board, settings):
    """At a takt of 13 its process dies; at 17 it says so in a file and hangs."""
    if problem.takt == 13:
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    if problem.takt == 17:
        flag = Path(os.environ["PLUG_IN_FLAG"])
        if not flag.exists():
            flag.with_suffix(".new").write_text(str(os.getpid()))
            flag.with_suffix(".new").rename(flag)
            sleep_natively()
    one_each(problem, board, settings)


BACKEND = Backend(
    "tiny",
    (
        Method("one-each", "a station for each operation", False, one_each, options=(Option("knob", 3, "a knob", 1),)),
        Method("idle", "finds nothing", False, lambda problem, board, settings: None),
        *(Method(each.__name__, "misbehaves", False, each) for each in (stuck, crashing, lying, cheating, moody)),
    ),
)


def install(folder, monkeypatch):
    """As pip would: a dist-info folder with an entry point, on the path of this process and its children."""
    info = folder / "site" / "tiny-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: tiny\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[taktline.backends]\ntiny = tiny_backend:BACKEND\nbroken = not_there:BACKEND\n"
    )
    (info.parent / "tiny_backend.py").write_text(Path(__file__).read_text())
    monkeypatch.syspath_prepend(info.parent)
    monkeypatch.setenv("PYTHONPATH", str(info.parent), prepend=os.pathsep)
    monkeypatch.setenv("PLUG_IN_FLAG", str(folder / "flag"))
    return folder / "flag"
