import hashlib
import importlib.util
import json
import sys
from xml.etree import ElementTree

import pytest

from benchmarks.__main__ import main
from benchmarks.builds import builds_table, differences_table
from benchmarks.cases import generated_case
from benchmarks.comparison import faults_table, losses_table, ratios, totals_table
from benchmarks.coverage import coverage_table
from benchmarks.families import build, generate
from benchmarks.meter import metered
from benchmarks.peers import PEERS
from benchmarks.results import Results, Run
from benchmarks.solvers import judged, run_peer, run_product
from benchmarks.translation import design_of, peer_model, spec_of
from taktline_compiler.frontend import line_from_text

# Three operations of 6 s need two stations at a takt of 12 s.
TINY = "takt 12\noperation a time 6\noperation b time 6\noperation c time 6\n"
TWO_STATIONS = [[([0], None), ([1], None)], [([2], None)]]


def run_of(solver="taktline", name="cnc-10-25-s1.line", status="optimal", **fields):
    return Run("set", name, solver, 10, "", "", status, (2,), (2,))._replace(**fields)


def test_a_name_fixes_its_line_for_good():
    names = ["cnc-14-25-s1", "parts-40-13-s1", "blocks-25-10-s1", "equipment-15-33-s1", "mixed-6-0-s1"]
    assert hashlib.sha256("".join(map(generate, names)).encode()).hexdigest()[:16] == "6c7e3a088dfa4264"
    names = ["variants-60-25-s1", "tooling-40-25-s1", "engine-24-25-s1", "sewing-30-25-s1", "blend-6-1-s1"]
    assert hashlib.sha256("".join(map(generate, names)).encode()).hexdigest()[:16] == "e96a4878d769dad7"
    with pytest.raises(ValueError, match="FAMILY-OPERATIONS-DENSITY-SEED"):
        generate("lathe-10-25-s1")


@pytest.mark.parametrize("name", ["cnc-14-25-s2", "parts-20-26-s2", "blocks-25-10-s2", "equipment-15-33-s2"])
def test_the_peers_get_the_line_that_the_product_reads(name):
    line = line_from_text(generate(name))
    spec, original = spec_of(line), build(name)
    assert peer_model(line) == name.partition("-")[0]
    assert sorted(spec.arcs) == sorted(original.arcs)
    for field in ("times", "takt", "setups", "positions", "together", "blocks", "blocks_apart", "equipment", "parts"):
        assert getattr(spec, field) == getattr(original, field)
    assert sorted(spec.apart) == sorted(original.apart)


def test_a_line_with_a_statement_that_the_peers_lack_is_not_given_to_them():
    assert peer_model(line_from_text(TINY)) == "plain"
    assert peer_model(line_from_text(TINY + "a at station 2")) == "shop"
    assert peer_model(line_from_text(TINY + "max workers per station 2\nsetup from a to b in 1")) is None
    assert peer_model(line_from_text(TINY + "block all_three does a, b, c")) is None


@pytest.mark.parametrize(
    ("fields", "stations", "fault"),
    [
        ({"best": "2", "bound": "2"}, TWO_STATIONS, None),
        ({}, [TWO_STATIONS[0]], "c is in no station"),
        ({}, None, "with no design"),
        ({"values": (1,), "bounds": (1,)}, TWO_STATIONS, "reports 1 for a design of 2"),
        ({"best": "3", "bound": "3"}, TWO_STATIONS, "below the listed bound"),
        ({"best": "1", "bound": "1"}, TWO_STATIONS, "above the listed design"),
        ({"best": "infeasible", "bound": "infeasible"}, TWO_STATIONS, "listed as infeasible"),
        ({"best": "2", "status": "infeasible", "bounds": ()}, None, "says infeasible"),
    ],
)
def test_a_wrong_answer_is_a_fault_and_no_proof(fields, stations, fault):
    line = line_from_text(TINY)
    run = judged(run_of(**fields), line, stations and design_of(line, stations))
    assert run.proven == (fault is None)
    assert fault is None or fault in run.faults[0]


def test_ratios_count_a_time_out_as_the_limit_and_skip_easy_and_open_lines():
    def race(name, ours, *peers):
        return [
            run_of(solver, name, "optimal" if seconds else "feasible", seconds=seconds or 10.4)
            for solver, seconds in zip(("taktline", "cpsat", "didppy"), (ours, *peers), strict=True)
        ]

    runs = race("won", 0.1, 4, 2) + race("alone", 2, None, None) + race("lost", None, 5, None)
    runs += race("easy", 0.1, 0.4, 9) + race("open", None, None, None)
    assert ratios(runs) == [20, 5, 0.5]
    assert ratios(runs, both_prove=True) == [20]
    assert [row[1] for row in losses_table(runs)[1:]] == ["lost"]


def test_a_proof_that_another_design_refutes_is_a_fault():
    runs = [run_of(values=(3,), bounds=(3,)), run_of("cpsat", status="feasible", bounds=(1,))]
    assert faults_table(runs)[1:] == [["set", "cnc-10-25-s1.line", "taktline", "a design of 2 refutes its proof"]]


def test_a_later_bound_is_refuted_only_by_a_design_with_the_same_leading_values():
    ours = run_of(status="feasible", values=(2, 9), bounds=(1, 8))
    assert not faults_table([ours, run_of("cpsat", status="feasible", values=(1, 5), bounds=())])[1:]
    assert faults_table([ours, run_of("cpsat", status="feasible", values=(2, 5), bounds=())])[1:]


def test_the_totals_give_the_mean_and_the_worst_gap():
    runs = [run_of(name=str(value), status="feasible", values=(value,), bounds=(10,)) for value in (11, 15)]
    row = dict(zip(*totals_table(runs), strict=True))
    assert (row["Mean gap"], row["Worst gap"]) == ("30.0%", "50.0%")
    assert "no bound" in totals_table([*runs, run_of(name="open", status="feasible", bounds=())])[1]


def test_builds_are_timed_on_the_lines_that_both_prove():
    runs = [run_of(name="a", seconds=1, wall=2), run_of("earlier", "a", seconds=4, wall=5)]
    runs += [run_of(name="b", seconds=3), run_of("earlier", "b", "feasible", values=(3,)), run_of(name="alone")]
    assert builds_table(runs)[1:] == [["set", "2", "1", "1", "1", "1.00 / 4.00", "0.25", "2.00 / 5.00", "0.40"]]
    assert [row[1] for row in differences_table(runs)[1:]] == ["b"]


@pytest.mark.parametrize(
    ("ran", "words"),
    [
        ("abcdefghijklmnopqrst", "all"),
        ("abcdefghijklmnopqrs", "all, except t"),
        ("adgjmps", "one in 3, from the first"),
        ("adgmps", "one in 3, from the first, except j"),
        ("bk", "b, k"),
    ],
)
def test_the_page_says_which_lines_a_solver_ran(ran, words):
    results = Results(sets={"set": list("abcdefghijklmnopqrst")})
    for name in ran:
        results.add(run_of(name=name))
    assert coverage_table(results)[1:] == [["set", "taktline", f"{len(ran)} of 20", words]]


def test_the_products_design_is_read_with_its_resources_workers_and_earlier_design(tmp_path):
    case = generated_case("tangle-10-35-s73", tmp_path)
    run = run_product(case, case.line(), 30)
    assert (run.faults, run.status) == ((), "optimal")


def test_an_earlier_build_runs_in_turn_with_this_one(tmp_path, capsys):
    (tmp_path / "tiny.line").write_text(TINY)
    (tmp_path / "expected.csv").write_text("file,flags\ntiny.line,\ntiny.line,--takt 6\ntiny.line,--takt 18\n")
    saved = tmp_path / "results.json"
    assert (
        main([str(tmp_path), "--no-peers", "--every", "2", "--earlier", sys.executable, "--results", str(saved)]) == 0
    )
    ran = [(run.solver, run.values) for run in Results.load(saved).runs.values()]
    assert ran == [("taktline", (2,)), ("earlier", (2,)), ("earlier", (1,)), ("taktline", (1,))]
    assert "Beside an earlier build" in capsys.readouterr().out


def test_the_meter_sees_memory_and_ends_what_overruns():
    assert metered([sys.executable, "-c", "print(len(b'x' * (200 << 20)))"], 60)[:2] == (0, f"{200 << 20}\n")
    assert 200 < metered([sys.executable, "-c", "b'x' * (200 << 20)"], 60).peak_mb < 260
    assert metered([sys.executable, "-c", "import time; time.sleep(60)"], 0.2).exit_status < 0


def test_a_folder_is_run_saved_resumed_and_written_into_a_page(tmp_path):
    (tmp_path / "tiny.line").write_text(TINY)
    (tmp_path / "expected.csv").write_text("file,flags,best,bound\ntiny.line,,2,2\ntiny.line,--takt 18,2,2\n")
    saved, page = tmp_path / "results.json", tmp_path / "page.md"
    page.write_text("Before\n<!-- results: start -->\nstale\n<!-- results: end -->\nAfter\n")
    arguments = [str(tmp_path), "--no-peers", "--results", str(saved), "--docs", str(page)]
    # At a takt of 18 s one station is enough, which contradicts the second row.
    assert main(arguments) == 1
    assert [run.values for run in Results.load(saved).runs.values()] == [(2,), (1,)]
    before = json.loads(saved.read_text())
    assert main([*arguments, "--resume"]) == 1
    assert json.loads(saved.read_text()) == before
    text = page.read_text()
    assert (text[:7], text[-6:], "stale" in text, "below the listed bound 2" in text) == (
        "Before\n",
        "After\n",
        False,
        True,
    )
    assert ElementTree.parse(tmp_path / "page.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("peer", PEERS)
@pytest.mark.parametrize(
    "name", ["cnc-10-40-s1", "parts-15-26-s1", "blocks-12-15-s1", "equipment-15-33-s1", "plain-12-20-s1"]
)
def test_an_installed_peer_agrees_with_the_product(tmp_path, peer, name):
    if importlib.util.find_spec(PEERS[peer]) is None:
        pytest.skip("the peers are an optional extra")
    case = generated_case(name, tmp_path)
    line = case.line()
    theirs = run_peer(case, line, 30, peer=peer, model=peer_model(line), python=sys.executable, scratch=tmp_path)
    assert (theirs.proven, theirs.values) == (True, run_product(case, line, 30).values)
