"""Runs the validation cases, prints their errors and draws the figures of docs/validation.md. See also the commands score and fit."""
import argparse
import sys
import tempfile
from pathlib import Path

import calibration
from cases import REPOSITORY
from curled import aligned, kidney, yaw_sweep
from demo import demo
from pictures import horns_rev, lillgrund, single_wake

PARTS = {"horns-rev": horns_rev, "lillgrund": lillgrund, "les": single_wake,
    "aligned": aligned, "kidney": kidney, "sweep": yaw_sweep, "demo": demo}

if sys.argv[1:2] and sys.argv[1] in calibration.COMMANDS:
    calibration.main(sys.argv[1:])
    sys.exit()

parser = argparse.ArgumentParser(prog="python3 scripts/validation", description=__doc__)
parser.add_argument("data", type=Path, help="the folder of measurements, layouts and curves")
parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS), help="run just these parts")
parser.add_argument("--images", type=Path, default=REPOSITORY / "docs" / "images", help="where the figures go")
arguments = parser.parse_args()
if not arguments.data.is_dir():
    parser.error(f"{arguments.data} is no folder")

arguments.images.mkdir(parents=True, exist_ok=True)
for part in arguments.only:
    with tempfile.TemporaryDirectory(prefix="clusterfarm-validation-") as work:
        PARTS[part](arguments.data, Path(work), arguments.images)
