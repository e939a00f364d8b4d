"""Runs a suite on Dask workers that dask-jobqueue starts on Slurm, each with one core.

pip install dask-jobqueue
python examples/on_slurm.py paper 64 results/paper
"""

import sys

from dask_jobqueue import SLURMCluster

import biconpart

if __name__ == "__main__":
    suite, workers, output = sys.argv[1:]
    with SLURMCluster(cores=1, processes=1, memory="2GB", walltime="02:00:00") as cluster:
        cluster.scale(jobs=int(workers))
        print(biconpart.bench(suite, scheduler=cluster.scheduler_address, output=output))
