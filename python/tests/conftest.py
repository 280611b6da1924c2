import os
import shutil
import subprocess

import pytest

import clusterfarm

MPICH = "mpiexec.mpich"


def program(*arguments):
    return subprocess.run([clusterfarm.find_program(), *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def launcher(ranks):
    if not shutil.which(MPICH):
        pytest.skip(f"{MPICH} is not installed; scripts/test installs it")
    return [MPICH, "-n", str(ranks)]


def results(folder):
    return {path.relative_to(folder): path.read_bytes() for path in sorted(folder.rglob("*")) if path.suffix in (".out", ".outb", ".vtk")}


def processes_on(case):
    """The ids of the processes whose command line names a case."""
    found = []
    for entry in filter(str.isdigit, os.listdir("/proc")):
        try:
            with open(f"/proc/{entry}/cmdline", "rb") as words:
                found += [int(entry)] if os.fsencode(case) in words.read().split(b"\0") else []
        except OSError:
            pass
    return found


@pytest.fixture(scope="session")
def pair(tmp_path_factory):
    """Two flexible turbines that can yaw, three diameters apart, for two minutes of turbulent wind."""
    folder = tmp_path_factory.mktemp("pair") / "my farm"
    program("init", folder, "--rows", 1, "--columns", 2, "--spacing", 3, "--tmax", 120, "--coarsen", 3, "--yaw-control")
    return folder


@pytest.fixture
def case(pair, tmp_path):
    return shutil.copytree(pair, tmp_path / "my farm") / "case.fstf"


@pytest.fixture
def farm(case):
    with clusterfarm.Farm(case, threads=2) as started:
        yield started
