import os
import signal
import subprocess
import sys
import time

import pytest
from conftest import launcher, processes_on

import clusterfarm


def await_none_on(case):
    deadline = time.monotonic() + 60
    while processes_on(case) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert processes_on(case) == []


def test_a_bad_case_raises_with_the_programs_message(case):
    case.write_text(case.read_text().replace("InflowWind.dat", "absent.dat"))

    with pytest.raises(clusterfarm.FarmError, match=r"status 2:\n.*case\.fstf:\d+: InflowFile.*absent\.dat"):
        clusterfarm.Farm(case, launcher=launcher(2))


def test_a_missing_program_or_launcher_is_named(case, monkeypatch):
    with pytest.raises(clusterfarm.FarmError, match="no-such-launcher cannot be started"):
        clusterfarm.Farm(case, launcher="no-such-launcher -n 2")

    monkeypatch.setenv("CLUSTERFARM", "no-such-program")
    with pytest.raises(clusterfarm.FarmError, match="no-such-program was not found"):
        clusterfarm.Farm(case)


def test_a_rank_that_dies_raises_and_leaves_no_other(case):
    with clusterfarm.Farm(case, launcher=launcher(3)) as farm:
        farm.step()
        os.kill(max(processes_on(case)), signal.SIGKILL)

        with pytest.raises(clusterfarm.FarmError, match=r"(?s)clusterfarm ended .*(Killed|signal 9)"):
            farm.step(5)
        with pytest.raises(clusterfarm.FarmError):
            farm.read("GenPwr")
    await_none_on(case)


def test_a_failure_in_a_step_raises_with_the_programs_message(case):
    with clusterfarm.Farm(case) as farm:
        for wind in case.parent.rglob("*.bin"):
            wind.write_bytes(b"")

        with pytest.raises(clusterfarm.FarmError, match=r"status 1:\n.*\.bin"):
            farm.step(20)


@pytest.mark.parametrize("ranks", [1, 3])
def test_no_rank_stays_behind_a_python_that_is_killed_and_the_rows_are_kept(case, ranks):
    script = f"""
import clusterfarm, os
farm = clusterfarm.Farm({str(case)!r}, launcher={launcher(ranks) if ranks > 1 else None})
saved = farm.snapshot()
farm.step(5)
print(farm.time, flush=True)
os.kill(os.getpid(), 9)
"""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    killed = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)

    assert killed.returncode == -signal.SIGKILL
    await_none_on(case)
    assert float(case.with_suffix(".T2.out").read_text().splitlines()[-1].split()[0]) == pytest.approx(float(killed.stdout))


def test_a_closed_farm_says_so(farm):
    farm.close()

    with pytest.raises(clusterfarm.FarmError, match="closed"):
        farm.step()
