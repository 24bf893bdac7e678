"""Runs Taktline beside CP-SAT and didppy, verifies every design, and prints the comparison.

With no folder, seed or overhead named, it runs the generated families of seed 1.
The exit status is 1 if Taktline gave a wrong answer or crashed.
"""

from __future__ import annotations

import argparse
import os
import shutil
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.cases import GENERATED, QUICK_SHAPES, SHAPES, Case, generated_case, listed_cases
from benchmarks.comparison import faults_table, outcome
from benchmarks.meter import metered
from benchmarks.overheads import OVERHEADS, Bench
from benchmarks.peers import PEERS, SHOP
from benchmarks.report import markdown, update_page
from benchmarks.results import EARLIER, PRODUCT, Results
from benchmarks.solvers import run_peer, run_product
from benchmarks.translation import peer_model

QUICK_FILES = 4


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="a folder with an expected.csv")
    add("--seeds", nargs="+", type=int, default=[], metavar="N", help="generate lines with these seeds")
    add("--generate", nargs="+", choices=list(SHAPES), default=[], help="the sets to generate (default: families)")
    add("--only", nargs="+", default=[""], metavar="PATTERN", help="only lines with such a name, as cnc or n100_*1")
    add("--every", type=int, default=1, metavar="N", help="only every Nth line of a set")
    add("--quick", action="store_true", help="a few lines of each set, 2 s each")
    add("--time-limit", type=float, metavar="SECONDS", help="for each solver and line (default 10)")
    add("--solvers", nargs="+", choices=[PRODUCT, *PEERS], default=[PRODUCT, *PEERS], help="default: all")
    add("--no-peers", dest="solvers", action="store_const", const=[PRODUCT], help="Taktline alone")
    add("--peers-every", type=int, default=1, metavar="N", help="run the peers on every Nth of those lines only")
    add("--peer-python", default=sys.executable, metavar="PYTHON", help="an interpreter with ortools and didppy")
    add("--earlier", metavar="PYTHON", help="an interpreter with another build of Taktline, to run in turn with this")
    add("--earlier-on-proven", action="store_true", help="spare that build the lines that this one leaves open")
    add("--overheads", nargs="*", choices=list(OVERHEADS), help="the small benchmarks: those named, or all")
    add("--results", type=Path, default=Path("build/benchmarks.json"), metavar="JSON", help="saved after each run")
    add("--update", action="store_true", help="keep the saved results, and replace those that are run again")
    add("--resume", action="store_true", help="keep the saved results, and run only what they lack")
    add("--report", action="store_true", help="run nothing; report the saved results")
    add("--docs", type=Path, metavar="PAGE", help="write the tables into this page, and the plot beside it")
    options = parser.parse_args(arguments)
    options.time_limit = options.time_limit or (2 if options.quick else 10)
    if min(options.every, options.peers_every) < 1 or options.time_limit < 0:
        parser.error("--every, --peers-every and --time-limit must be positive")
    needed = [options.results] if options.report else [folder / "expected.csv" for folder in options.folders]
    if missing := [path for path in needed if not path.is_file()]:
        parser.error(f"there is no {missing[0]}")
    if options.generate or (not options.folders and options.overheads is None):
        options.seeds = options.seeds or [1]
    if options.earlier:
        options.earlier = os.path.abspath(shutil.which(options.earlier) or options.earlier)
        if metered([options.earlier, "-P", "-c", "import taktline"], patience=60).exit_status:
            parser.error(f"{options.earlier} cannot import taktline")
    options.peer_python = os.path.abspath(shutil.which(options.peer_python) or options.peer_python)
    return options


def _sets(options: argparse.Namespace, results: Results, scratch: Path) -> Iterator[list[Case]]:
    def wanted(folder: str, names: list[str], few: bool) -> list[str]:
        results.sets[folder] = list(dict.fromkeys([*results.sets.get(folder, []), *names]))
        matching = [name for name in names if any(fnmatch(name, f"*{pattern}*") for pattern in options.only)]
        return matching[:: max(options.every, -(-len(matching) // QUICK_FILES) if few else 1)]

    for kind in (options.generate or ["families"]) if options.seeds else []:
        is_families = kind == "families"
        folder = GENERATED if is_families else f"{GENERATED} {kind}"
        shapes = QUICK_SHAPES if options.quick and is_families else SHAPES[kind]
        names = [f"{shape}-s{seed}.line" for seed in options.seeds for shape in shapes]
        names = wanted(folder, names, options.quick and not is_families)
        yield [generated_case(name.removesuffix(".line"), scratch, folder) for name in names]
    for path in options.folders:
        cases = {case.name: case for case in listed_cases(path)}
        yield [cases[name] for name in wanted(path.resolve().name, list(cases), options.quick)]


def _installed(solver: str, python: str) -> bool:
    if solver == PRODUCT or not metered([python, "-c", f"import {PEERS[solver]}"], patience=60).exit_status:
        return True
    print(f"{solver} is left out: {python} cannot import {PEERS[solver]} (see --peer-python)", file=sys.stderr)
    return False


def _solve_all(options: argparse.Namespace, results: Results, scratch: Path) -> None:
    solvers = [solver for solver in options.solvers if _installed(solver, options.peer_python)]
    for cases in _sets(options, results, scratch):
        for index, case in enumerate(cases):
            due = [solver for solver in solvers if solver == PRODUCT or index % options.peers_every == 0]
            if options.earlier:
                due.insert(0 if index % 2 and not options.earlier_on_proven else len(due), EARLIER)
            if options.resume:
                due = [solver for solver in due if (case.folder, case.name, solver) not in results.runs]
            if due:
                _solve(case, due, options, results, scratch)


def _solve(case: Case, solvers: list[str], options: argparse.Namespace, results: Results, scratch: Path) -> None:
    line, seconds = case.line(), options.time_limit
    for solver in solvers:
        ours = results.runs.get((case.folder, case.name, PRODUCT))
        if solver == EARLIER and options.earlier_on_proven and not (ours and ours.proven):
            continue
        if solver in (PRODUCT, EARLIER):
            run = run_product(case, line, seconds, earlier=options.earlier if solver == EARLIER else "")
        elif (model := peer_model(line)) and (model != SHOP or solver == "cpsat"):
            run = run_peer(case, line, seconds, peer=solver, model=model, python=options.peer_python, scratch=scratch)
        else:
            continue
        results.add(run)
        results.save(options.results)
        listed = f"  (listed {run.best})" if run.best else ""
        print(f"{run.name:34} {solver:9} {outcome(run)}{listed}", *run.faults, sep="  FAULT: ", file=sys.stderr)


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    keep = (options.update or options.resume or options.report) and options.results.exists()
    results = Results.load(options.results) if keep else Results()
    if not options.report:
        with TemporaryDirectory() as scratch:
            if options.folders or options.seeds:
                _solve_all(options, results, Path(scratch))
            for title, measure in (OVERHEADS[name] for name in options.overheads or OVERHEADS):
                if options.overheads is not None and not (options.resume and title in results.overheads):
                    results.overheads[title] = list(measure(Bench(Path(scratch), options.time_limit, options.quick)))
                    results.save(options.results)
    print(markdown(results))
    if options.docs:
        update_page(options.docs, results)
    return int(any(solver == PRODUCT for _, _, solver, _ in faults_table(list(results.runs.values()))))


if __name__ == "__main__":
    sys.exit(main())
