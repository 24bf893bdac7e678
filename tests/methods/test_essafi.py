"""The bounds of Essafi's example."""

from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve


def test_161_units_of_work_need_4_stations_and_11_machines():
    # The paper's own times were in a figure; these fifteen are invented, with the same total.
    times = [12, 9, 14, 8, 11, 10, 13, 7, 12, 11, 9, 15, 10, 8, 12]
    assert sum(times) == 161
    line = line_from_text(
        "takt 16\nmax stations 8\nmax machines per station 3\nmax operations per station 8\n"
        + "".join(f"operation {number} time {time}\n" for number, time in enumerate(times, 1))
        + "minimize machines then stations\n"
    )
    bounds = presolve(lower(line)).bounds
    assert (bounds["stations"], bounds["machines"]) == (4, 11)  # 161 / 48 and 161 / 16, rounded up
