"""`taktline schema`."""

from taktline.cli import console
from taktline.results.result import Result


def schema() -> None:
    """Print the JSON Schema of `solve --json`."""
    console.say_json(Result.json_schema())
