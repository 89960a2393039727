"""Where an evaluation is written, and its summary for the terminal."""

import os
from pathlib import Path

from neurocore.errors import NeurocoreError
from neurocore.reports.rendering import save
from neurocore.research.evaluation.page import page_of
from neurocore.research.evaluation.results import Evaluation, Findings
from neurocore.research.evaluation.sheet import sheet_of
from neurocore.research.evaluation.study import Study


def destinations(out: Path, study: Study) -> tuple[Path, Path]:
    """Return the page and the CSV. Checked first, so that a long run is not lost at its end."""
    if out.suffix.lower() not in (".html", ".htm", ".csv"):
        raise NeurocoreError(f"{out}: --out takes a name that ends in .html or .csv.")
    is_sheet = out.suffix.lower() == ".csv"
    page, sheet = (out.with_suffix(".html"), out) if is_sheet else (out, out.with_suffix(".csv"))
    if not os.access(out.parent, os.W_OK) or not out.parent.is_dir():
        raise NeurocoreError(f"{out.parent} is not a folder that can be written to. Check --out.")
    read = {*study.sources, *(entry.file for person in study.people for entry in person.entries)}
    for path in (page, sheet):
        if os.path.exists(path) and (path.is_dir() or any(map(path.samefile, read))):  # noqa: PTH110
            raise NeurocoreError(f"Writing {path} would replace an input. Give another --out.")
    return page, sheet


def write(evaluation: Evaluation, page: Path, sheet: Path) -> None:
    save(sheet, sheet_of(evaluation))
    save(page, page_of(evaluation))


def summary(evaluation: Evaluation) -> str:
    lines = [line for found in evaluation.findings for line in _lines(found)]
    return "\n".join(["Simulated signal."] * evaluation.simulated + lines)


def _lines(found: Findings) -> list[str]:
    name, low, high = found.target
    lines = [f"{name}: {low} against {high}. Balanced accuracy (95% interval); chance is 0.50."]
    for variant, result in found.headline.items():
        figures = "{:.2f} ({:.2f} to {:.2f})".format(*result.accuracy)
        control = f"  shuffled {result.shuffled.value:.2f}" if result.shuffled else ""
        lines.append(f"  {variant.method:<11} {variant.name:<28} {figures}{control}")
    for (method, reason), people in found.left_out.items():
        who = people[0] if len(people) == 1 else f"{len(people)} people"
        lines.append(f"  Left out{f' of {method}' * bool(method)}: {who}. {reason}")
    if found.cut:
        lines.append("  Blocks of one recording stand in for trials, which flatters every method.")
    return lines
