"""Outside programs as methods."""

import csv
import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import psutil
import pytest

from biconpart.instances.formats.stored.solutions import read_trace

pytestmark = pytest.mark.usefixtures("blank_charts")

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
PROGRAM = """
import json, os, subprocess, sys, time
mode, given, answer = sys.argv[1:4]
instance = json.load(open(given))
assert not {"optimum", "positions", "name"} & instance.keys()
assert float(sys.argv[4][8:]) > 0 and sys.argv[5] == "$HOME; 7"

def write(nodes):
    parts = [{"root": instance["roots"][0], "nodes": nodes}]
    with open(answer + ".new", "w") as file:
        json.dump({"format": "biconpart-solution", "version": 1, "parts": parts}, file)
    os.replace(answer + ".new", answer)

child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(1000)"])
open(f"child-{mode}", "w").write(str(child.pid))
print("chatter " * 50_000, file=sys.stderr)
print("last words", file=sys.stderr, flush=True)
if mode == "crashes":
    write(instance["nodes"])
    os.abort()
elif mode == "hangs":
    time.sleep(1000)
elif mode == "rubbish":
    open(answer, "w").write("{oops")
elif mode == "wrong":
    write(instance["nodes"] + ["nowhere"])
elif mode == "improves":
    for nodes in (instance["roots"], instance["nodes"] * 2, instance["nodes"]):
        write(nodes)
        time.sleep(0.6)
"""


def suite_of(*modes):
    Path("study").mkdir(exist_ok=True)
    Path("study/program.py").write_text(PROGRAM)
    words = ["{instance}", "{solution}", "seconds={seconds}", "$HOME; {seed}"]
    commands = {mode: json.dumps([sys.executable, "program.py", mode, *words]) for mode in modes}
    methods = (f'[[methods]]\nlabel = "{mode}"\ncommand = {command}\n' for mode, command in commands.items())
    Path("study/suite.toml").write_text(
        'seeds = [7]\ntime_limit = 30\n[[instances]]\nfamily = "disc"\nparts = 1\nmax_size = 6\n'
        + "".join(methods)
    )


def rows():
    with open("out/runs.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.skipif(not (shutil.which("cc") or find_spec("ziglang")), reason="the example needs a C compiler")
def test_the_c_example_is_compiled_run_and_verified(cli):
    for name in ("cycles.c", "c_suite.toml"):
        shutil.copy(EXAMPLES / name, name)
    assert "'./cycles' is missing" in cli("bench c_suite.toml --output out").err
    compiler = ["cc"] if shutil.which("cc") else [sys.executable, "-m", "ziglang", "cc"]
    program = "cycles.exe" if sys.platform == "win32" else "cycles"
    subprocess.run([*compiler, "-O2", "-o", program, "cycles.c"], check=True)
    assert cli("verify c_suite.toml --output out").status == 0
    own = [row for row in rows() if row["method"] == "cycles"]
    assert len(own) == 4 and all(5 < int(row["objective"]) <= int(row["optimum"]) for row in own)


def test_a_bad_program_gives_a_failed_row_with_its_last_words_and_leaves_no_process(cli):
    causes = {
        "crashes": "exit status" if sys.platform == "win32" else "signal 6",
        "hangs": "no answer within 4 s",
        "silent": "wrote no solution",
        "rubbish": "not valid JSON",
        "wrong": "'nowhere', which is not in the graph",
    }
    suite_of(*causes)
    assert cli("bench study/suite.toml --output out --timeout 4").status == 0
    for row in rows():
        assert causes.pop(row["method"]) in row["failure"] and row["failure"].endswith("last words")
        assert is_gone(int(Path("study", f"child-{row['method']}").read_text()))
    assert not causes


def test_only_checked_rewrites_make_the_trace_and_a_changed_program_never_mixes(cli):
    suite_of("improves")
    assert cli("bench study/suite.toml --output out").status == 0
    (row,) = rows()
    trace = read_trace(f"out/solutions/{row['key']}.json.gz")
    assert [point.objective for point in trace] == [1, 6]
    assert trace[0].seconds < trace[1].seconds < float(row["seconds"])
    assert "resuming: 1 of 1" in cli("bench study/suite.toml --output out").err
    Path("study/program.py").write_text(PROGRAM + "# changed\n")
    assert (cli("bench study/suite.toml --output out").status, rows()) == (2, [row])


@pytest.mark.parametrize(
    ("method", "message"),
    [
        ('command = ["sh", "{solution}"]', "needs a label"),
        ('label = "a"\ncommand = "sh {solution}"', "list of texts"),
        ('label = "a"\ncommand = ["sh"]', "where the solution goes"),
        ('label = "a"\ncommand = ["sh", "{solution}"]\nformat = "xml"', "json or text"),
        ('name = "auto"\nformat = "text"', "no key 'format'"),
    ],
)
def test_a_bad_command_is_refused_before_anything_runs(cli, method, message):
    Path("bad.toml").write_text(
        f'[[instances]]\nfamily = "disc"\nparts = 1\nmax_size = 6\n[[methods]]\n{method}\n'
    )
    assert message in cli("bench bad.toml").err
