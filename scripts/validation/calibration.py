"""The commands `score` and `fit`."""
import argparse
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import catalogue
from flows import DataSet, Model
from program import Program
from score import score

COMMANDS = ("score", "fit")
MODELS = ("calibrated", "fastfarm", "floris")


def main(words: Sequence[str]) -> None:
    """Runs a command."""
    parser = _parser()
    arguments = parser.parse_args(words)
    needed = "scipy" if arguments.command == "fit" else "floris" if "floris" in arguments.models else None
    if needed and not find_spec(needed):
        parser.error(f"this needs the Python package {needed}; install it" + (", or use --models" if needed == "floris" else ""))
    try:
        sets = _sets(arguments)
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}; docs/validation.md says what DATA holds")
    if not sets:
        parser.error("no set of data is left; check --sets, and that a farm of your own has runs without yaw")

    with tempfile.TemporaryDirectory(prefix="clusterfarm-validation-") as work:
        calibrated = Program("calibrated", Path(work), dict(arguments.set), kept={} if arguments.command == "fit" else None)
        if arguments.command == "score":
            models: dict[str, Model] = {"calibrated": calibrated, "fastfarm": Program("fastfarm", Path(work))}
            if needed:
                from peer import floris
                models["floris"] = floris
            score(sets, {name: models[name] for name in arguments.models})
        else:
            from fit import fit
            best = fit(sets, calibrated, dict(arguments.start), arguments.rounds)
            print("Put these lines into a case:", *(f"{value:<10g} Calibrated_{name}" for name, value in best.items()), sep="\n")


def _sets(arguments: argparse.Namespace) -> list[DataSet]:
    folder, own, grid = arguments.data, arguments.own, (arguments.coarsen, arguments.seed)
    sets = catalogue.own(folder, own[0], own[1], *grid) if own else catalogue.public(folder, *grid)
    return [data for data in sets if data.flows and (data.aim or arguments.command == "score")
            and any(word.lower() in data.name.lower() for word in arguments.sets)]


def _constant(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.removeprefix("Calibrated_"), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text} is no NAME=VALUE, such as AmbientMixing=0.25") from None


def _parser() -> argparse.ArgumentParser:
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("data", type=Path, help="the folder of measurements, layouts and curves")
    shared.add_argument("--own", nargs=2, type=float, metavar=("DIAMETER", "HUB_HEIGHT"), help="DATA holds runs.csv and curves.csv")
    shared.add_argument("--sets", nargs="+", default=[""], metavar="WORD", help="just the sets with such a word in their name")
    shared.add_argument("--set", nargs="+", type=_constant, default=[], metavar="NAME=VALUE", help="constants of the calibrated physics")
    shared.add_argument("--coarsen", type=float, default=2, help="the farms' grids, as for init (default: 2)")
    shared.add_argument("--seed", type=int, default=0, help="another number gives other turbulence throughout")
    parser = argparse.ArgumentParser(prog="python3 scripts/validation")
    commands = parser.add_subparsers(dest="command", required=True)
    scoring = commands.add_parser("score", parents=[shared], help="print the models' errors")
    scoring.add_argument("--models", nargs="+", choices=MODELS, default=MODELS)
    fitting = commands.add_parser("fit", parents=[shared], help="fit constants of the calibrated physics")
    fitting.add_argument("--start", nargs="+", type=_constant, required=True, metavar="NAME=VALUE", help="those to fit, and from where")
    fitting.add_argument("--rounds", type=int, default=3, help="the most steps (default: 3)")
    return parser
