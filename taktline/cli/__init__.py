"""The command line. Each command is the function named like its module, which is imported only when needed."""

from __future__ import annotations

import gc
import os
import sys
import threading
import time
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

started = time.monotonic()
"""When the running command began."""

COMMANDS = {
    "solve": "solve",
    "check": "check",
    "compile": "compile_line",
    "methods": "methods",
    "verify": "verify",
    "diff": "diff",
    "report": "report",
    "simulate": "simulate",
    "studio": "studio",
    "fmt": "fmt",
    "import": "import_table",
    "sweep": "sweep",
    "pareto": "pareto",
    "schema": "schema",
    "lsp": "lsp",
}
"""Command to module. A command ends with `typer.Exit(status)`, `InputError` or `OptionError`, or returns for 0."""


def main() -> NoReturn:
    """The process: runs one command and exits with its status."""
    from taktline.cli import console

    gc.set_threshold(500_000)  # imports and parsing make many objects and few cycles
    os.environ.setdefault("PYTHONSAFEPATH", "1")  # or a user's `random.py` in this folder would run in each worker
    console.prepare_streams()
    status = run(expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:])
    console.flush()
    if threading.active_count() > 1:  # a solver that is still in native code must not hold up the exit
        from taktline.solving.supervisor import exit_now

        exit_now(status)
    gc.freeze()  # spares the interpreter a last collection of everything
    sys.exit(status)


def expanded(arguments: Sequence[str]) -> list[str]:
    """The shells of Windows leave `*` and `?` to the program. Brackets are ordinary in its file names."""
    from glob import glob

    def matches(word: str) -> list[str]:
        return sorted(glob(word.replace("[", "[[]"), recursive=True)) if {"*", "?"} & set(word) else []

    return [name for word in arguments for name in matches(word) or [word]]


def run(arguments: Sequence[str]) -> int:
    global started
    started = time.monotonic()
    from taktline.cli import console
    from taktline.errors import OptionError
    from taktline_dsl.diagnostics import InputError

    try:
        _parse_and_run(list(arguments) or ["--help"])
    except SystemExit as end:
        return int(end.code or 0)
    except InputError as error:
        console.show_diagnostics(error.diagnostics)
    except OptionError as error:
        console.tell(f"taktline: error: {error}")
    except MemoryError:
        console.tell("taktline: error: out of memory")
        return console.NO_ANSWER
    except KeyboardInterrupt:
        return console.INTERRUPTED
    else:
        return console.ALL_WELL
    return console.BAD_INPUT


def _parse_and_run(arguments: list[str]) -> None:
    import typer

    from taktline import __version__
    from taktline.cli import console

    def show_version(wanted: bool) -> None:
        if wanted:
            console.say(f"taktline {__version__}")
            raise typer.Exit

    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )

    @app.callback()
    def taktline(
        version: bool = typer.Option(
            False, "--version", callback=show_version, is_eager=True, help="Show the version."
        ),
    ) -> None:
        """Design machining and assembly lines: the cheapest line that meets the takt, verified.

        Start with `taktline solve FILE`. Exit status: 0 a design, or all is well; 1 the answer is no; 2 bad input or
        usage; 3 stopped with no design and no proof.
        """

    for name in [arguments[0]] if arguments[0] in COMMANDS else COMMANDS:
        app.command(name)(getattr(import_module(f"taktline.cli.{COMMANDS[name]}"), COMMANDS[name]))
    app(arguments, prog_name="taktline")
