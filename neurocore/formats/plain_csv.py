"""CSV with a column for each channel and, optionally, one of times."""

import re

import numpy as np
import pandas as pd

from neurocore.arrays import Floats
from neurocore.electrodes import microvolts_per, pick_eeg, tidy_name, unit_in_label
from neurocore.errors import NeurocoreError
from neurocore.formats.table import Table
from neurocore.recording import HIGHEST_RATE, LOWEST_RATE, Recording

_TIME_COLUMN = re.compile(r"(t|sec|secs|seconds|times?|time[ _]?stamps?)([\W_].*)?", re.IGNORECASE)
_USUAL_RATES = np.array([100, 125, 128, 160, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2048])
_CLOCK_TOLERANCE = 0.005
_LONGEST_BURST_SECONDS = 1.0

NO_RATE = "the file does not give its sampling rate. Give it with --rate, for example --rate 128."


def read_plain_csv(text: str, rate: float | None) -> Recording:
    table = Table(text)
    labels = table.header or [f"Ch{number + 1}" for number in range(table.width)]
    names = [tidy_name(label) for label in labels]
    columns = [i for i in pick_eeg(names) if not _TIME_COLUMN.fullmatch(labels[i])]
    if not columns:
        raise NeurocoreError(f"it holds no EEG column, only: {', '.join(labels[:12])}.")
    scales = np.array([microvolts_per(unit_in_label(labels[i])) for i in columns])
    data = table.numbers(columns) * scales[:, None]
    return Recording(data, rate or _rate_of(table, labels), [names[i] for i in columns])


def _rate_of(table: Table, labels: list[str]) -> float:
    column = next((i for i, label in enumerate(labels) if _TIME_COLUMN.fullmatch(label)), None)
    if column is None:
        raise NeurocoreError(NO_RATE)
    steps = np.diff(_times(table, column))
    steps = steps[np.isfinite(steps)]
    # Seconds or milliseconds: only one of them gives a rate that a headset could have.
    for per_second in (1, 1000):
        # Timestamps come in bursts, so the mean step is right where the median is not.
        unbroken = steps[np.abs(steps) <= _LONGEST_BURST_SECONDS * per_second]
        if 2 * unbroken.size > steps.size and unbroken.sum() > 0:
            rate = per_second / unbroken.mean()
            nearest = _USUAL_RATES[np.abs(_USUAL_RATES - rate).argmin()]
            rate = nearest if abs(rate / nearest - 1) < _CLOCK_TOLERANCE else round(rate, 2)
            counts_samples = per_second == 1000 and np.all(steps == 1)
            if LOWEST_RATE <= rate <= min(HIGHEST_RATE, 20_000) and not counts_samples:
                return float(rate)
    raise NeurocoreError(
        f"column {labels[column]!r} does not give a sampling rate of {LOWEST_RATE:g} Hz or more. "
        "If the rows are raw EEG samples, give their rate with --rate."
    )


def _times(table: Table, column: int) -> Floats:
    try:
        times: Floats = table.numbers([column])[0]
    except NeurocoreError:
        if not table.text(column).str.contains(":").any():
            raise
        dates = pd.to_datetime(table.text(column), errors="coerce", format="mixed", utc=True)
        times = (dates - dates.min()).dt.total_seconds().to_numpy(np.float64)
    return times
