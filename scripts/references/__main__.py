"""Makes FAST.Farm's results for the reference cases, and the table of docs/agreement.md."""
import argparse
import shutil
from pathlib import Path

from make import make
from stage import names
from table import rewrite_page

parser = argparse.ArgumentParser(prog="python3 scripts/references", description=__doc__)
commands = parser.add_subparsers(dest="command", required=True)
making = commands.add_parser("make", help="run FAST.Farm, and keep its results in tests/References")
making.add_argument("program", metavar="FAST.Farm", help="the program, of release 5.0")
making.add_argument("--only", nargs="+", choices=names(), default=names(), help="run just these cases")
tabling = commands.add_parser("table", help="run and compare every case, and rewrite the tables of docs/agreement.md")
tabling.add_argument("--program", default="clusterfarm", help="ClusterFarm's program (default: the one on the path)")
tabling.add_argument("--conformance", type=Path, metavar="DIR", help="the conformance suite; without it, its table stays as it is")
arguments = parser.parse_args()

found = shutil.which(arguments.program)
if found is None:
    parser.error(f"there is no program {arguments.program}")
program = Path(found).absolute()
if arguments.command == "make":
    for name in arguments.only:
        make(name, program)
elif arguments.conformance is not None and not (arguments.conformance / "check").is_file():
    parser.error(f"{arguments.conformance} is not the conformance suite: it has no file named check")
else:
    rewrite_page(program, arguments.conformance)
