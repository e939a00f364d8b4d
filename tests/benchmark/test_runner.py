import csv
import ctypes
import gzip
import json
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest
from filelock import FileLock

from biconpart import check, planted_discs, read_solution
from biconpart.benchmark import best_known as records
from biconpart.benchmark.suites import built_in_suites, load_suite

pytestmark = pytest.mark.usefixtures("blank_charts")

SUITE = """
methods = ["grow-n", { name = "anneal", label = "short" }]
max_iterations = 200
[[instances]]
family = "disc"
parts = 4
max_size = [6, 12]
seeds = 3
"""
PLUGINS = """
import os, time

def alone(instance):
    assert instance.optimum is None and instance.positions is None and instance.name == "unnamed"
    print("chatter")
    return {root: [root] for root in instance.roots}

def slow(instance):
    time.sleep(0.3)
    return alone(instance)

def raises(instance):
    raise KeyError("oops")

def dies(instance):
    os._exit(7)

def hangs(instance):
    time.sleep(1000)

def cheats(instance):
    return {root: instance.nodes for root in instance.roots}
"""
BARE_DASK = "import sys; sys.modules['biconpart'] = None; from dask.__main__ import main; main()"
IS_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")
COMMAND = [sys.executable, "-m", "biconpart"]


@pytest.fixture(autouse=True)
def study_files(folder, monkeypatch):
    Path("suite.toml").write_text(SUITE)
    Path("one.toml").write_text(SUITE.replace("[6, 12]", "6").replace("seeds = 3", ""))
    Path("mine.py").write_text(PLUGINS)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "mine", raising=False)


def rows(path="out/runs.csv"):
    if not Path(path).exists():
        return []
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def results(path="out/runs.csv"):
    return sorted((row["instance"], row["method"], row["objective"], row["iterations"]) for row in rows(path))


def wait_until(condition):
    deadline = time.perf_counter() + 120
    while not condition():
        assert time.perf_counter() < deadline
        time.sleep(0.02)


def test_each_run_is_stored_with_its_solution_and_provenance(cli):
    assert cli("bench suite.toml --output out").status == 0
    assert len(rows()) == 12
    run = next(row for row in rows() if row["instance"] == "disc-4x12-a2-s2")
    instance, _ = planted_discs(4, 12, seed=2)
    solution = read_solution(f"out/solutions/{run['key']}.json.gz", instance)
    assert check(instance, solution) == []
    assert (run["objective"], run["instance_hash"]) == (str(len(solution.covered)), instance.fingerprint())
    assert all(run[name] for name in ("parameters", "version", "machine"))
    assert all(
        Path("out", name).exists() for name in ("error.csv", "hit_rate.csv", "timing.csv", "report.html")
    )


@pytest.mark.long
def test_a_killed_study_resumes_past_a_torn_row_and_repeats_nothing(cli):
    line = "bench suite.toml --output out --methods mine:slow --workers 1"
    with subprocess.Popen([*COMMAND, *line.split()]) as process:
        wait_until(lambda: len(rows()) >= 3)
        process.kill()
    whole = Path("out/runs.csv").read_bytes().splitlines(keepends=True)
    Path("out/runs.csv").write_bytes(b"".join(whole[:3]) + whole[3][:-5])
    assert "resuming: 2 of 6" in cli(line).err
    assert Path("out/runs.csv").read_bytes().startswith(b"".join(whole[:3]))
    assert len({row["key"] for row in rows()}) == len(rows()) == 6


def test_changed_settings_never_mix_with_old_rows(cli):
    cli("bench one.toml --output out")
    before = rows()
    refused = cli("bench one.toml --output out --max-iterations 5")
    assert (refused.status, rows()) == (2, before)
    assert "--fresh" in refused.err
    assert cli("bench one.toml --output out --max-iterations 5 --fresh").status == 0
    assert rows(next(Path("out").glob("before-*/runs.csv"))) == before


def test_a_changed_instance_file_never_mixes_with_old_rows(cli):
    for seed, status in ((1, 0), (2, 2)):
        cli(f"generate --parts 2 --max-size 5 --seed {seed} --output net.json")
        assert cli("bench net.json --methods grow --output out").status == status


def test_a_folder_takes_one_command_at_a_time(cli):
    Path("out").mkdir()
    with FileLock("out/.lock"):
        assert "in use" in cli("bench one.toml --output out").err
    assert rows() == []


def test_a_bad_method_becomes_a_failed_row_and_the_rest_goes_on(cli):
    methods = ",".join(f"mine:{name}" for name in ("raises", "dies", "hangs", "cheats", "alone"))
    outcome = cli(f"bench one.toml --output out --timeout 3 --methods {methods}")
    failures = {row["method"]: row["failure"] for row in rows()}
    causes = {
        "raises": "KeyError",
        "dies": "exit status 7",
        "hangs": "no answer within 3 s",
        "cheats": "not valid",
    }
    assert all(cause in failures[f"mine:{name}"] for name, cause in causes.items())
    assert failures["mine:alone"] == ""
    assert "1 failed" in outcome.out
    assert sum(int(row["failed"]) for row in rows("out/error.csv")) == 4


def test_a_method_is_found_by_its_entry_point(cli, folder):
    Path("mine-1.dist-info").mkdir()
    Path("mine-1.dist-info/METADATA").write_text("Name: mine\nVersion: 1\n")
    Path("mine-1.dist-info/entry_points.txt").write_text("[biconpart.methods]\nlonely = mine:alone\n")
    sys.path.append(str(folder))
    cli("bench one.toml --output out --methods lonely")
    assert [(row["method"], row["objective"]) for row in rows()] == [("lonely", "4")]


@pytest.mark.skipif(IS_WINE, reason="Dask waits for the coarse clock of Windows, which Wine lacks")
@pytest.mark.long
def test_a_bare_scheduler_that_waits_for_workers_and_loses_one_gives_the_local_results(cli, folder):
    elsewhere = folder / "cluster"
    elsewhere.mkdir()
    dask = [sys.executable, "-m", "dask"]
    shared = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "scheduler.json",
    ]
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", BARE_DASK, "scheduler", "--port", "0", *shared], cwd=elsewhere
        )
    ]
    try:
        from distributed import Client

        with Client(scheduler_file=str(elsewhere / "scheduler.json")) as client:
            address = client.scheduler.address
        line = "bench suite.toml --methods grow-n,short,mine:slow --output"
        command = [*COMMAND, *line.split(), "far", "--scheduler", address]
        bench = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        processes.append(bench)
        assert any("has no workers" in said for said in bench.stderr)
        processes += [
            subprocess.Popen([*dask, "worker", "--nthreads", "1", "--no-nanny", *shared], cwd=elsewhere)
            for _ in range(2)
        ]
        wait_until(lambda: len(rows("far/runs.csv")) >= 3)
        processes[-1].kill()
        bench.communicate(timeout=120)
        assert bench.returncode == 0
    finally:
        for process in processes:
            process.kill()
            process.wait()
    cli(line, "out")
    assert results("far/runs.csv") == results()
    assert len(rows()) == 18


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("methods =", "method ="), "no key 'method'"),
        (('"disc"', '"disk"'), "no family 'disk'"),
        (("parts", "part"), "parts"),
        (('"short"', '"grow-n"'), "twice"),
        (('label = "short"', "options = { heat = 1 }"), "no option 'heat'"),
        (("200", '"many"'), "whole number"),
        (("= 4", "= = 4"), "not valid TOML"),
    ],
)
def test_a_bad_suite_is_refused_before_anything_runs(cli, change, message):
    Path("bad.toml").write_text(SUITE.replace(*change))
    outcome = cli("bench bad.toml --output out")
    assert outcome.status == 2
    assert message in outcome.err
    assert not Path("out").exists()


def test_the_built_in_suites_load():
    sizes = {name: len(load_suite([name], []).cases) for name in built_in_suites()}
    assert sizes["paper"] == 2000
    assert {"quick", "networks", "verify"} <= sizes.keys()


def test_verify_reports_a_refuted_optimum(cli):
    cli("generate --parts 3 --max-size 6 --output good.json")
    assert cli("verify good.json --methods grow-n --output out").status == 0
    assert [(row["status"], row["optimum"]) for row in rows("out/verify.csv")] == [("proved", "18")]
    Path("bad.json").write_text(Path("good.json").read_text().replace('"optimum": 18', '"optimum": 17'))
    outcome = cli("verify bad.json --methods grow-n")
    assert outcome.status == 1
    assert "contradiction" in outcome.err


def test_a_stored_bound_comes_with_a_command_that_proves_it(cli, monkeypatch):
    monkeypatch.setattr(records, "RECORDS", Path("records.json.gz"))
    Path("open.toml").write_text(
        '[[instances]]\nfamily = "moved"\nparts = 10\nmax_size = 10\n[[methods]]\nname = "exact"\n'
    )
    cli("bench open.toml --output out")
    records.add_records("open.toml", "out")
    (record,) = json.loads(gzip.decompress(Path("records.json.gz").read_bytes())).values()
    outputs = [cli("", *shlex.split(command)[1:]).out for command in record["proved_by"].split("&&")]
    assert f"Bound    {record['bound']} (gap 0.00%)" in outputs[-1]
