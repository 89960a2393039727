"""One channel's fractal dimension over time, from its clean samples alone."""

import numpy as np
from numba import njit

from neurocore.arrays import Flags, Floats, Mask
from neurocore.dsp.conditioning import RATE
from neurocore.dsp.higuchi import SlidingHiguchi
from neurocore.reading import Cause

# An artefact starts before it is noticed and lingers after, so its edges are skipped too.
_SKIP_BEFORE = 24
_SKIP_AFTER = 24
_EVIDENCE_GAIN = 1 / (1.5 * RATE)
_LEAST_EVIDENCE = 0.3
_LEAST_AVERAGED = RATE // 2
_MOST_STALE = RATE  # longer than one blink with its edges, so the lulls in a flutter give nothing


def warm_up_samples(window: int) -> int:
    """Clean samples that pass before the first dimension is given."""
    return _SKIP_BEFORE + _SKIP_AFTER + window + _LEAST_AVERAGED


class DimensionTracker:
    """Higuchi's dimension of the last ``window`` clean samples, averaged with a half-life.

    A blink is cut out rather than spoiling every window that holds it. Nothing is given during
    an artefact, nor while too little of the last few seconds was clean.
    """

    def __init__(self, window: int, kmax: int, half_life: float) -> None:
        self._higuchi = SlidingHiguchi(window, kmax)
        self._kept = 0.5 ** (1 / (half_life * RATE)) if half_life else 0.0
        self._waiting = np.zeros(_SKIP_BEFORE)
        self._clean_run = 0
        self._average_state = np.array([0.0, 0.0, 0.0, 0.0, 0.0, Cause.SETTLING])

    def push(self, eeg: Floats, causes: Flags) -> tuple[Floats, Flags]:
        """Return each sample's dimension, and the ``Cause`` wherever that is NaN."""
        delayed = np.concatenate((self._waiting, eeg))
        self._waiting = delayed[eeg.size :]
        admitted, self._clean_run = _admit(causes, self._clean_run)
        dimensions = self._higuchi.push(delayed[: eeg.size][admitted])
        result: tuple[Floats, Flags] = _average(
            dimensions, admitted, causes, self._kept, self._average_state
        )
        return result


@njit(cache=True)
def _admit(causes: Flags, clean_run: int) -> tuple[Mask, int]:
    admitted = np.empty(causes.size, dtype=np.bool_)
    for i in range(causes.size):
        clean_run = 0 if causes[i] else clean_run + 1
        admitted[i] = clean_run > _SKIP_BEFORE + _SKIP_AFTER
    return admitted, clean_run


@njit(cache=True)
def _average(
    dimensions: Floats, admitted: Mask, causes: Flags, kept: float, state: Floats
) -> tuple[Floats, Flags]:
    averages = np.full(causes.size, np.nan)
    withheld = np.zeros(causes.size, dtype=np.uint8)
    mean, weight, count, evidence, stale, last_cause = state
    taken = 0
    for i in range(causes.size):
        evidence = max(evidence + (admitted[i] - evidence) * _EVIDENCE_GAIN, _LEAST_EVIDENCE / 2)
        stale = 0 if admitted[i] else stale + 1
        if admitted[i]:
            dimension = dimensions[taken]
            taken += 1
            if np.isfinite(dimension):
                weight = weight * kept + 1
                mean += (dimension - mean) / weight
                count += 1
        elif evidence < _LEAST_EVIDENCE:
            weight *= kept  # what came before a long break says little about now

        if causes[i]:
            last_cause = causes[i]
        unsupported = evidence < _LEAST_EVIDENCE or count < _LEAST_AVERAGED or stale > _MOST_STALE
        if causes[i] or unsupported:
            withheld[i] = last_cause
        else:
            averages[i] = mean
    state[:] = np.array([mean, weight, count, evidence, stale, last_cause])
    return averages, withheld
