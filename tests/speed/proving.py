"""Times `exact` beside an earlier commit: how soon it proves the bound with which that one ends."""

import argparse
import io
import json
import subprocess
import sys
import tarfile
import tempfile
import venv
from pathlib import Path

import biconpart

CHECKOUT = Path(__file__).parents[2]
INSTANCES = ["case1354pegase-15x50-s1", "europe-20x40-s1", "case1354pegase-load-20", "case300-8x35-s2"]


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", default=[f"library:{name}" for name in INSTANCES])
    parser.add_argument("--beside", default="265a4e9", help="a commit, or a Python that has it installed")
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--survive", choices=["node", "link"], default="node")
    parser.add_argument("--until", type=float, default=0, help="stop both at this bound")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    return parser.parse_args()


def installed(commit, folder):
    """A Python that has the commit."""
    archive = subprocess.run(["git", "archive", commit], cwd=CHECKOUT, check=True, stdout=subprocess.PIPE)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "source", filter="data")
    venv.create(folder / "venv", with_pip=True)
    python = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", folder / "source"], check=True)
    return python


def prove(arguments):
    """Prints the last bound, and when it was first seen. It uses only what every release has."""
    seen = {}

    def watch(progress):
        seen.setdefault(progress.upper_bound, progress.seconds)
        return progress.upper_bound <= arguments.until

    instance = biconpart.read_instance(arguments.instances[0])
    limits = {"time_limit": arguments.seconds, "threads": arguments.threads}
    result = biconpart.solve(instance, method="exact", callback=watch, **limits)
    seen.setdefault(result.upper_bound, result.seconds)
    seconds = min(at for bound, at in seen.items() if bound <= max(arguments.until, result.upper_bound))
    print(json.dumps([result.objective, result.upper_bound, seconds]))


def measure(python, file, arguments, until):
    options = [f"--seconds={arguments.seconds}", f"--threads={arguments.threads}", f"--until={until}"]
    command = [python, __file__, "--child", file, *options]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def compare(arguments, folder):
    python = arguments.beside if Path(arguments.beside).is_file() else installed(arguments.beside, folder)
    print("| instance | before | now | ratio |\n| --- | --- | --- | --- |")
    for name in arguments.instances:
        file = folder / "instance.json"
        biconpart.write_instance(biconpart.read_instance(name).replace(survive=arguments.survive), file)
        before = measure(python, file, arguments, arguments.until)
        now = measure(sys.executable, file, arguments, arguments.until or before[1])
        cells = [f"{value} under {bound} in {seconds:.1f} s" for value, bound, seconds in (before, now)]
        print(f"| {name} | {cells[0]} | {cells[1]} | {now[2] / before[2]:.2f} |", flush=True)


if __name__ == "__main__":
    arguments = parse_arguments()
    if arguments.child:
        prove(arguments)
    else:
        with tempfile.TemporaryDirectory() as folder:
            compare(arguments, Path(folder))
