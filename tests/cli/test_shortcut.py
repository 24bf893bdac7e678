import inspect

import pytest
import typer

from taktline.cli.shortcut import plain_arguments
from taktline.cli.solve import solve


def by_typer(words):
    def record(**given):
        return given

    record.__signature__, record.__annotations__ = inspect.signature(solve), solve.__annotations__
    app = typer.Typer()
    app.command()(record)
    return app(words, standalone_mode=False)


@pytest.mark.parametrize(
    "text",
    [
        "a.line",
        "--json a.line --time-limit 2.5 --threads 2 --seed 007 --no-presolve",
        "a.line --takt 40 --takt 1.5min --max-stations 3 --minimize takt,cost --from a --save b --force --time-limit 3",
    ],
)
def test_it_reads_what_typer_would(text):
    assert plain_arguments(solve, text.split()) == by_typer(text.split())


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a b",
        "--help",
        "a --takt",
        "a --takt --json",
        "a --takt=3",
        "a --seed -1",
        "a --threads 1.5",
        "a --option x=1",
    ],
)
def test_it_leaves_the_rest_to_typer(text):
    assert plain_arguments(solve, text.split()) is None
