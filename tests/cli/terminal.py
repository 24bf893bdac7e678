"""Runs a command in a terminal of its own, where Ctrl-C reaches each of its processes."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

_PRESS = """
import ctypes, sys
system = ctypes.windll.kernel32
system.FreeConsole()
assert system.AttachConsole(int(sys.argv[1]))
system.SetConsoleCtrlHandler(None, True)
assert system.GenerateConsoleCtrlEvent(0, 0)
"""


@contextmanager
def started(command):
    """A shell starts background jobs with Ctrl-C ignored, which the command must not inherit."""
    if os.name == "nt":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    else:
        apart = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **apart) as child:
        try:
            yield child
        finally:
            child.kill()


def press_ctrl_c(child):
    if os.name == "nt":
        subprocess.run([sys.executable, "-c", _PRESS, str(child.pid)], timeout=60, check=False)
    else:
        os.killpg(child.pid, signal.SIGINT)


def wait_for(path):
    deadline = time.monotonic() + 60
    while not path.exists():
        assert time.monotonic() < deadline, f"{path} did not appear"
        time.sleep(0.02)
    return path.read_text()


def is_running(pid):
    if os.name == "nt":
        system, synchronize = ctypes.windll.kernel32, 0x100000
        handle = system.OpenProcess(synchronize, False, pid)
        return bool(handle) and system.WaitForSingleObject(handle, 0) != 0
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True
