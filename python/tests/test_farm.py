import csv
import math
import shutil

import numpy as np
import pytest
from conftest import launcher, program, results

import clusterfarm


def table(path):
    lines = [line.split() for line in path.read_text().splitlines()]
    top = next(number for number, words in enumerate(lines) if words[:1] == ["Time"])
    return dict(zip(lines[top], np.array(lines[top + 2:], dtype=float).T, strict=True))


def run_for(farm, seconds):
    farm.step(round(seconds / farm.dt))


@pytest.fixture(scope="module")
def plain(pair, tmp_path_factory):
    folder = shutil.copytree(pair, tmp_path_factory.mktemp("plain") / "my farm")
    program(folder / "case.fstf", "--threads", 1)
    return results(folder)


@pytest.mark.parametrize("ranks", [1, 3])
def test_stepping_and_reading_without_a_command_gives_the_bytes_of_a_plain_run(case, plain, ranks):
    with clusterfarm.Farm(case, launcher=launcher(ranks) if ranks > 1 else (), threads=1) as farm:
        while not farm.done:
            farm.step()
            farm.read("GenPwr")
            if farm.time % 2 < 1:
                farm.read("RtVAmb")

    assert len(plain) > 3
    assert results(case.parent) == plain


def test_the_files_hold_only_the_history_that_leads_to_the_last_state(case, plain):
    with clusterfarm.Farm(case, launcher=launcher(2)) as farm:
        run_for(farm, 20)
        early = farm.snapshot()
        run_for(farm, 40)
        late = farm.snapshot()
        farm.restore(early)
        farm.command(yaw=[25, None], running=[None, False])
        run_for(farm, 90)
        del early
        farm.restore(late)
        assert farm.time == late.time
        run_for(farm, farm.end_time - farm.time)

    assert results(case.parent) == plain


def test_a_reading_is_the_row_at_that_time_and_a_run_closed_early_can_be_reported_on(case):
    with clusterfarm.Farm(case) as farm:
        run_for(farm, 30)
        time, power, unlisted = farm.time, farm.read("genpwr"), farm.read("RotThrust")
        assert farm.read("RtVAmb")[1] == farm.read_farm("RtVAmbT2")

    for turbine in (0, 1):
        rows = table(case.with_suffix(f".T{turbine + 1}.out"))
        assert (rows["Time"][-1], rows["GenPwr"][-1]) == pytest.approx((time, power[turbine]), rel=1e-3)
    assert "RotThrust" not in rows and np.all(unlisted > 100)
    assert "case.report.html" in program("report", case)


def test_commands_go_through_the_actuators(farm):
    run_for(farm, 10)
    before = farm.read("NacYaw")
    farm.command(yaw=np.array([20, 0]), power_limit=[None, 300])
    farm.step()
    assert 0 < farm.read("NacYaw")[0] - before[0] < 5

    run_for(farm, 80)
    assert farm.read("NacYaw") == pytest.approx([20, 0], abs=0.5)
    assert farm.read("GenPwr")[1] == pytest.approx(300, rel=0.02)

    farm.command(yaw=["wind", None], running=[True, False])
    run_for(farm, 20)
    assert farm.read("NacYaw")[0] < 17
    assert farm.read("BldPitch1")[1] > 60


def test_the_report_knows_the_yaw_that_was_commanded(case):
    with clusterfarm.Farm(case) as farm:
        farm.command(yaw=[20, 0])
        run_for(farm, farm.end_time)

    program("report", case)
    with open(case.with_suffix(".report.power.csv"), encoding="utf-8-sig") as lines:
        first = next(csv.DictReader(lines))
    assert 12 < float(first["yaw (deg)"]) < 25
    assert float(first["wake loss (%)"]) > 5
    assert "commanded from outside" in case.with_suffix(".report.html").read_text()


def test_the_wind_at_points_is_that_on_a_plane_and_has_the_wakes(farm):
    run_for(farm, 60)
    x, y, z = farm.hubs[0] + [farm.diameters[0], 0, 0]

    for axis, plane in enumerate((farm.wind_plane(x=x), farm.wind_plane(y=y), farm.wind_plane(z=z))):
        points = np.insert(np.stack(np.meshgrid(plane.columns, plane.rows), axis=-1), axis, (x, y, z)[axis], axis=-1)
        assert farm.wind(points) == pytest.approx(plane.wind, abs=1e-4)
    assert farm.wind([x, y + 30, z])[0] < 0.8 * farm.wind([x, y + 30, z], ambient=True)[0]


BAD_CALLS = [
    (lambda farm: farm.read("GenPower"), ValueError, '"GenPower"'),
    (lambda farm: farm.read(["GenPwr"]), TypeError, "one string"),
    (lambda farm: farm.read("WkPosYD99"), ValueError, "NOutDist"),
    (lambda farm: farm.read_farm("RtVAmbT3"), ValueError, "NumTurbines is 2"),
    (lambda farm: farm.command(yaw=[10, 0, 0]), ValueError, "3 values for 2 turbines"),
    (lambda farm: farm.command(yaw=[10, math.nan]), ValueError, "NaN"),
    (lambda farm: farm.command(yaw=[10, math.inf]), ValueError, "turbine 2: .* out of range"),
    (lambda farm: farm.command(yaw="10"), TypeError, "give a number"),
    (lambda farm: farm.command(yaw=10, power_limit=[None, -5]), ValueError, "turbine 2: .* -5 kW is out of range"),
    (lambda farm: farm.command(pitch_offset=120), ValueError, "-90 to 90"),
    (lambda farm: farm.command(running=[1, 0]), TypeError, "True, False"),
    (lambda farm: farm.wind([0, 0, 1e5]), ValueError, "z = 100000 m is outside"),
    (lambda farm: farm.wind([0, math.nan, 90]), ValueError, "outside"),
    (lambda farm: farm.wind([0, 90]), ValueError, "last axis"),
    (lambda farm: farm.wind_plane(x=0, z=90), ValueError, "exactly one"),
    (lambda farm: farm.step(10**6), ValueError, "TMax"),
    (lambda farm: farm.step(-1), ValueError, "snapshot"),
    (lambda farm: farm.restore(None), ValueError, "no snapshot of this farm"),
]


def test_a_bad_call_says_what_is_wrong_and_leaves_the_farm_as_it_was(case, plain):
    with clusterfarm.Farm(case, launcher=launcher(3)) as farm:
        for call, kind, message in BAD_CALLS:
            with pytest.raises(kind, match=message):
                call(farm)
        run_for(farm, farm.end_time)

    assert results(case.parent) == plain


def test_a_turbine_that_cannot_yaw_says_what_to_change(tmp_path):
    program("init", tmp_path / "fixed", "--rows", 1, "--columns", 1, "--ti", 0, "--tmax", 10)

    with clusterfarm.Farm(tmp_path / "fixed" / "case.fstf") as farm:
        with pytest.raises(ValueError, match=r"turbine 1: .*(YawDOF|NX_High)"):
            farm.command(yaw=60)
        with pytest.raises(ValueError, match="FollowWind"):
            farm.command(yaw="wind")
