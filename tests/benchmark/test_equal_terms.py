"""A run depends on its method, instance, seed and limits, and not on other runs or on whose method it is."""

import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from random import randrange

import pandas as pd
import psutil
import pytest
from numpy.random import randint

import biconpart
from biconpart import InputError, bench, read_study
from biconpart.benchmark.jobs import Shard, plan_jobs
from biconpart.benchmark.suites import load_suite
from stored_runs import runs_of, study_of

pytestmark = [
    pytest.mark.usefixtures("blank_charts"),
    pytest.mark.filterwarnings("ignore:.* were starved"),  # by the other tests
]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only there are runs bound to cores")

SMALL, MOVED = "library:case57-3x16-s1", "library:moved-25x10-a2-s1001"
QUIET = {"progress": False, "workers": 1}
METHODS = """
import json, os, sys
CALLS = []

def alone(instance):
    return {root: [root] for root in instance.roots}

def counting(instance, report):
    CALLS.append(1)
    os.environ["CALLS"] = os.environ.get("CALLS", "") + "x"
    is_loaded = "this_module_is_lazy" in sys.modules
    import this_module_is_lazy
    report(alone(instance), calls=len(CALLS), marks=len(os.environ["CALLS"]))
    report(loaded=is_loaded, own=os.getpid())

def reading(instance, report):
    report(alone(instance), **json.load(open("params.json")))

def editing(instance, seed, name):
    import helper
    json.load(open("params.json"))
    if seed == 1:
        open(name, "a").write(" ")
    return alone(instance)
"""
# One program is waited for. Another is left behind, outside the run's group.
STARTING = """
import subprocess, sys
from terms import alone
BUSY = "import os, time\\nwhile time.process_time() < 0.3: pass\\nprint(len(os.sched_getaffinity(0)))"

def solve(instance, report):
    cores = subprocess.check_output([sys.executable, "-c", BUSY])
    command = [sys.executable, "-u", "-c", BUSY + "; time.sleep(999)"]
    left = subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True)
    left.stdout.readline()
    report(alone(instance), cores=int(cores), left=left.pid)
"""


@pytest.fixture(autouse=True)
def study_files(folder, monkeypatch):
    Path("terms.py").write_text(METHODS)
    Path("params.json").write_text('{"alpha": 1}')
    for name in ("this_module_is_lazy.py", "helper.py"):
        Path(name).write_text("")
    monkeypatch.setattr(sys, "path", list(sys.path))
    for name in ("terms", "other"):
        monkeypatch.delitem(sys.modules, name, raising=False)


def alone(instance):
    return {root: [root] for root in instance.roots}


def counts(study):
    assert not study.runs["failed"].any(), study.failures["failure"].tolist()
    return pd.DataFrame(map(json.loads, study.runs["statistics"]))


@pytest.mark.parametrize("forks", [True, False] if sys.platform == "linux" else [False])
def test_no_run_finds_what_an_earlier_one_left(monkeypatch, forks):
    monkeypatch.setattr("biconpart.benchmark.sandbox.CAN_FORK", forks)
    seen = counts(bench(SMALL, {"one": "terms:counting", "two": "terms:counting"}, seeds=2, **QUIET))
    assert seen[["calls", "marks", "loaded"]].to_numpy().tolist() == [[1, 1, 0]] * 4
    assert seen["own"].nunique() == 4


def test_importing_one_method_changes_nothing_for_another():
    Path("other.py").write_text("import this_module_is_lazy\nfrom terms import counting\n")
    study = bench(SMALL, {"a": "other:counting", "b": "terms:counting"}, seeds=2, **QUIET)
    assert counts(study)["loaded"].tolist() == [1, 1, 0, 0]


def test_a_module_whose_threads_and_open_files_no_fork_could_keep_still_runs_alike_each_time():
    Path("other.py").write_text(
        "from concurrent.futures import ThreadPoolExecutor\nfrom terms import alone\n"
        "POOL, FILE = ThreadPoolExecutor(1), open('params.json')\nPOOL.submit(int).result()\n"
        "def solve(instance, report):\n"
        "    report(alone(instance), read=len(POOL.submit(FILE.read).result()))\n"
    )
    assert counts(bench(SMALL, "other:solve", seeds=2, timeout=30, **QUIET))["read"].tolist() == [12, 12]


def test_unseeded_draws_and_the_order_of_a_set_follow_from_the_seed(monkeypatch):
    def drawing(instance, report):
        report(alone(instance), plain=randrange(10**9), numpy=randint(10**9), text=hash("a") % 10**9)

    both = counts(bench(SMALL, drawing, seeds=2, **QUIET))
    monkeypatch.setenv("PYTHONHASHSEED", "5")
    second = counts(bench(SMALL, drawing, seeds=[2], **QUIET))
    assert both.iloc[1].tolist() == second.iloc[0].tolist()
    assert both.nunique().to_dict() == {"plain": 2, "numpy": 2, "text": 1}


def test_no_built_in_method_imports_anything_while_its_clock_runs():
    """In a new process, as a worker is."""
    script = (
        "import sys\n"
        "from biconpart import read_instance, solve\n"
        "from biconpart.benchmark import entrants, preparing, provenance\n"
        "preparing.set_up(provenance.version())\n"
        f"instance = read_instance({MOVED!r})\n"
        "for name in 'grow-n anneal vns grasp aco price packing cpsat mip exact auto'.split():\n"
        "    entrant = entrants.Entrant(name, name)\n"
        "    preparing.load(entrant)\n"
        "    before = set(sys.modules)\n"
        "    solve(instance, method=name, time_limit=0.3, threads=1)\n"
        "    print(*set(sys.modules) - before, end='')\n"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == ""


@on_linux
@pytest.mark.parametrize("threads", [1, 2])
def test_a_run_and_what_it_starts_get_its_cores_and_their_time_is_counted(threads):
    Path("other.py").write_text(STARTING)
    Path("suite.toml").write_text(
        f'threads = {threads}\nmethods = ["other:solve"]\ninstances = [{{files = "{SMALL}"}}]'
    )
    study = bench("suite.toml", time_limit=99, **QUIET)
    (seen,) = counts(study).to_dict("records")
    assert seen["cores"] == min(threads, len(os.sched_getaffinity(0)))
    assert study.runs["cpu_seconds"].item() > 0.5 and not study.runs["late"].item()
    deadline = time.perf_counter() + 60
    with contextlib.suppress(psutil.NoSuchProcess):
        while psutil.Process(seen["left"]).status() != psutil.STATUS_ZOMBIE:
            assert time.perf_counter() < deadline
            time.sleep(0.01)


@on_linux
def test_runs_of_two_processes_share_a_core_only_when_none_is_free():
    # Under a name of their own, so that the runs of other tests take none of these seats.
    script = (
        "from biconpart.benchmark import cores\n"
        f"cores.SEAT += ' {os.getpid()}'\n"
        "print(*cores.take_cores(1), flush=True); input()"
    )
    allowed = sorted(os.sched_getaffinity(0))[:2]
    command = ["taskset", "-c", ",".join(map(str, allowed)), sys.executable, "-c", script]
    holders, taken = [], []
    for _ in range(2 * len(allowed)):
        holders.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        taken.append(int(holders[-1].stdout.readline()))
    for holder in holders:
        holder.communicate(b"\n")
    assert sorted(taken[: len(allowed)]) == sorted(taken[len(allowed) :]) == allowed


def test_a_run_that_took_more_than_its_cores_is_late(cli):
    def on(threads):
        return {"seconds": 0.5, "seconds_to_best": 0.1, "parameters": json.dumps({"threads": threads})}

    study = study_of(
        *runs_of("greedy", [100] * 8, cpu_seconds=0.9, **on(1)),
        *runs_of("allowed", range(99, 91, -1), cpu_seconds=0.9, **on(2)),
    )
    assert set(study.late) == {"greedy"} and study.verdict.headline == "No winner: greedy is late"
    assert "greedy took more than its cores in 8 of 8 runs, up to 1.8 of them" in str(study.verdict)
    strict = cli("report . --strict")
    assert (strict.status, "0.90 s of processor time in 0.50 s, on 1 core(s)" in strict.err) == (1, True)


@on_linux
def test_the_report_says_that_runs_were_starved():
    def beside_a_rival(instance):
        """The rival is on the run's core, and is no process of the run's."""
        os.sched_setaffinity(rival, os.sched_getaffinity(0))
        while time.process_time() < 0.4:
            pass
        return alone(instance)

    # Linux may share a core out by session, and in ours the rival would split its share with other tests.
    with subprocess.Popen([sys.executable, "-c", "while True: pass"], start_new_session=True) as process:
        rival = process.pid
        try:
            with pytest.warns(RuntimeWarning, match="1 of 1 runs were starved"):
                bench(SMALL, beside_a_rival, time_limit=99, **QUIET)
        finally:
            process.kill()
    assert study_of(*runs_of("m", [9], seconds=1, cpu_seconds=0, starved_seconds=0.02)).notes[1:] == []


def test_our_formulations_run_cold_in_a_study_and_the_tables_say_which_methods_search(cli):
    methods = {"cold": "price", "warm": ("price", {"cold": False}), "exact": "exact", "auto": "auto"}
    study = bench(MOVED, methods, max_iterations=1, output="out", **QUIET)
    runs = study.runs.set_index("method")
    cold = biconpart.solve(MOVED, method="price", cold=True, max_iterations=1, threads=1)
    assert runs["objective"]["cold"] == cold.objective < runs["objective"]["warm"]
    both = "search and proof in one"
    assert study.tables["exact"]["kind"].tolist() == ["proof", both, both]
    assert f"exact ({both}) proved" in study.verdict and "cold proved" in study.verdict
    for text in (
        cli("report out").out,
        study.latex(),
        study.markdown(),
        Path("out/report.html").read_text("utf-8"),
    ):
        assert any("auto" in line and both in line for line in text.splitlines())


def handing_back(instance, report, initial):
    report(initial, given=len(initial.covered))


handing_back.kind = "exact"


def test_all_exact_methods_get_one_start_and_so_does_one_that_is_added_later():
    def unrepeatable(instance):
        partition = biconpart.Partition(instance, int.from_bytes(os.urandom(4)))
        partition.grow()
        return partition

    settings = {"start": unrepeatable, "seeds": 3, "max_iterations": 1, "output": "out"} | QUIET
    bench(MOVED, {"mine": handing_back, "anneal": "anneal"}, **settings)
    study = bench(MOVED, {"later": handing_back, "packing": "packing"}, **settings)
    by_seed = study.runs.pivot(index="seed", columns="method")
    starts = read_study("out/starts").runs["objective"].tolist()
    assert by_seed["objective"]["mine"].tolist() == by_seed["objective"]["later"].tolist() == starts
    assert (by_seed["objective"]["packing"] >= starts).all()
    assert by_seed["start_objective"]["anneal"].isna().all()
    assert "packing (started from unrepeatable)" in study.verdict
    with pytest.raises(InputError, match="other settings"):
        bench(MOVED, {"mine": handing_back}, **settings | {"start": "grow"})


def test_a_program_gets_the_start_in_its_format_and_a_failed_start_fails_the_run(cli):
    copying = [
        sys.executable,
        "-c",
        "import shutil, sys; shutil.copy(*sys.argv[1:])",
        "{initial}",
        "{solution}",
    ]
    Path("suite.toml").write_text(
        f'start = "first"\ninstances = [{{files = "{MOVED}"}}]\ntime_limit = 99\nmethods = [\n'
        '{name = "grow", label = "first", max_iterations = 1},\n'
        f'{{label = "copy", kind = "exact", command = {json.dumps(copying)}}}]'
    )
    first, copy = bench("suite.toml", **QUIET).runs.sort_values("method", ascending=False)["objective"]
    assert first == copy > 100
    with pytest.warns(RuntimeWarning, match="its start failed: ZeroDivisionError"):
        bench("suite.toml", ["copy"], start=lambda instance: 1 / 0, **QUIET)


def test_the_runs_of_one_start_share_a_shard_and_folders_with_other_starts_do_not_merge(cli):
    suite = load_suite(["library:small-tune"], ["anneal", "cpsat", "price", "vns"]).with_methods(
        None, "anneal"
    )
    jobs = list(plan_jobs(suite))
    for number in (1, 2, 3):
        share = pd.DataFrame((job.case.name, job.entrant.label) for job in Shard(number, 3).share(jobs))
        assert set(share[share[1] != "vns"].groupby(0).size()) == {3}
    for method in ("cpsat", "price"):
        cli(f"bench {SMALL} --methods {method} --start grow --max-iterations 1 --output {method}")
    assert cli("merge cpsat price --output both").status == 0
    assert len(read_study("both/starts").runs) == 1
    pd.read_csv("price/runs.csv").assign(start_objective=4).to_csv("price/runs.csv", index=False)
    assert "different starts" in cli("merge cpsat price --output refused").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"methods": "anneal"}, "the study has none"),
        ({"methods": "other:solve"}, "needs a parameter initial=None"),
        ({"instances": biconpart.weighted_discs(2, 5)[0]}, "the start grow does not take"),
    ],
)
def test_a_start_that_not_all_would_get_is_refused(arguments, message):
    Path("other.py").write_text("def solve(instance, **keywords): ...\nsolve.kind = 'exact'\n")
    with pytest.raises(InputError, match=message):
        bench(**{"instances": SMALL, "methods": "cpsat", "start": "grow"} | arguments)


@pytest.mark.parametrize("on_import", [False, True])
def test_an_edited_data_file_never_mixes_two_methods_under_one_label(cli, on_import):
    Path("other.py").write_text("from terms import alone\nopen('params.json').close()\n")
    line = f"bench {SMALL} --methods {'other:alone' if on_import else 'terms:reading'} --output"
    assert cli(line, "old", "--seed", 1).status == 0
    assert list(json.loads(read_study("old").runs["files"].item())) == ["params.json"]
    Path("params.json").write_text('{"alpha": 2}')
    refused = cli(line, "old", "--seeds", 2)
    assert (refused.status, "with another params.json" in refused.err) == (2, True)
    assert cli(line, "new", "--seed", 2).status == 0
    assert "has read another params.json" in cli("merge old new --output both").err
    pd.concat(pd.read_csv(f"{name}/runs.csv") for name in ("old", "new")).to_csv("old/runs.csv", index=False)
    assert "kept apart as #1 to #2" in cli("report old").err
    Path("params.json").unlink()
    if not on_import:
        assert "no longer there" in cli(line, "new", "--seeds", 2).err


@pytest.mark.parametrize("name", ["params.json", "helper.py"])
def test_a_file_that_changes_during_a_study_stops_it(cli, name):
    done = cli(
        f"bench {SMALL} --methods terms:editing --option name={name} --seeds 3 --workers 1 --output out"
    )
    assert (done.status, f"{name} has changed between the runs" in done.err) == (2, True)
    assert pd.read_csv("out/runs.csv")["seed"].tolist() == [1]


def test_what_a_run_or_its_program_writes_and_reads_back_is_no_part_of_the_method():
    def scratching(instance, seed):
        Path("own.txt").write_text(str(seed))
        subprocess.run([sys.executable, "-c", f"open('answer.txt', 'w').write('{seed}')"], check=True)
        assert Path("own.txt").read_text() == Path("answer.txt").read_text()
        return alone(instance)

    runs = bench(SMALL, scratching, seeds=3, time_limit=99, **QUIET).runs
    assert (runs["files"].tolist(), runs["failed"].any()) == ([""] * 3, False)
