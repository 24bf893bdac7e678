"""What a new user gets wrong on the command line."""

from cli.running import taktline, written


def test_a_design_in_place_of_the_line_is_one_error(tmp_path):
    design = written(tmp_path, "taktline design 1\nstation 1\n  a\n  b\n", "small.design")
    outcome = taktline("verify", design, written(tmp_path))
    assert (outcome.status, outcome.err.count("error:")) == (2, 1)
    assert "the line comes first" in outcome.err
