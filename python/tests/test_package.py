import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, command)), cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("source", "example", "result", "least", "most"),
    [("wheel", "steer_a_row", r"power by (\S+) %", 1, 30), ("git", "follow_a_demand", r"to (\S+) % RMS", 0, 5)],
)
def test_the_package_installs_and_runs_an_example_outside_the_checkout(tmp_path, source, example, result, least, most):
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info")
    copy = shutil.copytree(PACKAGE, tmp_path / "clone" / "python", ignore=leftovers)
    offline = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", *offline, copy, folder=tmp_path)
        (wanted,) = tmp_path.glob("clusterfarm-*.whl")
    else:
        for words in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All"]):
            run("git", *words, folder=copy.parent)
        wanted = f"git+{copy.parent.as_uri()}#subdirectory=python"

    # The dependencies come from the environment of the tests, and the package from the folder beside the example.
    run(sys.executable, "-m", "pip", "install", *offline, "--target", tmp_path / "site", wanted, folder=tmp_path)
    script = shutil.copy(copy / "examples" / f"{example}.py", tmp_path / "site")
    shutil.rmtree(copy.parent)
    output = run(sys.executable, script, folder=tmp_path)

    assert least <= float(re.search(result, output)[1]) < most
    assert (tmp_path / "site" / "clusterfarm" / "py.typed").exists()
    assert len(list(tmp_path.glob("*/*.png"))) == 1
