"""A study in a real Jupyter kernel."""

import sys
import time
from pathlib import Path

import pytest

DEFINE = """
import time, biconpart
PAUSE = 0
def alone(instance):
    return {root: [root] for root in instance.roots}
def mine(instance, seed):
    if seed > 2:
        open("waiting", "w").close()
        time.sleep(PAUSE)
    return alone(instance)
"""
RUN = """
methods = {"<b>": mine, "paper": "grow-n"}
limits = {"time_limit": 999, "max_iterations": 99}
study = biconpart.bench("library:case57-3x16-s1", methods, seeds=3, workers=1, **limits)
"""


@pytest.fixture
def kernel(folder, monkeypatch):
    manager = pytest.importorskip("jupyter_client.manager")
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(folder / "jupyter"))
    started, client = manager.start_new_kernel(cwd=str(folder))
    yield started, client
    client.stop_channels()
    started.shutdown_kernel(now=True)


def run(client, code, meanwhile=lambda: None):
    """What the cell printed, and what it showed, by media type."""
    cell, shown = client.execute(code), {"printed": "", "outputs": 0}
    meanwhile()
    while True:
        message = client.get_iopub_msg(timeout=120)
        content = message["content"]
        if message["parent_header"].get("msg_id") != cell:
            continue
        assert message["msg_type"] != "error", content
        shown["printed"] += content.get("text", "")
        shown["outputs"] += message["msg_type"] in ("display_data", "execute_result")
        if message["msg_type"] == "update_display_data":
            shown["updated"] = content["data"]["text/plain"]
        shown |= content.get("data", {})
        if content.get("execution_state") == "idle":
            return shown


@pytest.mark.skipif(sys.platform == "win32", reason="a kernel is interrupted in another way there")
@pytest.mark.long
def test_a_notebooks_function_runs_shows_and_survives_an_interrupt(kernel):
    manager, client = kernel
    run(client, DEFINE)
    shown = run(client, f"{RUN}\nstudy")
    assert (shown["printed"], shown["outputs"], "6/6" in shown["updated"]) == ("", 2, True)
    assert "<h3>paper leads" in shown["text/html"] and "<td>&lt;b&gt;</td>" in shown["text/html"]
    assert "image/png" in run(client, 'study.charts["error-over-time"]')

    def interrupt():
        deadline = time.perf_counter() + 120
        while not Path("waiting").exists() and time.perf_counter() < deadline:
            time.sleep(0.05)
        time.sleep(1)
        manager.interrupt_kernel()

    Path("waiting").unlink()
    shown = run(client, f"PAUSE = 999\n{RUN}\nstudy.interrupted, len(study.runs)", interrupt)
    assert shown["text/plain"] == "(True, 2)"
