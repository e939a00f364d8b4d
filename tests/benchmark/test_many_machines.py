"""Shards, merging, grids, changed code, and repeating a study from its folder."""

import functools
import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

from biconpart import bench, planted_discs
from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.jobs import Shard, plan_jobs
from biconpart.benchmark.suites import load_suite

pytestmark = pytest.mark.usefixtures("blank_charts")

SUITE = """
max_iterations = 30
methods = [{ name = "grow-n", label = "paper", grid = { p0 = [0.3, 0.9] } }, "anneal"]
instances = [{ family = "disc", parts = 4, max_size = [6, 12], seeds = 2 }]
"""
SOURCES = {
    "entry.py": "def solve(instance):\n    from kit import moves\n    return moves.alone(instance)\n",
    "kit/__init__.py": "",
    "kit/moves.py": "from .deep import alone\n",
    "kit/deep.py": "def alone(instance):\n    return {root: [root] for root in instance.roots}\n",
}
ONE = "library:case57-3x16-s1"


@pytest.fixture(autouse=True)
def study_files(folder, monkeypatch):
    Path("suite.toml").write_text(SUITE)
    Path("kit").mkdir()
    for name, text in SOURCES.items():
        Path(name).write_text(text)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "entry", raising=False)


def results(folder):
    runs = pd.read_csv(Path(folder, "runs.csv")).sort_values(["instance", "method", "seed"])
    return runs[["instance", "method", "seed", "objective", "iterations", "instance_hash"]].to_csv(
        index=False
    )


@pytest.mark.long
def test_merged_shards_equal_the_whole_study_and_a_missing_one_is_named(cli):
    assert cli("bench suite.toml --output whole").status == 0
    shards = [f"results/suite-shard-{number}-of-3" for number in (1, 2, 3)]
    for number in (1, 2, 3):
        outcome = cli(f"bench suite.toml --shard {number}/3 --workers 1")
        assert (outcome.status, "missing" in outcome.err) == (0, False)
    outcome = cli("merge --output joined", shards[0], shards[2], shards[0])
    assert (outcome.status, "shard 2 of 3 is missing" in outcome.err) == (1, True)
    rows = Path(shards[1], "runs.csv").read_text().splitlines(keepends=True)
    Path(shards[1], "runs.csv").write_text("".join(rows[:-1]))
    assert "shard 2 of 3 lacks 1 of its 4 runs" in cli("merge --output joined", shards[1]).err
    Path(shards[1], "runs.csv").write_text("".join(rows))
    outcome = cli("merge --output joined", *shards)
    assert (outcome.status, "warning" in outcome.err) == (0, False)
    assert results("joined") == results("whole")
    assert Path("joined/error.csv").read_text() == Path("whole/error.csv").read_text()
    assert "resuming: 12 of 12" in cli("bench suite.toml --output joined").err


@pytest.mark.parametrize("count", [2, 7])
def test_shards_split_the_jobs_into_about_equal_work_and_share_each_method(count):
    jobs = list(plan_jobs(load_suite(["library:hard"], ["grow-n", "auto"]).with_seeds(2)))
    shares = [Shard(number, count).share(jobs) for number in range(1, count + 1)]
    assert Counter(job.key for share in shares for job in share) == Counter(job.key for job in jobs)
    work = [sum(job.expected_seconds for job in share) for share in shares]
    assert max(work) < 1.05 * min(work)
    assert all(len({job.entrant.label for job in share}) == 2 for share in shares)


def test_a_shard_with_no_runs_merges_too(cli):
    for number in (1, 2):
        assert cli(f"bench {ONE} --methods grow --shard {number}/2 --output s{number}").status == 0
    assert cli("merge s1 s2 --output both").status == 0


@pytest.mark.long
def test_an_edit_to_an_imported_module_never_mixes_with_old_rows(cli):
    line = f"bench {ONE} --methods entry:solve --output"
    assert cli(line, "old").status == 0
    Path("unrelated.py").write_text("")
    assert "resuming: 1 of 1" in cli(line, "old").err
    Path("kit/deep.py").write_text(SOURCES["kit/deep.py"] + "# changed\n")
    refused = cli(line, "old")
    assert (refused.status, "other source code" in refused.err) == (2, True)
    cli(line, "new")
    refused = cli("merge old new --output both")
    assert (refused.status, "other source code" in refused.err, Path("both").exists()) == (2, True, False)
    assert cli("compare old new").status == 0


def test_a_python_programs_imports_are_hashed_too():
    command = json.dumps([sys.executable, "entry.py", "{solution}"])
    Path("program.toml").write_text(
        f'methods = [{{label = "p", command = {command}}}]\ninstances = [{{files = "{ONE}"}}]'
    )
    before = load_suite(["program.toml"], []).entrants[0].settings
    Path("kit/deep.py").write_text("")
    assert load_suite(["program.toml"], []).entrants[0].settings != before


def test_a_grid_makes_a_method_of_each_combination_and_an_option_goes_to_those_that_have_it():
    Path("grid.toml").write_text(SUITE.replace("grid = {", "grid = { expansion = [4, 8],"))
    suite = load_suite(["grid.toml"], []).with_methods(["paper", "auto"]).with_options({"patience": 7})
    assert [(entrant.label, entrant.options) for entrant in suite.entrants] == [
        (f"paper expansion={size} p0={p0}", {"expansion": size, "p0": p0, "patience": 7})
        for size in (4, 8)
        for p0 in (0.3, 0.9)
    ] + [("auto", {})]
    assert {entrant.max_iterations for entrant in suite.entrants} == {30}


def test_a_list_under_options_stays_a_list():
    Path("listing.py").write_text("def solve(instance, sizes): ...")
    Path("list.toml").write_text(
        SUITE.replace('"anneal"', '{ name = "listing:solve", options = { sizes = [1, 2] } }')
    )
    assert load_suite(["list.toml"], []).entrants[-1].options == {"sizes": [1, 2]}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bench suite.toml --option heat=1", "no method has an option 'heat'"),
        ("bench suite.toml --option p0=0.5", "set by the grid"),
        ("verify suite.toml --option cold=3", "true or false"),
        ("bench suite.toml --shard 4/3", "I from 1 to N"),
        ("bench suite.toml --seeds 0", "no seed"),
        ("merge nowhere", "nowhere"),
    ],
)
def test_bad_flags_are_refused_before_anything_is_written(cli, line, message):
    outcome = cli(f"{line} --output out")
    assert (outcome.status, message in outcome.err, Path("out").exists()) == (2, True, False)


def test_verify_fails_on_a_missed_optimum_only_if_told_to(cli):
    line = f"verify {ONE} --methods entry:solve --seeds 2 --option cold=true"
    assert cli(line).status == 0
    outcome = cli(f"{line} --fail-on-miss")
    assert (outcome.status, "entry:solve missed the proved optimum in 2 run(s)" in outcome.err) == (1, True)


@pytest.mark.long
def test_a_folder_repeats_its_study_once_it_has_the_files_that_it_asks_for(folder, tmp_path_factory):
    Path("single.py").write_text(SOURCES["kit/deep.py"])
    methods = {
        "mine": "entry:solve",
        "single": "single:alone",
        "paper": ("grow-n", {"p0": 0.9}),
        "p": "price",
    }
    instances = [ONE, planted_discs(3, 6)[0]]
    bench(instances, methods, start="anneal", seeds=2, max_iterations=20, output="out")
    bench("suite.toml", ["anneal"], output="out")
    elsewhere = Path(shutil.move("out", tmp_path_factory.mktemp("referee")))
    instructions = (elsewhere / "REPEAT.md").read_text(encoding="utf-8")
    assert "# mine also needs kit/__init__.py, kit/deep.py, kit/moves.py" in instructions
    (entry,) = elsewhere.glob("provenance/*/entry.py")
    assert "numpy==" in entry.with_name("packages.txt").read_text()
    shutil.move("kit", entry.parent)
    # In a new process, which has none of the modules.
    code = "import sys, biconpart.reports.studies.writing as w; w.gallery = lambda _: []"
    suites = re.findall(r"biconpart bench (\S+)", instructions)
    code += "; from biconpart.cli import run"
    code += f"; sys.exit(sum(run(['bench', suite, '--output', '../again']) for suite in {suites}))"
    subprocess.run([sys.executable, "-c", code], cwd=elsewhere, check=True)
    assert len(suites) == 2 and results(elsewhere / "../again") == results(elsewhere)


def test_the_imports_within_a_closure_count_under_a_decorator_and_beside_unindented_text():
    def inner(instance): ...

    @functools.wraps(inner)
    def wrapper(instance):
        from kit import moves

        return moves.alone(instance)

    def with_text(instance):
        from kit import moves

        print("""one line,
and another""")
        return moves.alone(instance)

    sys.path.append(str(Path.cwd()))
    for function in (wrapper, with_text):
        assert "kit.deep" in [module.name for module in Entrant.of(function, "mine").modules]
