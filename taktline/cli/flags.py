"""The flags that several commands share."""

import inspect
import re
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from taktline.cli import console
from taktline.cli.table_flags import TableFlags
from taktline.designs.named import Station
from taktline.errors import OptionError
from taktline.lines.overrides import overridden
from taktline.lines.plausibility import doubts
from taktline.solving.options import Options
from taktline_compiler.line import GOALS, Line

File = Annotated[str, Argument(metavar="FILE", help="A .line, .alb or .IN2 file, or a task table.")]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Takt = Annotated[str | None, Option("--takt", metavar="TIME", help="Override the takt: 56, or '1.5 min'.")]
MaxStations = Annotated[int | None, Option("--max-stations", metavar="N", help="Override the limit on stations.")]
Demand = Annotated[str | None, Option("--demand", metavar="'N per T'", help="Override the takt: '480 per 8 h'.")]
MaxMachines = Annotated[
    int | None, Option("--max-machines-per-station", metavar="N", help="Override the limit on parallel machines.")
]
Without = Annotated[
    list[str] | None, Option("--without", metavar="NAME,...", help="Resources that are absent or down.")
]
Minimize = Annotated[
    str | None, Option("--minimize", metavar="GOAL,...", help=f"Override the goals: {', '.join(GOALS)}.")
]
Earlier = Annotated[
    str | None, Option("--from", metavar="X.design", help="An earlier design: the start, and what changes count from.")
]
ColorBy = Annotated[
    str | None, Option("--color-by", "--colour-by", metavar="KEY", help="Colour the report's chart by this attribute.")
]
_DEFAULTS = Options()
_MEGABYTES = {"": 1, "m": 1, "g": 1024, "t": 1024**2}


class Overrides(NamedTuple):
    takt: Takt = None
    max_stations: MaxStations = None
    minimize: Minimize = None
    demand: Demand = None
    max_machines_per_station: MaxMachines = None
    without: Without = None


class SolverFlags(NamedTuple):
    backend: Annotated[
        str | None, Option("--backend", metavar="NAME", help="auto (default), search, scip, cvxpy or heuristic.")
    ] = None
    method: Annotated[str | None, Option("--method", metavar="NAME", help="One that `taktline methods` lists.")] = None
    solver: Annotated[str | None, Option("--solver", metavar="NAME", help="The cvxpy backend's MIP solver.")] = None
    option: Annotated[
        list[str] | None, Option("--option", metavar="NAME=VALUE", help="An option of the method; may be repeated.")
    ] = None
    time_limit: Annotated[
        float, Option("--time-limit", metavar="SECONDS", help="For all goals of a run, compiling included.")
    ] = _DEFAULTS.time_limit
    threads: Annotated[int | None, Option("--threads", metavar="N", help="Default: the cores available.")] = None
    seed: Annotated[int, Option("--seed", metavar="N", help="For the random choices.")] = _DEFAULTS.seed
    memory_limit: Annotated[
        str, Option("--memory-limit", metavar="SIZE", help="Such as 500MB or 4GB; a bare number is MB.")
    ] = f"{_DEFAULTS.memory_limit / 1024:g}GB"
    no_presolve: Annotated[bool, Option("--no-presolve", help="Skip the passes, for comparison.")] = False
    no_warm_start: Annotated[bool, Option("--no-warm-start", help="Start with no design, for comparison.")] = False

    def options(self) -> Options:
        return Options(
            backend=self.backend,
            method=self.method,
            solver=self.solver,
            options=dict(map(_method_option, self.option or ())),
            time_limit=self.time_limit,
            threads=self.threads,
            seed=self.seed,
            memory_limit=_megabytes(self.memory_limit),
            presolve=not self.no_presolve,
            warm_start=not self.no_warm_start,
        ).checked()


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Shows typer each field of a parameter that is a NamedTuple of flags, and hands the command the group."""
    signature = inspect.signature(command)
    groups = {
        name: each.annotation for name, each in signature.parameters.items() if hasattr(each.annotation, "_fields")
    }

    @wraps(command)
    def regrouped(**given: Any) -> None:
        built = {name: group(*map(given.pop, group._fields)) for name, group in groups.items()}
        command(**built, **given)

    flat = [
        flag.replace(kind=flag.KEYWORD_ONLY)
        for name, parameter in signature.parameters.items()
        for flag in (inspect.signature(groups[name]).parameters.values() if name in groups else [parameter])
    ]
    regrouped.__signature__ = signature.replace(parameters=flat)  # type: ignore[attr-defined]
    regrouped.__annotations__ = {flag.name: flag.annotation for flag in flat}
    return regrouped


def read_line(file: str, table: TableFlags, overrides: Overrides, *, is_final: bool = True) -> Line:
    """The line as the flags change it. Its warnings are shown, but its doubts only if its takt and goals are final."""
    line = overridden(table.load(file), *overrides)
    open_doubts = set() if is_final else set(doubts(line))
    console.show_diagnostics([warning for warning in line.warnings if warning not in open_doubts])
    return line


def read_earlier(file: str | None) -> tuple[Station, ...] | None:
    if file is None:
        return None
    from taktline.designs.reading import load_design

    return load_design(file)


def _method_option(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise OptionError(f"--option takes NAME=NUMBER, not `{text}`") from None


def _megabytes(text: str) -> float:
    size = re.fullmatch(r"\s*(\d+(?:\.\d*)?|\.\d+)\s*(?:([mgt])(?:i?b)?)?\s*", text.lower())
    if size is None:
        raise OptionError(f"--memory-limit takes a size such as 500MB or 4GB, not `{text}`")
    return float(size[1]) * _MEGABYTES[size[2] or ""]
