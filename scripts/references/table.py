"""Runs cases, compares them with FAST.Farm's results, and writes what differs most into docs/agreement.md."""
import csv
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from stage import CASES, REPOSITORY, names, stage

PAGE = REPOSITORY / "docs" / "agreement.md"

# A column shows the largest difference under any of some limits of `clusterfarm compare`.
COLUMNS = {
    "Wind (m/s)": ["ambient", "speed", "radial"],
    "Place (m)": ["position", "rotor"],
    "Mean (%)": ["mean", "struck-mean"],
    "Deviation (%)": ["deviation", "struck-deviation"],
    "Fatigue (%)": ["fatigue", "struck-fatigue"],
}

# A case's name, its primary file, and the folder of FAST.Farm's results.
Case = tuple[str, Path, Path]


def rewrite_page(program: Path, conformance: Path | None) -> None:
    text = PAGE.read_text()
    with tempfile.TemporaryDirectory(prefix="clusterfarm-agreement-") as work:
        text = replace_table(text, "Reference case", program, own_cases(Path(work) / "own"))
        if conformance is not None:
            text = replace_table(text, "Conformance case", program, conformance_cases(conformance.resolve(), Path(work) / "suite"))
    PAGE.write_text(text)


def own_cases(work: Path) -> Iterator[Case]:
    for name in names():
        yield name, stage(name, work / name), CASES / name / "fastfarm"


def conformance_cases(suite: Path, work: Path) -> Iterator[Case]:
    for folder in [*sorted((suite / "cases").iterdir()), *sorted((suite / "bench").iterdir())]:
        results = folder.parent / json.loads((folder / "case.json").read_text()).get("reference", folder.name) / "reference"
        if results.is_dir():
            staged = subprocess.run([suite / "check", "--stage", work, folder.name], check=True, capture_output=True, text=True)
            yield folder.name, Path(staged.stdout.strip()) / "case.fstf", results


def replace_table(text: str, heading: str, program: Path, cases: Iterable[Case]) -> str:
    """Replaces the table whose first column has a heading."""
    headings = [heading, "Channels", *COLUMNS, "Nearest its limit", "Share of it"]
    lines = [f"| {' | '.join(headings)} |", "|" + "---|" * len(headings)]
    for case in cases:
        lines.append(f"| {' | '.join(row(program, *case))} |")
        print(lines[-1], flush=True)
    return re.sub(rf"(?m)^\| {heading} \|.*\n(\|.*\n)*", lambda _: "\n".join(lines) + "\n", text)


def row(program: Path, name: str, deck: Path, results: Path) -> list[str]:
    measures = compare(program, deck, results)
    largest = [max((float(one["difference"]) for one in measures if one["name of the limit"] in limits), default=0)
        for limits in COLUMNS.values()]
    worst = measures[0]
    share = float(worst["share of the limit"])
    return [f"`{name}`", str(len({(one["source"], one["channel"]) for one in measures})), *map(two_digits, largest),
        f"{worst['source']} `{worst['channel']}`, {worst['measure']}", f"**{share:.2f}**" if share > 1 else f"{share:.2f}"]


def compare(program: Path, deck: Path, results: Path) -> list[dict[str, str]]:
    """Runs a case once, and returns every measure, the worst first."""
    subprocess.run([program, deck.name, "--threads", "1"], cwd=deck.parent, check=True, capture_output=True)
    outcome = subprocess.run([program, "compare", deck, results / deck.name, "--common"], capture_output=True, text=True)
    if outcome.returncode > 1 or "no number" in outcome.stdout:
        sys.exit(outcome.stdout + outcome.stderr)
    with deck.with_suffix(".compare.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):f}".rstrip("0").rstrip(".")
