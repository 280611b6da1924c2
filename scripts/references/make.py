"""Runs FAST.Farm on a reference case and keeps its results."""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from stage import CASES, stage

# FAST.Farm reads memory that it never wrote. With these, glibc hands it zeros.
ZEROED_MEMORY = {"MALLOC_PERTURB_": "255", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}


def make(name: str, program: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="clusterfarm-reference-") as work:
        deck = stage(name, Path(work))
        run = subprocess.run([program, deck.name], cwd=deck.parent, env=os.environ | ZEROED_MEMORY, capture_output=True, text=True)
        if run.returncode or "terminated normally" not in run.stdout:
            sys.exit(f"{name}: FAST.Farm failed:\n{run.stdout[-2000:]}{run.stderr}")
        keep(deck.parent, CASES / name / "fastfarm")
    print(f"{name}: done")


def keep(folder: Path, target: Path) -> None:
    """Copies a run's tables, and the last frame of its slice."""
    shutil.rmtree(target, ignore_errors=True)
    for file in [*folder.glob("*.out"), *sorted(folder.glob("vtk_ff/*.vtk"))[-1:]]:
        copy = target / file.relative_to(folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
