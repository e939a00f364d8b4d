import doctest
import importlib
import itertools
import pkgutil
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import networkx as nx
import pytest

import biconpart

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def examples(folder):
    shutil.copytree(ROOT / "examples", folder / "examples")


def test_docstring_examples_run():
    # An editable install maps each folder by itself, so a walk from the top package would see api/ alone.
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    names = set(settings["tool"]["setuptools"]["packages"])
    for package in sorted(names):
        folders = importlib.import_module(package).__path__
        names.update(found.name for found in pkgutil.iter_modules(folders, f"{package}."))
    results = [doctest.testmod(importlib.import_module(name)) for name in sorted(names)]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) >= 8


@pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", ROOT / "docs/api.md", ROOT / "docs/benchmarking.md", ROOT / "docs/own-condition.md"],
    ids=lambda page: page.name,
)
def test_python_examples_in_the_docs_run(examples, page):
    test = doctest.DocTestParser().get_doctest(
        page.read_text(encoding="utf-8").replace("```", ""), {}, page.name, None, 0
    )
    result = doctest.DocTestRunner().run(test)
    assert (result.failed, result.attempted > 0) == (0, True)


def test_the_readmes_commands_on_the_example_network_run(examples, cli):
    commands = re.findall(
        r"(?m)^biconpart ((?:solve|check) examples/.*)$", PAGES[0].read_text(encoding="utf-8")
    )
    assert commands
    assert [cli("", *shlex.split(command)).status for command in commands] == [0] * len(commands)


@pytest.mark.parametrize("script", ["grid", "mesh"])
def test_example_scripts_run(examples, script):
    subprocess.run([sys.executable, f"examples/{script}.py"], check=True)
    assert Path(f"{script}.png").exists()


def test_the_example_of_ring_lengths_keeps_its_limit(examples):
    pytest.importorskip("topohub")
    example = runpy.run_path("examples/ring_length.py", run_name="__main__")
    backbone, result = example["backbone"], example["result"]
    assert result.status == "optimal"
    assert len(result.parts) < result.objective < biconpart.solve(backbone, example["HUBS"], 10).objective
    for hub, cities in result.parts.items():
        part = backbone.subgraph(cities)
        for city in set(cities) - {hub}:
            pairs = itertools.combinations(nx.all_simple_paths(part, hub, city), 2)
            rings = [(one, other) for one, other in pairs if set(one) & set(other) == {hub, city}]
            assert min(sum(nx.path_weight(part, path, "dist") for path in ring) for ring in rings) <= 600


def test_the_example_of_hops_after_a_failure_keeps_its_limit(examples):
    example = runpy.run_path("examples/hops_after_a_failure.py", run_name="__main__")
    result = example["result"]
    assert result.objective > len(result.parts)
    for gateway, radios in result.parts.items():
        for failed in set(radios) - {gateway}:
            assert nx.eccentricity(example["radios"].subgraph(set(radios) - {failed}), gateway) <= 3


@pytest.mark.long
def test_the_example_suite_runs_the_example_heuristic(examples, folder):
    Path("my_heuristic.py").write_text("raise ImportError('the module beside the suite comes first')")
    subprocess.run([sys.executable, "-m", "biconpart", "bench", "examples/my_suite.toml"], check=True)
    runs = Path("results/my_suite/runs.csv").read_text(encoding="utf-8")
    assert ",mine," in runs
    assert "failed" not in runs


@pytest.mark.long
def test_the_tuning_example_chooses_on_tune_and_reports_on_test(examples):
    pytest.importorskip("optuna")
    flags = ["--trials", "2", "--seeds", "1", "--seconds", "0.02"]
    printed = subprocess.check_output(
        [sys.executable, "examples/tune.py", "grow-n", *flags], text=True, encoding="utf-8"
    )
    assert "Best options on library:pieces-tune: {'p0': " in printed
    assert re.search(r"piece +64 +(tuned|default) ", printed)


def test_links_between_pages_lead_somewhere():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)[#)]", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_api_reference_has_every_public_name_and_no_other():
    reference = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in biconpart.__all__ if f"`{name}" not in reference] == []
    called = re.findall(r"(?m)^\| `(\w+)\(", reference)
    assert len(called) > 20 and set(called) <= set(biconpart.__all__)


@pytest.mark.long
def test_the_page_on_your_own_method_can_be_followed_from_an_empty_folder(cli, blank_charts, monkeypatch):
    """Its files are saved, its commands run, and each line that it shows under one is printed."""
    page = (ROOT / "docs/own-method.md").read_text(encoding="utf-8")
    for name, code in re.findall(r"(?s)```python\n# (\w+\.py)\n(.*?)```", page):
        Path(name).write_text(code, encoding="utf-8")
    for name in ("my_heuristic.py", "my_model.py"):
        shutil.copy(ROOT / "examples" / name, name)
    monkeypatch.syspath_prepend(Path.cwd())
    commands = re.findall(r"(?m)^\$ biconpart (.*)\n((?:[^$`].*\n)*)", page)
    assert len(commands) >= 6
    for command, shown in commands:
        done = cli("", *shlex.split(command))
        assert done.status == 0, done.err
        assert [line for line in shown.splitlines() if line not in done.out + done.err] == []
    test = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "own-method.md", None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0
    assert Path("faults.png").exists()
    assert Path("small.png").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_a_heading_that_exist(page):
    for file, anchor in re.findall(
        r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)$", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
