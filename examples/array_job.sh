#!/bin/sh
# Runs a suite as an array job on Slurm, one shard to a task, and then merges the shards:
#     sbatch --wait --array=1-20 examples/array_job.sh paper
#     biconpart merge results/paper-shard-*-of-20 --output results/paper
# Submit the same line again to resume. Arguments after the suite go to `biconpart bench`.
#SBATCH --job-name=biconpart
#SBATCH --cpus-per-task=1
#SBATCH --time=02:00:00
exec biconpart bench "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --workers "$SLURM_CPUS_PER_TASK"
