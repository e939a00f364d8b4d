"""Studies from Python."""

import _thread
import csv
import dataclasses
import functools
import gzip
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import biconpart
from biconpart import InputError, Instance, bench, library, read_study
from biconpart.benchmark.store import Store

pytestmark = pytest.mark.usefixtures("folder", "blank_charts")

WHEEL = Instance.from_networkx(nx.wheel_graph(8), [0], 6).replace(optimum=6)
QUIET = {"progress": False, "workers": 1}


def fan(instance, size=3):
    return {0: range(size)}


def objectives(study):
    return study.runs.set_index("method")["objective"].to_dict()


def test_a_study_of_functions_leaves_nothing_on_disk(folder, monkeypatch, capsys):
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    size = 5
    methods = {
        "plain": fan,
        "bold": (fan, {"size": np.int64(4)}),
        "closure": lambda instance: fan(instance, size),
        "array": (lambda instance, nodes: {0: nodes.tolist()}, {"nodes": np.arange(6)}),
        "paper": "grow-n",
    }
    study = bench([WHEEL], methods, seeds=2, time_limit=30)
    assert objectives(study) == {"plain": 3, "bold": 4, "closure": 5, "array": 6, "paper": 6}
    assert (study.folder, list(folder.iterdir()), "10/10" in capsys.readouterr().err) == (None, [], True)
    assert set(study.runs["seed"]) == {1, 2} and set(study.runs["reference"]) == {"optimum"}
    assert study.summary["method"].tolist()[2:] == ["closure", "bold", "plain"]
    assert study.summary["error_mean"].iloc[-1] == 50
    assert study.runs.groupby("method")["iterations"].count()[["plain", "paper"]].tolist() == [0, 2]
    assert r"\begin{tabular}" in study.latex() and "closure" in str(study) and "error" in study.tables
    study.write_report("later")
    assert "data:image/png" in Path("later/report.html").read_text(encoding="utf-8")


def test_python_and_the_command_line_make_and_resume_the_same_runs(cli):
    study = bench(
        "library:case57-3x16-s1", ["grow", "anneal"], seeds=2, max_iterations=50, output="out", **QUIET
    )
    outcome = cli(
        "bench library:case57-3x16-s1 --methods grow,anneal --seeds 2 --max-iterations 50 --output out"
    )
    assert "resuming: 4 of 4" in outcome.err
    pd.testing.assert_frame_equal(read_study("out").runs, study.runs)
    assert set(pd.read_csv("out/runs.csv")) <= set(study.runs)


def test_the_library_is_a_table_whose_rows_can_be_run_and_have_families(cli):
    cli("library small-tune --output files")
    table = library("small-tune")
    pd.testing.assert_frame_equal(table, pd.read_csv("files/index.csv"))
    study = bench(table.query("nodes <= 58"), ["grow", "anneal"], max_iterations=5, **QUIET)
    assert set(study.runs["family"]) == {"disc", "planar-weighted", "tangled", "weighted"}
    assert study.compare("grow", "anneal")["family"].tolist() == ["all", "disc", "tangled"]


def test_instances_with_any_labels_and_one_name_are_told_apart():
    grids = [Instance.from_networkx(nx.grid_2d_graph(2, n), [(0, 0)], 99) for n in (2, 3)]
    study = bench(grids, "auto", output="out", **QUIET)
    assert study.runs.set_index("instance")["objective"].to_dict() == {"unnamed-1": 4, "unnamed-2": 6}
    assert read_study("out").contradictions == []


def test_a_closure_brings_its_classes_and_caches_and_one_run_leaves_nothing_for_the_next():
    @dataclasses.dataclass
    class Growing:
        calls: list = dataclasses.field(default_factory=list)

        def __call__(self, instance):
            self.calls.append(1)
            return {0: range(fibonacci(3 + len(self.calls)))}

    @functools.cache
    def fibonacci(n):
        return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

    study = bench(WHEEL, Growing(), seeds=3, **QUIET)
    assert study.runs[["method", "objective"]].to_numpy().tolist() == [["Growing", 3]] * 3


def test_a_closure_resumes_only_with_the_same_code_and_values():
    def made(size):
        return lambda instance: fan(instance, size)

    for _ in range(2):
        assert len(bench(WHEEL, {"m": made(4)}, output="out", **QUIET).runs) == 1
    for changed in (made(5), lambda instance: fan(instance, 4)):
        with pytest.raises(InputError, match="m with other source code"):
            bench(WHEEL, {"m": changed}, output="out", **QUIET)


def test_a_functions_digest_is_the_same_in_a_new_session():
    script = (
        "from biconpart.benchmark.closures import Closure\n"
        "WORDS = {'a', 'b', 'c', 'd', 'e'}\n"
        "class Helper:\n    def help(self): return 'x' in {'x', 'y', 'z'}\n"
        "def solve(instance): return WORDS, Helper().help()\n"
        "print(Closure.of(solve).digest)\n"
    )
    digests = set()
    for number in (1, 2):
        Path(f"cell{number}.py").write_text("\n" * number + script)
        environment = os.environ | {"PYTHONHASHSEED": str(number)}
        digests.add(subprocess.check_output([sys.executable, f"cell{number}.py"], env=environment))
    assert len(digests) == 1


def test_a_late_run_is_scored_on_what_it_reported_in_time():
    def silent(instance):
        time.sleep(1.5)
        return fan(instance, 6)

    def reporting(instance, report, pause=1.5):
        report(fan(instance, 4))
        time.sleep(pause)
        report(fan(instance, 5))
        return fan(instance, 6)

    methods = {"silent": silent, "reporting": reporting, "hung": (reporting, {"pause": 999})}
    with pytest.warns(RuntimeWarning, match="silent was late"):
        study = bench(WHEEL, methods, time_limit=1, timeout=4, workers=3, output="out")
    assert objectives(study) == {"silent": 6, "reporting": 4, "hung": 4} and study.runs["late"].all()
    assert study.summary.set_index("method")["late"].to_dict() == {"silent": 1, "reporting": 0, "hung": 0}
    assert study.verdict.startswith("A tie: hung and reporting have 33% mean error; silent is late")
    with pytest.warns(RuntimeWarning):
        assert read_study("out").contradictions == []


def test_strict_stores_a_late_run_as_failed_and_exits_with_1(cli):
    Path("tardy.py").write_text(
        "import time\ndef solve(instance):\n    time.sleep(0.4)\n    return {}\n".replace(
            "{}", "{root: [root] for root in instance.roots}"
        )
    )
    outcome = cli("bench library:case57-3x16-s1 --methods tardy:solve --time-limit 0.1 --strict --output out")
    (row,) = pd.read_csv("out/runs.csv").to_dict("records")
    assert (outcome.status, row["status"], row["failure"][:5], row["late"]) == (1, "failed", "late:", True)


def test_ctrl_c_returns_the_runs_that_had_ended(monkeypatch):
    def slow(instance, seed):
        time.sleep(0 if seed < 3 else 999)
        return fan(instance)

    def add_and_interrupt(store, outcome, add=Store.add):
        add(store, outcome)
        if len(store.added) == 2:
            threading.Timer(0.1, _thread.interrupt_main).start()

    monkeypatch.setattr(Store, "add", add_and_interrupt)
    with pytest.warns(RuntimeWarning, match="interrupted"):
        study = bench(WHEEL, slow, seeds=5, time_limit=999, **QUIET)
    assert (study.interrupted, study.runs["seed"].tolist()) == (True, [1, 2])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"instances": [biconpart.planted_discs(2, 5)]}, "an instance and its solution"),
        ({"instances": nx.path_graph(3)}, "an instance is an Instance"),
        ({"instances": []}, "no instance"),
        ({"methods": [lambda instance: {}, lambda instance: {}]}, "a label of its own"),
        ({"methods": {"m": 3}}, "a method is a name"),
        ({"methods": {3: "auto"}}, "must be text"),
        ({"methods": (fan, {"length": 3})}, "'length'"),
        ({"methods": (lambda instance, seed: {}, {"seed": 3})}, "a setting of the study"),
        ({"methods": lambda instance, lock=threading.Lock(): {}}, "cannot be sent to a worker"),  # noqa: B008
        ({"seeds": 0}, "no seed"),
        ({"seeds": 10**12}, "at most"),
        ({"shard": "0/2"}, "I from 1 to N"),
        ({"time_limit": -1}, "positive"),
    ],
)
def test_bad_arguments_are_refused_before_anything_runs(arguments, message):
    with pytest.raises(InputError, match=message):
        bench(**{"instances": WHEEL, "methods": "grow", "output": "out"} | arguments)
    assert not Path("out").exists()


def edit_the_row(**cells):
    with open("out/runs.csv", encoding="utf-8") as file:
        (row,) = csv.DictReader(file)
    pd.DataFrame([row | cells]).to_csv("out/runs.csv", index=False)
    return Path("out/solutions", f"{row['key']}.json.gz")


@pytest.mark.parametrize("source", ["library", "given", "generated"])
def test_a_row_is_held_against_its_solution_and_that_against_the_checker(cli, source):
    Path("suite.toml").write_text(
        'methods = ["grow"]\ninstances = [{family = "disc", parts = 2, max_size = 5, seeds = [2]}]'
    )
    instances = {"library": "library:case57-3x16-s1", "given": WHEEL, "generated": "suite.toml"}[source]
    study = bench(
        instances, lambda instance: {root: [root] for root in instance.roots}, output="out", **QUIET
    )
    claim = int(study.runs["objective"].item()) + 1
    path = edit_the_row(objective=claim)
    outcome = cli("report out")
    assert (outcome.status, f"gives the objective {claim}, but its stored" in outcome.err) == (1, True)
    assert pd.read_csv("out/error.csv")["failed"].tolist() == [1]
    stored = json.loads(gzip.decompress(path.read_bytes())) | {"objective": claim}
    path.write_bytes(gzip.compress(json.dumps(stored).encode()))
    outcome = cli("report out")
    assert (outcome.status, "its stored solution is not valid" in outcome.err) == (1, True)
