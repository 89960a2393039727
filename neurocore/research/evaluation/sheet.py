"""An evaluation as CSV: a row for each variant, and one for each of its people."""

from collections.abc import Iterator
from statistics import fmean

from neurocore.reports.rendering import render_csv
from neurocore.research.evaluation.results import Evaluation, Findings, Result
from neurocore.research.evaluation.statistics import CHANCE

_CELLS = ("low_as_low", "low_as_high", "high_as_low", "high_as_high")
_COLUMNS = (
    *("target", "low", "high", "method", "variant", "svm", "scope", "person", "people", "trials"),
    *("balanced_accuracy", "interval_low", "interval_high", "chance", "shuffled"),
    *("weighted_sensitivity", "weighted_specificity", "coverage", *_CELLS, "p_both_better", "note"),
)
_CUT = "blocks of one recording stand in for trials, which flatters"

_Row = dict[str, object]


def sheet_of(evaluation: Evaluation) -> str:
    rows = (
        dict(zip(("target", "low", "high"), found.target, strict=True)) | row
        for found in evaluation.findings
        for row in _rows(found)
    )
    return render_csv(_COLUMNS, rows, decimals=4)


def _rows(found: Findings) -> Iterator[_Row]:
    p_values = found.p_values
    for variant, result in found.results.items():
        about: _Row = {"method": variant.method, "variant": variant.name, "svm": variant.svm}
        whole: _Row = {"scope": "all", "p_both_better": p_values.get(variant)}
        yield about | whole | _figures(result, found)
        for person, outcome in result.people.items():
            own = _figures(Result({person: outcome}), found)
            yield about | {"scope": "person", "person": person} | own
    for (method, reason), people in found.left_out.items():
        for person in people:
            yield {"method": method, "scope": "left out", "person": person, "note": reason}


def _figures(result: Result, found: Findings) -> _Row:
    value, low, high = result.accuracy
    shuffled = [accuracy for one in result.people.values() for accuracy in one.shuffled]
    return {
        "people": len(result.people),
        "trials": result.pooled.trials,
        "balanced_accuracy": value,
        "interval_low": low,
        "interval_high": high,
        "chance": CHANCE,
        "shuffled": fmean(shuffled) if shuffled else None,
        "weighted_sensitivity": result.sensitivity,
        "weighted_specificity": result.specificity,
        "coverage": result.coverage,
        **dict(zip(_CELLS, result.pooled.confusion.ravel().tolist(), strict=True)),
        "note": _CUT if result.people.keys() & found.cut else "",
    }
