#!/usr/bin/env bash
# Runs many cases, one for each element of a job array, on one node's threads with no MPI. Element 1 runs the first case.
#   sbatch --array=1-3 [--cpus-per-task=16] array-cases.sbatch a/case.fstf b/case.fstf c/case.fstf
#SBATCH --job-name=clusterfarm
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
set -euo pipefail
element=${SLURM_ARRAY_TASK_ID:-0}
((element >= 1 && element <= $#)) || { echo "usage: sbatch --array=1-N array-cases.sbatch CASE1.fstf ... CASEN.fstf" >&2; exit 2; }
case_file=${!element}

# An element that was stopped at its time limit carries on when it is submitted again, as does one that SLURM has requeued.
options=(--threads "${SLURM_CPUS_PER_TASK:-1}")
checkpoints="${case_file%.*}.checkpoints"
if [[ -d $checkpoints && ! -e $checkpoints/finished ]]; then
    options+=(--restart)
fi

# With exec, the warning signal and the exit status are the program's.
exec "${CLUSTERFARM:-clusterfarm}" "$case_file" "${options[@]}"
