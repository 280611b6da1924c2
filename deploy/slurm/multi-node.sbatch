#!/usr/bin/env bash
# Runs one case on several nodes. At the time limit it leaves a checkpoint; submit it again with --restart to carry on.
#   sbatch [--nodes=4 --ntasks-per-node=32 --time=8:00:00] multi-node.sbatch CASE.fstf [clusterfarm's options]
#SBATCH --job-name=clusterfarm
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=8
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
set -euo pipefail
(($# >= 1)) || { echo "usage: sbatch multi-node.sbatch CASE.fstf [OPTION...]" >&2; exit 2; }

# Load your site's MPI here, such as: module load mpich
# pmi2 suits MPICH, Intel MPI and MVAPICH. For Open MPI, set SLURM_MPI_TYPE=pmix.
# The ranks agree on their exit status and leave together; --wait ends the others if one is killed.
srun --mpi="${SLURM_MPI_TYPE:-pmi2}" --kill-on-bad-exit=0 --wait=10 "${CLUSTERFARM:-clusterfarm}" "$@"
