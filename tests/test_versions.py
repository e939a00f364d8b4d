"""Each commit has a version of its own, however it was fetched, so that pip sees an upgrade."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# Only what decides the version is the project's own. That spares compiling the kernels each time.
NO_KERNELS = """
from pathlib import Path
from setuptools.command.build_ext import build_ext as BuildKernels
BUILD, extensions = Path("build"), list
"""
pytestmark = [pytest.mark.long, pytest.mark.skipif(not shutil.which("git"), reason="it needs git")]


def git(*words, date="2031-05-06T07:08:09+00:00"):
    person = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    environment = os.environ | {"GIT_COMMITTER_DATE": date}
    return subprocess.check_output(["git", "-C", "origin", *person, *words], env=environment, text=True)


def pip(*words):
    return subprocess.check_output([sys.executable, "-m", "pip", *words], text=True)


def version_of(source):
    report = pip("install", "--quiet", "--no-deps", "--ignore-installed", "--dry-run", "--report=-", source)
    return json.loads(report)["install"][0]["metadata"]["version"]


@pytest.fixture
def origin(folder):
    left_out = shutil.ignore_patterns(".git", ".tox", ".venv", "build", "results", "*.so", "*.egg-info")
    shutil.copytree(ROOT, "origin", ignore=left_out)
    Path("origin/building/kernels.py").write_text(NO_KERNELS)
    git("init", "--quiet")
    git("add", ".")
    git("commit", "--quiet", "--message=first")
    return (folder / "origin").as_uri()


def test_pip_upgrades_to_a_later_commit(origin):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "venv"], check=True)
    python = shutil.which("python", path=os.pathsep.join(["venv/bin", "venv/Scripts"]))
    install = ["--python", python, "install", "--quiet", "--upgrade", "--no-deps"]
    show = [python, "-c", "import biconpart; print(biconpart.__version__, biconpart.__doc__[:5])"]
    pip(*install, "lazy-loader", f"git+{origin}")
    before = subprocess.check_output(show, text=True)
    front = Path("origin/api/__init__.py")
    front.write_text(front.read_text().replace('"""Split', '"""Newer'))
    git("commit", "--quiet", "--all", "--message=second", date="2031-05-06T12:00:00+02:00")
    pip(*install, f"git+{origin}")
    first, second = (commit[:7] for commit in git("rev-list", "--reverse", "HEAD").split())
    assert before.split() == [f"0.2.20310506.70809+g{first}", "Split"]
    assert subprocess.check_output(show, text=True).split() == [f"0.2.20310506.100000+g{second}", "Newer"]


def test_a_shallow_clone_and_an_archive_have_the_version_of_their_commit_and_a_plain_copy_builds(origin):
    git("commit", "--quiet", "--allow-empty", "--message=second")
    git("clone", "--quiet", "--depth=1", origin, "../shallow")
    git("archive", "--output=../archive.tar", "HEAD")
    with tarfile.open("archive.tar") as archive:
        archive.extractall("archive", filter="data")
    shutil.copytree("origin", "copy", ignore=shutil.ignore_patterns(".git"))
    expected = f"0.2.20310506.70809+g{git('rev-parse', 'HEAD')[:7]}"
    versions = [version_of(f"./{name}") for name in ("shallow", "archive", "copy")]
    assert versions == [expected, expected, "0.2+unknown"]
