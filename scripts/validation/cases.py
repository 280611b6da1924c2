"""Makes, edits and runs cases through the command line, and reads their outputs."""
import os
import re
import shutil
import subprocess
from pathlib import Path
from statistics import fmean

REPOSITORY = Path(__file__).resolve().parents[2]


def clusterfarm(*arguments):
    program = os.environ.get("CLUSTERFARM_EXECUTABLE") or shutil.which("clusterfarm")
    if not program:
        raise SystemExit("Put clusterfarm on the path, or name it in CLUSTERFARM_EXECUTABLE.")
    result = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise SystemExit(result.stdout + result.stderr)


def init(folder, *flags, **options):
    """Writes a case, and returns its primary file. The option hub_height stands for --hub-height."""
    words = [word for name, value in options.items() for word in ("--" + name.replace("_", "-"), value)]
    clusterfarm("init", folder, "--force", *flags, *words)
    return folder / "case.fstf"


def edit(deck, channels=None, **values):
    """Replaces values by keyword, and perhaps the output channels."""
    text = deck.read_text()
    for keyword, value in values.items():
        text, count = re.subn(rf"^.*?(?= {keyword} +- )", str(value), text, count=1, flags=re.M)
        if count == 0:
            raise KeyError(f"{deck} has no {keyword}")
    if channels:
        text = re.sub(r"(OutList.*\n)(.*\n)*END", lambda found: found[1] + "".join(f'"{name}"\n' for name in channels) + "END", text)
    deck.write_text(text)


def means(table, start):
    """Each channel's mean from a time on."""
    lines = table.read_text().splitlines()
    heading = next(n for n, line in enumerate(lines) if line.startswith("Time"))
    rows = [[float(word) for word in line.split()] for line in lines[heading + 2:]]
    return dict(zip(lines[heading].split(), map(fmean, zip(*(row for row in rows if row[0] >= start)))))


def last_slice(folder, plane):
    """The last frame of a slice such as "YZ": the coordinates along its two axes, and u[second][first]."""
    words = max((folder / "vtk_ff").glob(f"*.Dis{plane}001.*.vtk")).read_text().split()
    counts, origin, spacing = ([float(word) for word in words[words.index(key) + 1:][:3]] for key in ("DIMENSIONS", "ORIGIN", "SPACING"))
    first, second = ([origin[axis] + n * spacing[axis] for n in range(int(counts[axis]))] for axis in map("XYZ".index, plane))
    speeds = [float(word) for word in words[words.index("VECTORS") + 3::3]]
    return first, second, [speeds[n:n + len(first)] for n in range(0, len(speeds), len(first))]
