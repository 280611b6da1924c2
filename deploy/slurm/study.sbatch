#!/usr/bin/env bash
# Runs a study for as many time limits as it takes. A minute before each, SLURM sends the ranks SIGUSR1; they exit with 75, and the job
# goes back into the queue. The finished cases are kept in DIR, which every node must see.
#   sbatch [--nodes=2 --ntasks-per-node=32 --time=8:00:00] study.sbatch DIR --rose FILE [clusterfarm study's options]
#SBATCH --job-name=clusterfarm-study
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=8
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
(($# >= 1)) || { echo "usage: sbatch study.sbatch DIR --rose FILE [OPTION...]" >&2; exit 2; }

# Load your site's MPI here, such as: module load mpich

# --force would throw away what the job did before it was requeued.
words=()
for word; do
    [[ $word == --force && ${SLURM_RESTART_COUNT:-0} -gt 0 ]] || words+=("$word")
done

# Unless the user or the site says how srun joins ranks, pmi2 suits MPICH, Intel MPI and MVAPICH. Open MPI wants SLURM_MPI_TYPE=pmix.
if [[ -z ${SLURM_MPI_TYPE-} && $(scontrol show config) =~ MpiDefault\ *=\ *(none|\(null\)) ]]; then
    export SLURM_MPI_TYPE=pmi2
fi

status=0
srun --kill-on-bad-exit=0 --wait=10 "${CLUSTERFARM:-clusterfarm}" study "${words[@]}" || status=$?
((status != 75)) || scontrol requeue "$SLURM_JOB_ID"
exit "$status"
