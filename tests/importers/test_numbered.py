import subprocess
import sys
from pathlib import Path

import pytest

from taktline.importers import load_any
from taktline_dsl.diagnostics import InputError

SHARED = Path(__file__).parents[3] / "shared" / "cases"
ALB = """\
<number of tasks>
3
<order strength>
0,333
<task times>
1 4
2 2,5
3 6
<precedence relations>
1,3
<setup times forward>
1,2:1
2,2:9
<setup times backward>
2,2:3
<cycle time>
10
<end>
<anything>
"""
IN2 = "3\n4\n5\n6\n3,1\n-1,-1\n2,1\n"


def load(tmp_path, name, text):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_any(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_alb_gives_times_arcs_setups_and_their_lines(tmp_path, encoding):
    line = load(tmp_path, "a.ALB", ALB.replace("\n", "\r\n").encode(encoding))
    # 2.5 s makes a tick half a second.
    assert [(each.name, each.time) for each in line.operations] == [("1", 8), ("2", 5), ("3", 12)]
    assert (line.ticks_per_second, line.takt.ticks, line.takt.origin.span.line) == (2, 20, 17)
    assert [(rule.before, rule.after, rule.origin.span.line) for rule in line.precedences] == [((0,), (2,), 10)]
    assert (line.setups.stated, line.return_setups.stated) == ({0: {1: 2}}, {1: {1: 6}})
    assert (line.goals, line.warnings) == (("stations",), ())


def test_alb_with_a_number_of_stations_asks_for_the_shortest_takt(tmp_path):
    line = load(tmp_path, "a.alb", ALB.replace("<cycle time>\n10", "<number of stations>\n2"))
    assert (line.goals, line.max_stations.value, line.takt) == (("takt",), 2, None)


def test_in2_ignores_what_follows_its_end(tmp_path):
    line = load(tmp_path, "a.in2", IN2.encode() + b"gel\x94scht \0\x81\x1a")
    assert [each.time for each in line.operations] == [4, 5, 6]
    assert [rule[:2] for rule in line.precedences] == [((2,), (0,))]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.alb", "", "1:1: error: the file has no tasks"),
        ("a.alb", ALB.replace("3 6", "3 six"), "8:1: error: expected a task number and its time"),
        ("a.alb", ALB.replace("3 6", "1 6"), "8:1: error: task 1 has a second time"),
        ("a.alb", ALB.replace("1,3", "1,7"), "10:1: error: there is no task 7"),
        ("a.alb", ALB.replace("1,3", "1,3\n3,1"), "11:1: error: precedence cycle"),
        ("a.alb", ALB.replace(">\n3\n", ">\n4\n"), "2:1: error: the file promises 4 tasks"),
        ("a.alb", ALB.replace("\n10\n", "\n0\n"), "17:1: error: the cycle time must be more than 0"),
        ("a.alb", ALB.replace("2,2:9", "1,2:9"), "13:1: error: the setup from 1 to 2 is given twice"),
        ("a.alb", ALB.replace("relations", "relation"), "9:1: error: there is no section"),
        ("a.alb", ALB.replace("3 6", "3 " + "9" * 20), "8:1: error: this time is too large"),
        ("a.IN2", IN2.replace("6\n", ""), "4:1: error: expected the time of task 3 of 3"),
        ("a.IN2", "5001\n" + "1\n" * 5001, "1:1: error: the number of tasks is 5001"),
        ("a.IN2", "3\n4\n", "1:1: error: the file promises 3 tasks"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_is_reported_at_its_line(tmp_path, name, text, expected):
    with pytest.raises(InputError) as error:
        load(tmp_path, name, text)
    assert f"{name}:{expected}" in str(error.value)


def test_a_file_that_may_be_cut_short_or_holds_unread_sections_is_warned_of(tmp_path):
    line = load(tmp_path, "a.alb", ALB.replace("<end>\n", ""))
    assert [each.message[:22] for each in line.warnings] == ["the section `<anything", "there is no <end>: is "]


def test_reading_imports_no_parser(tmp_path):
    (tmp_path / "a.alb").write_text(ALB)
    code = "import sys; from taktline.importers import load_any; load_any(sys.argv[1]); print('lark' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "a.alb"], text=True).strip() == "False"


@pytest.mark.skipif(not SHARED.exists(), reason="the public data sets are not here")
@pytest.mark.parametrize("folder", ["scholl", "scholl-takt", "otto", "setups"])
def test_the_public_files_load_without_a_warning(folder):
    files = [path for path in (SHARED / folder).iterdir() if path.suffix != ".csv"]
    assert files
    assert [load_any(path).warnings for path in files] == [()] * len(files)
