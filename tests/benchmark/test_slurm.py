"""The two recipes for Slurm, on a real one of a single node that listens for this machine. tox -e slurm."""

import getpass
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

EXAMPLES = Path(__file__).parent.parent.parent / "examples"
# No authentication spares munge. That is fit only for a test on a machine of your own.
SETTINGS = """
ClusterName=test
SlurmUser={user}
SlurmdUser={user}
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=all Nodes=localhost Default=YES State=UP
"""
SUITE = """
seeds = 2
max_iterations = 200
methods = ["grow-n", "anneal", "my_heuristic:solve"]
instances = [
    { family = "disc", parts = 5, max_size = [6, 12], seeds = 2 },
    { files = "library:case57-3x16-s1" },
]
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(command, wanted):
    deadline = time.perf_counter() + 60
    while subprocess.run(command, capture_output=True, text=True).stdout.strip() != wanted:
        assert time.perf_counter() < deadline, command
        time.sleep(0.5)


@pytest.fixture
def slurm(request, folder, monkeypatch):
    if not request.config.getoption("--slurm"):
        pytest.skip("tox -e slurm runs this, with slurmctld, slurmd and sbatch installed")
    home, host = folder / "slurm", socket.gethostname().partition(".")[0]
    for name in ("state", "spool"):
        (home / name).mkdir(parents=True)
    settings = SETTINGS.format(user=getpass.getuser(), host=host, ports=[free_port(), free_port()], home=home)
    (home / "slurm.conf").write_text(settings)
    monkeypatch.setenv("SLURM_CONF", str(home / "slurm.conf"))
    monkeypatch.setenv(
        "PATH", os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"], "/usr/sbin"])
    )
    daemons = [subprocess.Popen(["slurmctld", "-D"]), subprocess.Popen(["slurmd", "-D", "-N", "localhost"])]
    try:
        wait_for(["sinfo", "--noheader", "--format=%t"], "idle")
        yield
        wait_for(["squeue", "--noheader"], "")
    finally:
        for daemon in daemons:
            daemon.terminate()
            daemon.wait()


@pytest.fixture
def local_results(slurm):
    Path("suite.toml").write_text(SUITE)
    shutil.copy(EXAMPLES / "my_heuristic.py", ".")
    subprocess.run(["biconpart", "bench", "suite.toml", "--output", "local"], check=True)
    return results("local")


def results(folder):
    runs = pd.read_csv(Path(folder, "runs.csv")).sort_values("key")
    assert len(runs) == 30 and runs["objective"].notna().all()
    return runs[["key", "objective", "iterations"]].to_csv(index=False)


def test_an_array_job_gives_the_local_results(local_results):
    subprocess.run(["sbatch", "--wait", "--array=1-3", EXAMPLES / "array_job.sh", "suite.toml"], check=True)
    shards = list(Path("results").glob("suite-shard-*-of-3"))
    subprocess.run(["biconpart", "merge", *shards, "--output", "joined"], check=True)
    assert results("joined") == local_results


def test_dask_jobqueue_gives_the_local_results(local_results):
    on_this_machine = {
        "DASK_JOBQUEUE__SLURM__SCHEDULER_OPTIONS": "{'host': '127.0.0.1', 'dashboard_address': None}",
        "DASK_JOBQUEUE__SLURM__WORKER_EXTRA_ARGS": "['--host', '127.0.0.1', '--no-dashboard']",
    }
    script = [sys.executable, EXAMPLES / "on_slurm.py", "suite.toml", "2", "far"]
    subprocess.run(script, check=True, env=os.environ | on_this_machine)
    assert results("far") == local_results
    assert len(list(Path().glob("slurm-*.out"))) == 2
