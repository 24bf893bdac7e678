import csv
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from cli import plug_in, terminal
from cli.running import COMMAND, SMALL, taktline, written
from cli.terminal import wait_for
from taktline.whatif import ranges


def statuses(answer):
    return [run["status"] for run in answer["runs"]]


@pytest.mark.parametrize(
    ("text", "step", "expected"),
    [
        ("40..50", "5", [40, 45, 50]),
        ("40..52", "5", [40, 45, 50]),
        ("0.1..0.3", "0.1", [Fraction(1, 10), Fraction(2, 10), Fraction(3, 10)]),
        ("1..2 min", "0.5", [60, 90, 120]),
        ("30 s..1 min", "15 s", [30, 45, 60]),
        ("45,50,45", None, [45, 50]),
        ("40..80", None, list(range(40, 81, 5))),
    ],
)
def test_ranges(text, step, expected):
    assert ranges.takts(text, step) == expected


@pytest.mark.parametrize(
    "flags",
    [
        "--takt 9..5",
        "--takt 5..9 --step 0",
        "--takt 1..9999999 --step 1",
        "--takt 5..",
        "--step 1",
        "--demand 5",
        "--jobs 0",
    ],
)
def test_bad_usage_is_status_2(tmp_path, flags):
    outcome = taktline("sweep", written(tmp_path), *flags.split())
    assert (outcome.status, outcome.out) == (2, "")


def test_a_takt_sweep_gives_a_table_a_file_and_a_plot(tmp_path):
    table, plot = tmp_path / "runs.csv", tmp_path / "runs.svg"
    outcome = taktline("sweep", written(tmp_path), "--takt", "5..20", "--step", 5, "-o", table, "--plot", plot)
    assert (outcome.status, len(outcome.out.splitlines()), outcome.err.count("/4] ")) == (0, 5, 4)
    rows = [
        (row["takt"], row["status"], row["stations value"]) for row in csv.DictReader(table.read_text().splitlines())
    ]
    assert rows == [("5", "infeasible", ""), ("10", "optimal", "2"), ("15", "optimal", "2"), ("20", "optimal", "1")]
    assert len(ElementTree.parse(plot).findall("{*}circle")) == 3


def test_a_demand_sweep_keeps_the_period_and_the_availability(tmp_path):
    line = written(tmp_path, SMALL.replace("takt 10", "demand 300 per 1 h\navailability 50%"))
    runs = taktline("sweep", line, "--demand", "90..180", "--step", 90, "--json").json["runs"]
    assert [(run["demand"], run["takt"], len(run["result"]["stations"])) for run in runs] == [(90, 20, 1), (180, 10, 2)]


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    outcome = taktline("sweep", written(tmp_path, "nonsense", "bad.line"), written(tmp_path), "--json")
    assert (outcome.status, statuses(outcome.json)) == (2, ["failed", "optimal"])


def test_a_dead_process_fails_only_its_own_run(tmp_path, monkeypatch):
    plug_in.install(tmp_path, monkeypatch)
    outcome = taktline("sweep", written(tmp_path), "--takt", "12,13,14", "--method", "moody", "--jobs", 1, "--json")
    assert (outcome.status, statuses(outcome.json)) == (3, ["feasible", "failed", "feasible"])


def test_ctrl_c_keeps_finished_runs_and_ends_the_workers(tmp_path, monkeypatch):
    flag = plug_in.install(tmp_path, monkeypatch)
    command = [*COMMAND, "sweep", written(tmp_path), "--takt", "16,17,18", "--method", "moody", "--jobs", "1", "--json"]
    with terminal.started(command) as child:
        worker = int(wait_for(flag))
        terminal.press_ctrl_c(child)
        out, err = child.communicate(timeout=30)
    assert (child.returncode, statuses(json.loads(out))) == (3, ["feasible", "skipped", "skipped"])
    assert b"Traceback" not in err
    assert not terminal.is_running(worker)


def test_workers_end_with_a_parent_that_is_killed(tmp_path, monkeypatch):
    flag = plug_in.install(tmp_path, monkeypatch)
    command = [*COMMAND, "sweep", written(tmp_path), "--takt", "17", "--method", "moody", "--time-limit", "600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as child:
        wait_for(flag)
        child.kill()
        child.communicate(timeout=30)  # returns once every process that shares the pipe has ended
    assert child.returncode == (1 if os.name == "nt" else -signal.SIGKILL)


def test_a_script_needs_no_main_guard(tmp_path):
    script = f"import taktline\nprint(taktline.sweep([taktline.loads({SMALL!r})])[0].status)"
    assert subprocess.check_output([sys.executable, written(tmp_path, script, "script.py")], text=True) == "optimal\n"


SCHEDULER = """
import asyncio
from distributed import Scheduler

async def serve():
    async with Scheduler(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0") as it:
        print(it.address, flush=True)
        await it.finished()

asyncio.run(serve())
"""
WORKER = "--host 127.0.0.1 --nthreads 1 --no-nanny --no-dashboard --dashboard-address 127.0.0.1:0"


def test_a_dask_cluster_outlives_a_worker_and_ends_with_its_scheduler(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    flag, children = plug_in.install(tmp_path, monkeypatch), []

    def start(*command, errors=subprocess.DEVNULL):
        children.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, cwd=tmp_path, text=True))
        return children[-1]

    def sweep_killing(victim):
        """The fourth of six runs hangs, and then the victim dies."""
        flags = f"--takt 14..19 --step 1 --method moody --cluster {address} --json".split()
        sweep = start(*COMMAND, "sweep", written(tmp_path), *flags, errors=subprocess.PIPE)
        victim(int(wait_for(flag))).kill()
        out, err = sweep.communicate(timeout=60)
        flag.unlink()
        return sweep.returncode, json.loads(out), err

    try:
        scheduler = start(sys.executable, "-c", SCHEDULER)
        address = scheduler.stdout.readline().strip()
        workers = [
            start(sys.executable, "-m", "distributed.cli.dask_worker", address, *WORKER.split()) for _ in range(2)
        ]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=60)
        status, answer, _ = sweep_killing(lambda busy: next(worker for worker in workers if worker.pid == busy))
        assert (status, statuses(answer)) == (0, ["feasible"] * 6)
        assert max(run["result"]["seconds"] for run in answer["runs"]) < 60  # the stuck run was made again

        status, answer, err = sweep_killing(lambda busy: scheduler)
        assert (status, statuses(answer)) == (3, ["feasible"] * 3 + ["skipped"] * 3)
        assert f"lost the Dask scheduler at {address}" in err
        assert "Traceback" not in err
    finally:
        for child in children:
            child.kill()
            child.communicate()
