import os
import re
import shutil
import subprocess
import sys
import sysconfig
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
def test_the_package_installs_into_a_new_environment_and_runs_an_example_there(tmp_path, source, example, result, least, most):
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info")
    copy = shutil.copytree(PACKAGE, tmp_path / "clone" / "python", ignore=leftovers)
    offline = ["--no-build-isolation", "--no-index", "--quiet"]
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", *offline, copy, folder=tmp_path)
        (wheel,) = tmp_path.glob("clusterfarm-*.whl")
        wanted = f"{wheel}[examples]"
    else:
        for words in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All"]):
            run("git", *words, folder=copy.parent)
        wanted = f"clusterfarm[examples] @ git+{copy.parent.as_uri()}#subdirectory=python"

    # So that no registry is needed, pip finds the dependencies that the package declares among those of the tests.
    run(sys.executable, "-m", "venv", "--without-pip", "new", folder=tmp_path)
    python, (site,) = tmp_path / "new" / "bin" / "python", {path.resolve() for path in tmp_path.glob("new/lib/*/site-packages")}
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(python, "-m", "pip", "install", *offline, wanted, folder=tmp_path)
    script = shutil.copy(copy / "examples" / f"{example}.py", tmp_path)
    shutil.rmtree(copy.parent)
    output = run(python, script, folder=tmp_path)

    assert least <= float(re.search(result, output)[1]) < most
    assert (site / "clusterfarm" / "py.typed").exists()
    assert len(list(tmp_path.glob("*/*.png"))) == 1
