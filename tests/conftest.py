import os
import shutil
import signal
from types import SimpleNamespace

import pytest
from hypothesis import settings

from biconpart.cli import run

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


BROWSER = "tox -e browser runs this, with Chromium or Chrome and its chromedriver on PATH"


def pytest_addoption(parser):
    parser.addoption(
        "--graphs", type=int, default=50, help="random graphs to hold each solver against brute force"
    )
    parser.addoption("--solver", default="SCIP_PY", help="the PuLP solver to hold against brute force")
    parser.addoption("--slurm", action="store_true", help="start a Slurm of one node, and run studies on it")


def pytest_configure():
    """A shell starts background jobs deaf to Ctrl-C, and they would pass that on to all that they start."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_itemcollected(item):
    """`-k brute_force` selects every test that grows with --graphs, whatever its name."""
    if "graph_count" in item.fixturenames:
        item.extra_keyword_matches.add("brute_force")


@pytest.fixture
def graph_count(request):
    return request.config.getoption("--graphs")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def blank_charts(monkeypatch):
    """Pictures take most of a small study's time, and the reports have tests of their own."""
    monkeypatch.setattr("biconpart.reports.studies.writing.gallery", lambda _: [])
    monkeypatch.setattr("biconpart.reports.studies.page.draw", lambda *_: None)
    monkeypatch.setattr("biconpart.reports.studies.page.render", lambda *_, **__: b"")


@pytest.fixture
def cli(capsys, folder):
    def call(line, *more):
        capsys.readouterr()
        status = run([*line.split(), *map(str, more)])
        output = capsys.readouterr()
        return SimpleNamespace(status=status, out=output.out, err=output.err)

    return call


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver", reason=BROWSER)
    options = webdriver.ChromeOptions()
    flags = ["--headless", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    for flag in flags:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = shutil.which("chromedriver")
    assert driver, BROWSER
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser
