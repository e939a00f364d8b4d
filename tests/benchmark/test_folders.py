"""A results folder is fit to give away, and no command replaces or deletes what it did not make."""

import errno
import gzip
import json
import os
import shutil
import socket
import sys
from os import environ
from pathlib import Path

import pandas as pd
import pytest
from filelock import SoftFileLease

from biconpart import InputError, bench, planted_discs, read_study, write_instance
from biconpart.benchmark.privacy import without_paths
from biconpart.benchmark.store import Store
from stored_runs import runs_of, study_of

pytestmark = [pytest.mark.usefixtures("blank_charts"), pytest.mark.filterwarnings("ignore::RuntimeWarning")]

SMALL = "library:case57-3x16-s1"
GROW = f"bench {SMALL} --methods grow --max-iterations 1"
OLD = Path(__file__).parents[1] / "data/version-1/results"
SECRET = "swordfish"
MODULE = """
import settings
def solve(instance, path):
    open(path).read()
    open(path + ".missing")
"""


@pytest.fixture(autouse=True)
def own_import_path(folder, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def contents(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def leaks(folder, *texts):
    unpacked = {
        name: gzip.decompress(data) if name.endswith(".gz") else data
        for name, data in contents(folder).items()
    }
    forms = [form.encode() for text in texts for form in (str(text), json.dumps(str(text))[1:-1])]
    return [name for name, data in unpacked.items() if any(form in data for form in forms)]


def save(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def test_a_folder_holds_a_functions_own_text_and_no_value_or_path(folder, monkeypatch, tmp_path_factory):
    monkeypatch.setenv("TOKEN", SECRET)
    far, settings = tmp_path_factory.mktemp("far away"), {"password": SECRET}
    for name in "ab":
        write_instance(planted_discs(2, 5, seed=ord(name))[0], far / name / "net.json")

    def mine(instance, extra=None):
        assert environ["TOKEN"] == settings["password"]
        return {root: [root] for root in instance.roots}

    methods = {"f": mine, "o": (mine, {"extra": {SECRET}}), "l": lambda instance: mine(instance)}  # swordfish
    study = bench([far / "a/net.json", far / "b/net.json"], methods, output=folder / "out", progress=False)
    assert not study.runs["failed"].any()
    assert leaks("out", SECRET, folder, far.parent, sys.prefix) == []
    texts = {data.decode() for name, data in contents("out").items() if "function_" in name}
    assert {text.splitlines()[0] for text in texts} == {
        "def mine(instance, extra=None):",
        "lambda instance: mine(instance)",
    }


def test_a_folder_holds_a_methods_own_file_and_only_hashes_of_others(folder, cli, tmp_path_factory):
    licence = tmp_path_factory.mktemp("far away") / "solver.lic"
    files = {"study/private.py": MODULE, "study/settings.py": f"KEY = {SECRET!r}", licence: SECRET}
    save(files | {"study/program.py": "import settings\n1 / 0", "study/key.lic": SECRET})
    command = [sys.executable, "program.py", "key.lic", f"--licence={licence}", "{solution}"]
    Path("study/suite.toml").write_text(
        f'instances = [{{files = "{SMALL}"}}]\nmethods = [{{label = "p", command = {json.dumps(command)}}},\n'
        f'{{name = "private:solve", options = {{path = {json.dumps(str(licence))}}}}}]'
    )
    cli("bench", folder / "study/suite.toml", "--output", folder / "out")
    assert [failure[:12] for failure in read_study("out").failures["failure"]] == [
        "ProgramError",
        "FileNotFound",
    ]
    assert leaks("out", SECRET, folder, licence.parent.parent, sys.prefix, "=far away") == []
    (home,) = Path("out/provenance").iterdir()
    assert {path.name for path in home.glob("*.py")} == {"private.py", "program.py"}
    sources = json.loads((home / "sources.json").read_text())
    assert {"key.lic", "solver.lic", "settings.py"} <= sources["p"]["hashes"].keys()


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        (
            "bench /srv/a/suite.toml --output=/srv/b/out --shard 1/2",
            "bench suite.toml --output=out --shard 1/2",
        ),
        (r"No such file: 'C:\Users\A B\x.csv' or D:/data/y.csv", "No such file: 'x.csv' or y.csv"),
        ("PATH=/opt/a/b:/opt/c/d", "PATH=b:d"),
        ("{results}/instances/a.json ../x/y ./a/b https://example.org/a/b (a + b)/c/d", None),
    ],
)
def test_absolute_paths_are_cut_and_nothing_else(text, cut):
    assert without_paths(text) == (cut or text)


def test_a_merge_leaves_the_pickles_and_copied_files_of_an_old_folder_behind(cli):
    shutil.copytree(OLD, "old")
    invocation = dict.fromkeys(("date", "version", "machine", "plan"), "x") | {"keys": []}
    kept = {
        "suite.toml": 'methods = [{ name = "mine:solve" }, { name = "function_ab:solve" }]',
        "mine.py": "",
        "command-whole.json": json.dumps(invocation | {"command": f"biconpart bench /home/{SECRET}/s.toml"}),
    }
    private = dict.fromkeys(("function_ab.py", "function_ab.txt", "function_ab.pickle", "key.lic"), SECRET)
    save({f"old/provenance/0123abcd/{name}": text for name, text in (kept | private).items()})
    save({"old/instances/mine.csv": SECRET})
    pd.read_csv("old/runs.csv").assign(failure=f"no /home/{SECRET}/x").to_csv("old/runs.csv", index=False)
    assert "key.lic may be private" in cli("merge old --output new").err
    assert (leaks("new", SECRET), contents("new/provenance/0123abcd").keys()) == ([], kept.keys())


@pytest.mark.parametrize("line", [GROW, f"{GROW} --fresh", f"verify {SMALL}", "merge old"])
@pytest.mark.parametrize("name", ["exact.csv", "instances/net.csv", "runs.csv", "format.json"])
def test_a_folder_that_has_other_files_is_refused_and_left_as_it_was(cli, line, name):
    shutil.copytree(OLD, "old")
    save({f"paper/{name}": "mine"})
    done = cli(f"{line} --output paper")
    assert (done.status, "not a results folder" in done.err, contents("paper")) == (
        2,
        True,
        {name: b"mine"},
    )


@pytest.mark.parametrize("is_from_0_1", [False, True])
def test_a_users_files_in_a_results_folder_stay_where_they_are(cli, is_from_0_1):
    cli(f"{GROW} --output out")
    if is_from_0_1:
        Path("out/.report.json").unlink()
    own = dict.fromkeys(("exact.csv", "instances/net.csv", "charts/mine.svg", "notes.txt"), "mine")
    save({f"out/{name}": text for name, text in own.items()})
    for line in ("report out", f"{GROW} --output out --fresh", f"{GROW} --output out --seeds 2"):
        assert cli(line).status == 0
    refused = cli(f"bench {SMALL} --methods price --output out")
    assert (refused.status, "exact.csv would be overwritten" in refused.err) == (2, True)
    assert {name: Path("out", name).read_text() for name in own} == own
    (aside,) = Path("out").glob("before-*")
    assert (aside / "tables.tex").exists() and len(read_study(aside).runs) == 1


def test_a_report_replaces_and_removes_its_own_files_and_no_others(cli):
    study_of(*runs_of("m", [9], kind="exact"), folder="runs")
    study = read_study("runs")
    save({"runs/tables.tex": "mine", "paper/tables.tex": "mine", "paper/main.tex": "mine"})
    assert cli("report runs").status == 2
    with pytest.raises(InputError, match="did not make it"):
        study.write_report("paper")
    assert contents("paper") == {"tables.tex": b"mine", "main.tex": b"mine"}
    Path("paper/tables.tex").unlink()
    study.write_report("paper")
    assert Path("paper/exact.csv").exists()
    study_of(*runs_of("m", [9]), folder="runs")
    read_study("runs").write_report("paper")
    assert not Path("paper/exact.csv").exists() and Path("paper/main.tex").exists()


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (f"shrink {SMALL} --method grow --output small.json", "small.png"),
        (f"export {SMALL} --output model.lp", "model.names.csv"),
        ("library case57-3x16-s1 --output .", "index.csv"),
        ("library case57-3x16-s1 --output .", "NOTICE.txt"),
        ("library case57-3x16-s1 --output .", "case57-3x16-s1.solution.json"),
        (f"solve {SMALL} --initial plan.csv --actions plan.csv", "plan.csv"),
        (f"solve {SMALL} --initial plan.csv --output ./plan.csv", "plan.csv"),
        (f"reinforce {SMALL} --budget 1 --initial plan.csv --output plan.csv", "plan.csv"),
    ],
)
def test_no_command_replaces_an_input_or_a_file_that_was_not_named(cli, line, name):
    Path(name).write_text("mine")
    done = cli(line)
    assert (done.status, "would be overwritten" in done.err, contents(".")) == (2, True, {name: b"mine"})


def test_a_command_replaces_what_it_made_before(cli):
    Path("bare.py").write_text("def solve(instance):\n    return {root: [root] for root in instance.roots}\n")
    write_instance(planted_discs(1, 4)[0], "net.json")
    library = "library case57-3x16-s1 --output files"
    for line in (
        "shrink net.json --method bare:solve --output small.json",
        "export net.json --output m.lp",
        library,
    ):
        assert [cli(line).status for _ in range(2)] == [0, 0]
    for name in ("case57-3x16-s1.solution.json", "index.csv"):  # as they were under an earlier record
        Path("files", name).write_text(Path("files", name).read_text().replace("38", "37"))
    assert cli(library).status == 0


@pytest.mark.skipif(sys.platform == "win32", reason="it has no flock to take away")
@pytest.mark.parametrize("error", [errno.ENOLCK, errno.ENOSYS])
def test_without_flock_a_folder_takes_one_command_and_outlives_one_killed_elsewhere(cli, monkeypatch, error):
    def no_flock(*_):
        raise OSError(error, os.strerror(error))

    monkeypatch.setattr("fcntl.flock", no_flock)
    monkeypatch.setattr("biconpart.benchmark.locking.LEASE_SECONDS", 1.5)
    with Store(Path("out")):
        refused = cli(f"{GROW} --output out")
        assert (refused.status, ".lease" in refused.err.splitlines()[-1]) == (2, True)
    with SoftFileLease("out/.lease", lease_duration=1.5):
        marker = Path("out/.lease").read_text()
    assert socket.gethostname() in marker
    Path("out/.lease").write_text(marker.replace(socket.gethostname(), "another-node"))
    assert cli(f"{GROW} --output out").status == 0
    assert not Path("out/.lease").exists()


def test_the_next_command_removes_the_drafts_that_a_kill_left(cli):
    cli(f"{GROW} --output out")
    save(
        {f"out/{place}.{'0' * 32}.tmp": "half" for place in ("", "solutions/", "charts/")}
        | {"out/.my.tmp": ""}
    )
    cli(f"{GROW} --output out")
    assert [path.name for path in Path("out").rglob("*.tmp")] == [".my.tmp"]
