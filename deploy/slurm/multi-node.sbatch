#!/usr/bin/env bash
# Runs one case on several nodes. At the time limit it leaves a checkpoint; submit it again with --restart to carry on.
#   sbatch [--nodes=4 --ntasks-per-node=32 --time=8:00:00] multi-node.sbatch CASE.fstf [clusterfarm's options]
#SBATCH --job-name=clusterfarm
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=8
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --open-mode=append
set -euo pipefail
(($# >= 1)) || { echo "usage: sbatch multi-node.sbatch CASE.fstf [OPTION...]" >&2; exit 2; }

# Load your site's MPI here, such as: module load mpich

# After a node's failure or a preemption, SLURM starts this script again.
checkpoints="${1%.*}.checkpoints"
if ((${SLURM_RESTART_COUNT:-0} > 0)) && [[ -d $checkpoints && ! -e $checkpoints/finished ]]; then
    set -- "$@" --restart
fi

# srun joins the ranks as SLURM_MPI_TYPE says, or else as the site's MpiDefault does. Where that is none, pmi2 suits MPICH, Intel MPI and
# MVAPICH; Open MPI wants SLURM_MPI_TYPE=pmix.
if [[ -z ${SLURM_MPI_TYPE-} && $(scontrol show config) =~ MpiDefault\ *=\ *(none|\(null\)) ]]; then
    export SLURM_MPI_TYPE=pmi2
fi

# The ranks agree on their exit status and leave together; --wait ends the others if one is killed.
srun --kill-on-bad-exit=0 --wait=10 "${CLUSTERFARM:-clusterfarm}" "$@"
