import math
import os
import signal

import pytest
from conftest import launcher, processes_on, program, results

import clusterfarm


def count_messages(farm):
    """A list that grows by each message that the farm sends."""
    sent, ask = [], farm._link.ask
    farm._link.ask = lambda requests: sent.append(requests) or ask(requests)
    return sent


def drive(farm, steps):
    readings = []
    for step in range(steps):
        farm.command(yaw=[3 * step, "wind"], power_limit=[None, 900 - 50 * step], pitch_offset=step / 4, running=True)
        readings.append(farm.read("BldPitch1").tolist())
        farm.step()
        readings.append(farm.read("GenPwr").tolist())
    return readings


def test_a_control_loop_takes_one_round_trip_a_step_and_gives_what_single_requests_give(case, monkeypatch):
    with clusterfarm.Farm(case, launcher=launcher(2)) as farm:
        readings = drive(farm, 3)
        sent = count_messages(farm)
        readings += drive(farm, 8)
    assert len(sent) == 8
    files = results(case.parent)

    monkeypatch.setattr(clusterfarm._link.Link, "is_idle", lambda link: False)
    with clusterfarm.Farm(case, threads=1) as farm:
        sent = count_messages(farm)
        assert drive(farm, 3) + drive(farm, 8) == readings
    assert len(sent) == 4 * 11
    assert results(case.parent) == files


def test_within_a_loop_a_bad_command_raises_at_once_and_nothing_is_stale(farm):
    drive(farm, 3)
    for bad in ({"yaw": 360.001}, {"power_limit": -1}, {"pitch_offset": -90.001}, {"yaw": [0, math.inf]}):
        with pytest.raises(ValueError, match="out of range"):
            farm.command(**bad)
    for edge in (1, -1):
        farm.command(yaw=360 * edge, pitch_offset=90 * edge, power_limit=[0, math.inf])
        farm.step()

    # A snapshot holds a command that was still waiting, and a restore drops what was read ahead.
    drive(farm, 3)
    farm.command(yaw=-20)
    saved, before = farm.snapshot(), farm.read("GenPwr")
    drive(farm, 3)
    farm.restore(saved)
    assert farm.read("GenPwr").tolist() == before.tolist()
    farm.step(round(30 / farm.dt))
    assert farm.read("NacYaw").max() < -5

    # What is no longer read is no longer fetched.
    drive(farm, 3)
    farm.step()
    sent = count_messages(farm)
    farm.step()
    assert sent == [[("step", 1)]]


def test_a_dead_program_is_noticed_by_a_read_that_needs_no_answer(case):
    with clusterfarm.Farm(case, threads=1) as farm:
        drive(farm, 3)
        os.kill(*processes_on(case), signal.SIGKILL)
        farm._link.process.wait()

        with pytest.raises(clusterfarm.FarmError):
            farm.read("GenPwr")


def test_a_calibrated_case_is_steered_and_rewound_and_refuses_at_once_what_its_turbines_cannot_do(tmp_path):
    curves = tmp_path / "curves.csv"
    curves.write_text("wind,power,Ct\n4,60,0.8\n8,700,0.8\n12,1900,0.7\n25,2000,0.1\n")
    size = ["--turbine", curves, "--diameter", 80, "--hub-height", 70, "--rows", 1, "--spacing", 5, "--coarsen", 2]
    program("init", tmp_path, *size, "--ti", 0, "--tmax", 300, "--no-slices", "--yaw-control", "--physics", "calibrated")

    with clusterfarm.Farm(tmp_path / "case.fstf", threads=1) as farm:
        start, powers = farm.snapshot(), []
        for yaw in (0, 25, 0):
            farm.restore(start)
            while not farm.done:
                farm.command(yaw=[yaw, 0])
                farm.step()
            powers.append(farm.read("GenPwr").tolist())
        with pytest.raises(ValueError, match="turbine 1"):
            farm.command(pitch_offset=1)

    assert powers[0] == powers[2]
    assert powers[1][0] < powers[0][0] and powers[1][1] > powers[0][1]
