import taktline
from cli.running import taktline as command
from cli.running import written
from reports.pages import CREW, CREW_DESIGN, MIX
from taktline.api.lines import unwrapped
from taktline.reports.result_text import result_lines


def squeezed(rows):
    return [" ".join(row.split()) for row in rows]


def solved(folder, text):
    return squeezed(command("solve", written(folder, text), "--backend", "heuristic").out.splitlines())


def test_a_worker_has_a_row_with_waiting_apart_from_idle_time():
    result = taktline.Result(line="", status="feasible", stations=tuple(CREW_DESIGN), takt=40)
    rows = squeezed(result_lines(result, line=unwrapped(taktline.loads(CREW))))
    assert '1 left 19 ██████░░░░░░ 0 21 frame "Set the frame", wipe' in rows
    assert '2 right 32 ███████▒▒▒░░ 10 8 door "Hang the door", trim' in rows
    assert "2 door, trim" in squeezed(str(result).splitlines())


def test_a_mix_shows_average_peak_and_limits(tmp_path):
    rows = solved(tmp_path, MIX)
    assert rows[1:4] == [
        "1 station, 1 machine, takt 20 s (180 parts an hour), efficiency 70.0%",
        "useful work 70.0%, handling 10.0%, idle 20.0%",
        "part types: small 75.0%, large 25.0%",
    ]
    assert "1 1 fast 16 ██████████░░ 28 4 2 of 2 6.5 of 9" in rows
    assert rows[-1].startswith("cost 383,000 ")


def test_load_and_cycle_time_have_a_column_each(tmp_path):
    text = "takt 1 min\nmax machines per station 2\noperation a time 1.5 min\nminimize machines then takt\n"
    rows = solved(tmp_path, text)
    assert "Station Machines Load (min) Cycle (min) Idle (min) Steps" in rows
    assert "1 2 1.50 █████████░░░ 0.75 0.50 a" in rows
    assert "cycle time 0.75 min 0.75 min proven" in rows
