"""Prints the errors of several models on the same sets."""
from collections.abc import Mapping, Sequence
from statistics import fmean

from flows import DataSet, Model, mean_absolute


def score(sets: Sequence[DataSet], models: Mapping[str, Model]) -> None:
    """A table in Markdown of the mean absolute errors, each with the mean error."""
    answers = [model(flow for data in sets for flow in data.flows) for model in models.values()]
    print("| Data | Values | Fitted | " + " | ".join(models) + " |\n|---|---|---|" + "---|" * len(models))
    for data in sets:
        errors = [data.errors(found) for found in answers]
        cells = [f"{mean_absolute(values):.3f} ({fmean(values):+.3f})" for values in errors]
        print(f"| {data.name} | {len(errors[0])} | {'yes' if data.aim else ''} | " + " | ".join(cells) + " |", flush=True)
