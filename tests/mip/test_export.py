"""LP and MPS files, read back by HiGHS."""

import re

import highspy
import pytest

from support.exhaustive import optimum
from support.random_lines import random_line
from support.shop_lines import shop_line
from taktline_backends.mip.methods import MIP_METHODS
from taktline_compiler.formulations.export import model_text
from taktline_compiler.frontend import line_from_text
from taktline_compiler.lowering import lower
from taktline_compiler.presolve import presolve
from taktline_dsl.diagnostics import InputError

AWKWARD = ["Fräsen oben", "Frasen-oben", "e1: + 3 <= x", "End", "鑽孔", "攻絲", "x" * 60, "x" * 61]


def read_back(path, text):
    path.write_text(text, encoding="ascii")
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(option, value)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_highs_finds_the_optimum_of_the_first_goal(suffix, tmp_path):
    for seed in range(40):
        line = random_line(seed, count=(3, 4))
        problem = presolve(lower(line)) if seed % 2 else lower(line)
        highs, best = read_back(tmp_path / f"model{suffix}", model_text(problem, suffix)), optimum(line)
        if best is None:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible, seed
        else:
            assert highs.getObjectiveValue() == pytest.approx(float(best[0]), abs=1e-4), seed


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("formulation", ["general", "places"])
def test_names_are_readable_safe_and_distinct(formulation, suffix, tmp_path):
    line = line_from_text("takt 4\nmax stations 3\n" + "".join(f'operation "{name}" time 1\n' for name in AWKWARD))
    text = model_text(lower(line), suffix, MIP_METHODS[formulation].formulate)
    highs = read_back(tmp_path / f"model{suffix}", text)
    names = [*highs.getLp().col_names_, *highs.getLp().row_names_]
    assert highs.getObjectiveValue() == pytest.approx(2)
    assert {"once(Frasen_oben)", "once(Frasen_oben#2)"} <= set(names)
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"[a-df-z][\w.,#()]{,200}", name, re.ASCII) for name in names)


def test_the_objective_is_in_the_users_units(tmp_path):
    line = line_from_text("max stations 2\nminimize takt\noperation a time 1.25\noperation b time 0.5\n")
    assert read_back(tmp_path / "model.lp", model_text(lower(line), ".lp")).getObjectiveValue() == pytest.approx(1.25)


def test_another_suffix_is_bad_input():
    with pytest.raises(InputError, match=r"not as \.txt"):
        model_text(lower(random_line(0)), ".txt")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_a_model_file_holds_the_shops_statements_under_distinct_names(suffix, tmp_path):
    for seed in range(25):
        line = shop_line(seed + 25 * (suffix == ".lp"), count=(3, 4))
        highs, best = read_back(tmp_path / f"model{suffix}", model_text(lower(line), suffix)), optimum(line)
        names = [*highs.getLp().col_names_, *highs.getLp().row_names_]
        assert len(set(names)) == len(names), seed
        if best is None:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible, seed
        else:
            assert highs.getObjectiveValue() == pytest.approx(float(best[0]), abs=1e-4), seed
