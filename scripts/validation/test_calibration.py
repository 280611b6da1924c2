"""Scores and fits a farm whose "measurements" the program made itself, with a known constant."""
import subprocess
import sys
from pathlib import Path

import pytest

from program import Program
from runs import read_runs

CURVES = "wind,power_kW,thrust\n3,0,0.8\n6,280,0.8\n8,700,0.8\n12,1900,0.7\n25,2000,0.1\n"


def write_runs(folder, powers):
    rows = [f"a,8,0.08,{x},0,{power}" for x, power in zip((0, 400), powers, strict=True)]
    (folder / "runs.csv").write_text("\n".join(["case,wind,intensity,x_m,y_m,power_kW", *rows]))


def validation(command, folder, *options):
    return subprocess.run([sys.executable, Path(__file__).parent, command, folder, "--own", "80", "70", "--coarsen", "4", *options],
                          capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("farm")
    (folder / "curves.csv").write_text(CURVES)
    write_runs(folder, (1, 1))
    flow = read_runs(folder, 80, 70, coarsening=4)[0].flow
    write_runs(folder, Program("calibrated", folder, {"AmbientMixing": 0.4})([flow])[flow])
    return folder


def test_the_fit_finds_the_constant_that_made_the_data(farm):
    value, keyword = validation("fit", farm, "--start", "AmbientMixing=0.3", "--rounds", "2").stdout.splitlines()[-1].split()
    assert keyword == "Calibrated_AmbientMixing"
    assert float(value) == pytest.approx(0.4, abs=0.005)


def test_too_little_mixing_scores_as_too_little_power(farm):
    row = validation("score", farm, "--models", "calibrated", "--set", "AmbientMixing=0.1").stdout.splitlines()[-1]
    assert row.startswith("| Waked over free power | 1 |")
    assert "(-0.1" in row or "(-0.2" in row


def test_a_misspelt_constant_is_refused(farm):
    outcome = validation("score", farm, "--models", "calibrated", "--set", "AmbientMixng=0.1")
    assert outcome.returncode != 0
    assert "AmbientMixng" in outcome.stderr
