"""Lays out a reference case: a copy of an example, changed as the case's case.toml says.

    python3 scripts/references/stage.py CASE FOLDER

prints the path of the primary file. tests/References/README.md describes the recipes.
"""
import math
import random
import re
import shutil
import struct
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[2]
CASES = REPOSITORY / "tests" / "References"
TURBINE = "generic-5mw"
INPUTS = {".fstf", ".fst", ".dat", ".ipt", ".wnd"}

# Nodes of the turbulence box, and how much of its value a node passes on to the next, along x, y and z.
BOX_NODES = (128, 20, 14)
BOX_MEMORY = (0.85, 0.7, 0.6)


def names() -> list[str]:
    """The reference cases."""
    return sorted(path.parent.name for path in CASES.glob("*/case.toml"))


def recipe(name: str) -> dict[str, Any]:
    """A case's own settings."""
    return tomllib.loads((CASES / name / "case.toml").read_text())


def stage(name: str, root: Path) -> Path:
    """Writes everything that a case reads under a folder, and returns its primary file."""
    case = recipe(name)
    common = tomllib.loads((CASES / "common.toml").read_text())
    folder = root / str(case["example"])
    copy_inputs(REPOSITORY / "examples" / TURBINE, root / TURBINE)
    copy_inputs(REPOSITORY / "examples" / case["example"], folder)
    copy_inputs(CASES / name, folder)
    for borrowed in case.get("borrows", []):
        shutil.copy(REPOSITORY / borrowed, folder)
    for changes in [*(common[part] for part in case["uses"]), case["set"]]:
        for file, settings in changes.items():
            edit(folder / file if (folder / file).exists() else root / TURBINE / file, settings)

    place(folder / "case.fstf", case["turbines"])
    if "seed" in case:
        write_box(folder, case["seed"])
    for source in (CASES / name).glob("*.c"):
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", folder / f"{source.stem}.so", "-lm"], check=True)
    return folder / "case.fstf"


def copy_inputs(source: Path, target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for file in source.iterdir():
        if file.suffix in INPUTS:
            shutil.copyfile(file, target / file.name)


def edit(path: Path, settings: dict[str, Any]) -> None:
    """Replaces values by keyword. A list is the file's channels."""
    text = path.read_text()
    for keyword, value in settings.items():
        if isinstance(value, list):
            pattern = r'(?P<head>(?: OutList |--- Channels ---).*\n)(?:".*\n)*(?P<tail>END\n)'
            typed = "".join(f'"{line}"\n' for line in value)
        else:
            pattern = rf"(?m)(?P<head>^)[^\n]*?(?P<tail> {re.escape(keyword)} +- )"
            typed = f"{value!s:14}"
        found = re.search(pattern, text)
        if found is None:
            sys.exit(f"{path} has no {keyword}")
        text = text[:found.end("head")] + typed + text[found.start("tail"):]
    path.write_text(text)


def place(deck: Path, turbines: list[list[float]]) -> None:
    """Replaces the table of turbines with the example's turbine at each place (m), in a box of the size that common.toml gives."""
    lines = deck.read_text().splitlines(keepends=True)
    count = next(index for index, line in enumerate(lines) if " NumTurbines " in line)
    first = count + 3
    file = lines[first].split()[3]
    lines[first:first + int(lines[count].split()[0])] = [f"{x} {y} 0 {file} {x - 60} {y - 80} 2.5 10 10 10\n" for x, y in turbines]
    deck.write_text("".join(lines))
    edit(deck, {"NumTurbines": len(turbines)})


def write_box(folder: Path, seed: int) -> None:
    """Writes box.u, box.v and box.w: noise of unit variance with an exponential correlation along each axis.

    Python promises the sequence of random(), and the rest is arithmetic that IEEE 754 fixes, so the files are the same everywhere.
    """
    draw = random.Random(seed).random
    _, across, up = BOX_NODES
    size = BOX_NODES[0] * across * up
    for component in "uvw":
        values = [(draw() - 0.5) * math.sqrt(12) for _ in range(size)]
        for stride, nodes, memory in zip((across * up, up, 1), BOX_NODES, BOX_MEMORY, strict=True):
            fresh = math.sqrt(1 - memory * memory)
            for index in range(size):
                if index // stride % nodes:
                    values[index] = memory * values[index - stride] + fresh * values[index]
        (folder / f"box.{component}").write_bytes(struct.pack(f"<{size}f", *values))


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in names():
        sys.exit(f"usage: stage.py {{{','.join(names())}}} FOLDER")
    print(stage(sys.argv[1], Path(sys.argv[2]).resolve()))
