"""DEAP's preprocessed ``.mat`` files (Koelstra et al. 2012): one a person."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from neurocore.errors import NeurocoreError
from neurocore.formats.damage import blaming
from neurocore.formats.matlab import read_matlab
from neurocore.recording import Recording
from neurocore.research.evaluation.study import HIGH_ABOVE, RATINGS, Entry, Person

_MOST_BYTES = 2**28  # the real ones have about 100 MiB

_RATE = 128
_BASELINE, _SAMPLES = 3 * _RATE, 63 * _RATE
_CHANNELS = (
    *("Fp1", "AF3", "F3", "F7", "FC5", "FC1", "C3", "T7", "CP5", "CP1", "P3", "P7", "PO3", "O1"),
    *("Oz", "Pz", "Fp2", "AF4", "Fz", "F4", "F8", "FC6", "FC2", "Cz", "C4", "T8", "CP6", "CP2"),
    *("P4", "P8", "PO4", "O2"),
)


def deap_person(file: Path) -> Person:
    _, ratings = _read(file)
    entries = [
        Entry(file, f"{file}: trial {i}", str(i), dict(zip(RATINGS, high, strict=True)))
        for i, high in enumerate((ratings[:, : len(RATINGS)] > HIGH_ABOVE).tolist(), start=1)
    ]
    return Person(file.stem, entries, is_deap=True)


def deap_recordings(file: Path) -> list[Recording]:
    """Each trial's EEG, without the baseline before it."""
    data, _ = _read(file)
    return [
        Recording(trial[: len(_CHANNELS), _BASELINE:].copy(), _RATE, _CHANNELS) for trial in data
    ]


def _read(file: Path) -> tuple[NDArray[Any], NDArray[Any]]:
    if file.stat().st_size > _MOST_BYTES:
        raise NeurocoreError(f"it is larger than the limit of {_MOST_BYTES >> 20} MiB for DEAP.")
    with blaming("MATLAB file"):
        variables = read_matlab(file, frozenset({"data", "labels"}))
    data, ratings = (variables.get(name) for name in ("data", "labels"))
    if not (
        isinstance(data, np.ndarray)
        and isinstance(ratings, np.ndarray)
        and data.shape[2:] == (_SAMPLES,)
        and data.shape[1] >= len(_CHANNELS)
        and ratings.shape == (len(data), 4)
        and np.isfinite(ratings).all()
        and len(data)
    ):
        raise NeurocoreError(
            f"it is not laid out as DEAP is, with data (trials, 40, {_SAMPLES}) and labels "
            "(trials, 4). List other recordings in a CSV table."
        )
    return data, ratings
