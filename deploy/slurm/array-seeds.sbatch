#!/usr/bin/env bash
# Runs one farm in many realisations of the turbulence. Element N of the job array sets up FOLDER/seed-N with seed N, and runs it on
# one node's threads with no MPI.
#   sbatch --array=1-6 [--cpus-per-task=16] array-seeds.sbatch FOLDER [options of clusterfarm init, such as --wind 9 --ti 0.08]
#SBATCH --job-name=clusterfarm
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
set -euo pipefail
[[ $# -ge 1 && -n ${SLURM_ARRAY_TASK_ID-} ]] || { echo "usage: sbatch --array=1-N array-seeds.sbatch FOLDER [OPTION...]" >&2; exit 2; }
program=${CLUSTERFARM:-clusterfarm}
folder="$1/seed-$SLURM_ARRAY_TASK_ID"
shift

# An element that was stopped at its time limit carries on when it is submitted again, as does one that SLURM has requeued.
options=(--threads "${SLURM_CPUS_PER_TASK:-1}")
if [[ -d $folder/case.checkpoints && ! -e $folder/case.checkpoints/finished ]]; then
    options+=(--restart)
elif ((${SLURM_RESTART_COUNT:-0} > 0)); then
    # Requeued with no checkpoint. The first attempt may have got any part of the way, and the same seed gives the same case.
    "$program" init "$folder" --seed "$SLURM_ARRAY_TASK_ID" --force "$@"
else
    "$program" init "$folder" --seed "$SLURM_ARRAY_TASK_ID" "$@"
fi

# With exec, the warning signal and the exit status are the program's.
exec "$program" "$folder/case.fstf" "${options[@]}"
