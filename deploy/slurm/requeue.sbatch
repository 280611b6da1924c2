#!/usr/bin/env bash
# Runs one case for as many time limits as it takes. Two minutes before each, SLURM sends the ranks SIGUSR1; they write a checkpoint
# and exit with 75, and the job goes back into the queue. Set ChkptTime as well, to survive a node's failure.
#   sbatch [--nodes=4 --ntasks-per-node=32 --time=8:00:00] requeue.sbatch CASE.fstf [clusterfarm's options]
#SBATCH --job-name=clusterfarm
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=8
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
(($# >= 1)) || { echo "usage: sbatch requeue.sbatch CASE.fstf [OPTION...]" >&2; exit 2; }

# Load your site's MPI here, such as: module load mpich

checkpoints="${1%.*}.checkpoints"
if [[ -d $checkpoints && ! -e $checkpoints/finished ]]; then
    set -- "$@" --restart
fi

# srun joins the ranks as SLURM_MPI_TYPE says, or else as the site's MpiDefault does. Where that is none, pmi2 suits MPICH, Intel MPI and
# MVAPICH; Open MPI wants SLURM_MPI_TYPE=pmix.
if [[ -z ${SLURM_MPI_TYPE-} && $(scontrol show config) =~ MpiDefault\ *=\ *(none|\(null\)) ]]; then
    export SLURM_MPI_TYPE=pmi2
fi

# The ranks agree on their exit status and leave together; --wait ends the others if one is killed.
status=0
srun --kill-on-bad-exit=0 --wait=10 "${CLUSTERFARM:-clusterfarm}" "$@" || status=$?
if ((status == 75)); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
