"""Times the building of the general MIP model: `python -m benchmarks.model_building [NAME...]`."""

from __future__ import annotations

import sys
import time

from benchmarks.families import generate
from taktline_backends.cvxpy_backend import emit as for_cvxpy
from taktline_backends.scip import emit as for_scip
from taktline_compiler.formulations import general
from taktline_compiler.formulations.linear import Budget
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve

LINES = ("cnc-100-25-s1", "blocks-50-10-s1", "equipment-100-33-s1", "cnc-200-25-s1")


def table_row(name: str) -> str:
    problem = presolve(lower(line_from_text(generate(name))))
    began = time.perf_counter()
    draft, goals = general.formulate(problem, Budget())
    goals.minimize(problem.line.goals[0])
    formulated = time.perf_counter()
    for_cvxpy.emit(draft.model.matrix)[0].get_problem_data("HIGHS")
    compiled = time.perf_counter()
    for_scip.emit(draft.model.matrix)
    seconds = (formulated - began, compiled - formulated, time.perf_counter() - compiled)
    return f"| {name} | {len(draft.model.matrix.columns):,} | {' | '.join(f'{each:.2f} s' for each in seconds)} |"


if __name__ == "__main__":
    print("| Line | Non-zeros | Neutral model | To HiGHS's matrices through CVXPY | To a PySCIPOpt model |")
    print("|---|---|---|---|---|")
    for line_name in sys.argv[1:] or LINES:
        print(table_row(line_name), flush=True)
