"""The fractal dimension at every electrode of a session, from its raw EEG."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from neurocore.arrays import Mask
from neurocore.electrodes import position
from neurocore.models.calibration import DEFAULT_WINDOW
from neurocore.reading import Cause
from neurocore.reports.figures import Summary, blocks_by_part
from neurocore.reports.remeasuring import THREADS, Pieces, mean_dimension, without_edges

KMAX, WINDOW = 8, DEFAULT_WINDOW  # fixed, whatever was trained, so that any two maps compare

_LEAST_CLEAN_SHARE = 1 / 3  # what little passes on a worse electrode is not to be trusted either
# These reach the whole head a little. One electrode's lost contact does not.
_SPREADING = (Cause.BLINK, Cause.MUSCLE, Cause.SPIKE)


class _Electrode(NamedTuple):
    """A dimension is NaN where there was too little clean signal."""

    name: str
    training: float
    opening_rest: float
    clean_share: float  # of the training

    @property
    def place(self) -> tuple[float, float] | None:
        return position(self.name)

    @property
    def training_minus_rest(self) -> float:
        return self.training - self.opening_rest


@dataclass(frozen=True)
class Scalp:
    summary: Summary
    electrodes: list[_Electrode]

    @property
    def unplaced(self) -> list[str]:
        return [one.name for one in self.electrodes if one.place is None]

    def shown(self, series: str) -> list[_Electrode]:
        return [one for one in self.electrodes if one.place and math.isfinite(getattr(one, series))]


def scalp_of(summary: Summary) -> Scalp:
    """A session that was only watched has its stream in place of training."""
    session, channels = summary.session, summary.header.channels
    try:
        pieces = Pieces(session)
    except OSError:
        return Scalp(summary, [_Electrode(name, *[math.nan] * 3) for name in channels])
    numbers = blocks_by_part(session.blocks)
    active = list(range(len(session.blocks))) if summary.watched else numbers["training"]
    training, rest = pieces.within(active), pieces.within(numbers["opening_rest"])
    disturbed = pieces.anywhere(np.isin(pieces.rows.cause, _SPREADING))
    quiet = without_edges(disturbed)

    def electrode(row: int) -> _Electrode:
        if not training.any():
            return _Electrode(channels[row], *[math.nan] * 3)
        channel = pieces.channel(row)
        spoilt = channel.spoilt(channel.own_limits([training & quiet, rest & quiet]))
        clean = without_edges(spoilt | disturbed)

        def dimension(part: Mask) -> float:
            if (clean & part).sum() < _LEAST_CLEAN_SHARE * (quiet & part).sum():
                return math.nan
            return mean_dimension(channel.eeg[clean & part].ravel(), KMAX, WINDOW)

        share = float(clean[training].mean())
        return _Electrode(channels[row], dimension(training), dimension(rest), share)

    with ThreadPoolExecutor(THREADS) as pool:
        return Scalp(summary, list(pool.map(electrode, range(len(channels)))))
