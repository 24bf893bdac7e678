"""What a new user gets wrong on the command line."""

from cli.running import taktline, written


def test_a_design_in_place_of_the_line_is_one_error(tmp_path):
    design = written(tmp_path, "taktline design 1\nstation 1\n  a\n  b\n", "small.design")
    outcome = taktline("verify", design, written(tmp_path))
    assert (outcome.status, outcome.err.count("error:")) == (2, 1)
    assert "the line comes first" in outcome.err


def test_a_forgotten_takt_is_pointed_out(tmp_path):
    table = written(tmp_path, "Task,Time\na,3\nb,4\n", "tasks.csv")
    assert "Give one with --takt" in taktline("solve", table).out
    assert "--takt" not in taktline("solve", table, "--takt", "10").out


def test_a_broken_rule_of_a_template_names_the_feature(tmp_path):
    line = written(tmp_path, "use std.holes\nfeature bolt = tapped_hole(face = top)\n")
    design = written(tmp_path, "station 1\n  bolt.tap\n  bolt.drill\n", "small.design")
    assert f"for the feature at {line}:2" in taktline("verify", line, design).out


def test_a_flag_is_not_shown_as_a_line_of_the_file(tmp_path):
    path = written(tmp_path)
    rows = [" ".join(row.split()) for row in taktline("solve", path, "--takt", "5.5").out.splitlines()]
    assert {"command line --takt 5.5", f"{path}:3 operation a time 6"} <= set(rows)
    assert "not `minimize takt` (command line)" in taktline("methods", path, "--minimize", "takt").out
