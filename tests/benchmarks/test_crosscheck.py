import time

import pytest

from benchmarks import crosscheck
from benchmarks.cases import generated_case
from benchmarks.peers import Answer
from benchmarks.peers.shop_facts import Facts
from benchmarks.peers.shop_start import first_design
from benchmarks.solvers import blank_run, peer_run
from benchmarks.translation import design_of, peer_model, spec_of
from taktline_compiler.verifier import violations

pytest.importorskip("ortools")
QUICK = ["--seed", "8", "--lines", "1", "--time-limit", "30", "--keep"]


def test_each_line_suits_the_peer_and_its_first_design_is_valid(tmp_path):
    from benchmarks.peers.shop import answer_of

    found = 0
    for seed in range(40):
        case = generated_case(crosscheck.name_of(seed), tmp_path)
        line = case.line()
        assert peer_model(line)
        if start := first_design(Facts(spec_of(line, case.earlier(line))), deadline=time.monotonic() + 60):
            answer = answer_of(start.stations, [], False)
            assert not violations(line, design_of(line, answer.stations, answer.manning)), case.name
            found += 1
    assert found >= 25


def test_agreement_leaves_nothing_behind(tmp_path, capsys):
    assert crosscheck.main([*QUICK, str(tmp_path)]) == 0
    assert "1 are proven by Taktline in every way, 1 are proven by CP-SAT, 0 disagree" in capsys.readouterr().out
    assert not list(tmp_path.iterdir())


def test_a_false_proof_of_taktline_is_reported_and_its_line_kept(tmp_path, capsys, monkeypatch):
    def refusing(case, line, way, seconds):
        return crosscheck.Attempt(blank_run(case, way, seconds)._replace(status="infeasible"))

    monkeypatch.setattr(crosscheck, "_attempt", refusing)
    assert crosscheck.main([*QUICK, str(tmp_path)]) == 1
    assert "search: a design of 108 3 refutes its proof" in capsys.readouterr().out
    assert (tmp_path / f"{crosscheck.name_of(8)}.line").exists()


def test_a_false_proof_of_the_peer_is_reported(tmp_path, capsys, monkeypatch):
    def refusing(case, line, ours, seconds):
        return [peer_run(blank_run(case, "cpsat", seconds), line, Answer(None, [], True))]

    monkeypatch.setattr(crosscheck, "_peer_runs", refusing)
    assert crosscheck.main([*QUICK, str(tmp_path)]) == 1
    assert "cpsat: a design of 108 3 refutes its proof" in capsys.readouterr().out
