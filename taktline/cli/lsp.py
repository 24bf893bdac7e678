"""`taktline lsp`."""

import os
import sys

from typer import Exit

from taktline.cli import console


def lsp() -> None:
    """Serve an editor with the Language Server Protocol, on standard input and output."""
    if sys.stdin.isatty():
        console.tell("taktline: this command is for an editor to start; Ctrl-C ends it")
    # The protocol moves to descriptors of its own. Then nothing that is printed can corrupt it, and on Windows a
    # library that looks at standard input as it loads, such as numpy, does not wait behind the thread that reads it.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)

    from taktline.lsp.server import serve

    raise Exit(0 if serve(requests, answers) else 1)
