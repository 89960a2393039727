"""A stored session's mean dimensions on any channel, from its raw EEG.

The live pipeline would take too long over a whole course: loading SciPy and numba alone takes
seconds. This has its filters' gains and its artefact limits, but works on a whole channel at once,
in NumPy. The two agree closely and not exactly, so a trend never mixes their figures.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from neurocore.arrays import Floats, Mask
from neurocore.clinic.sessions import Session
from neurocore.electrodes import find_channel
from neurocore.formats.session import LEVEL_RATE, SAMPLES_FILE, read_rows
from neurocore.models.calibration import ArtefactLimits, Filtering
from neurocore.models.higuchi.calibration import HiguchiCalibration
from neurocore.reports.figures import LEAST_CLEAN_SECONDS, Parts, Rows, blocks_by_part

_Signal = NDArray[np.float32]

THREADS = 2

_FILTERING = Filtering()
_RATE = round(_FILTERING.rate_hz)
_PIECES_PER_SECOND = 4  # a piece is kept or dropped whole
_PIECE = _RATE // _PIECES_PER_SECOND
_LARGEST_STEP_UV, _LARGEST_WAVE_UV = 2000.0, 200.0
_BURST_POWER = 1.5  # a piece is brief, so it may pass the limit for lasting tension by this much
_NOTCH_HALF_WIDTH_HZ = 2.5
_ROWS_PER_PIECE = LEVEL_RATE // _PIECES_PER_SECOND
# As in ``dsp.artefacts``, which cannot be imported without numba.
LOOSEST = ArtefactLimits(blink=45.0, muscle=14.0, high_muscle=9.0, quiet=0.4)
_TIGHTEST_MUSCLE_UV, _TIGHTEST_HIGH_MUSCLE_UV, _MUSCLE_MARGIN = 0.7, 0.25, 1.6
_OWN_WAVES_PEAKS, _LARGEST_OWN_WAVES_UV = 2.5, 100.0


class Channel(NamedTuple):
    """One row, or one value, for each piece."""

    eeg: _Signal
    slow_peak: _Signal
    muscle_power: _Signal
    high_muscle_power: _Signal
    broken: Mask

    def spoilt(self, limits: ArtefactLimits) -> Mask:
        spoilt: Mask = (
            self.broken
            | (self.slow_peak > limits.blink)
            | (self.muscle_power > _BURST_POWER * limits.muscle**2)
            | (self.high_muscle_power > _BURST_POWER * limits.high_muscle**2)
            | (np.square(self.eeg).mean(axis=1) < limits.quiet**2)
            | (np.abs(self.eeg).max(axis=1) > _LARGEST_WAVE_UV)
        )
        return spoilt

    def own_limits(self, states: Sequence[Mask]) -> ArtefactLimits:
        """For a channel with no calibration: wide enough for what is typical of each state."""
        usable = [kept for state in states if (kept := state & ~self.broken).any()]
        slow, muscle, high_muscle = (
            max((float(np.median(values[kept])) for kept in usable), default=0.0)
            for values in (self.slow_peak, self.muscle_power, self.high_muscle_power)
        )

        def limit(power: float, tightest: float, loosest: float) -> float:
            return min(max(_MUSCLE_MARGIN * math.sqrt(power), tightest), loosest)

        return ArtefactLimits(
            blink=max(LOOSEST.blink, min(_OWN_WAVES_PEAKS * slow, _LARGEST_OWN_WAVES_UV)),
            muscle=limit(muscle, _TIGHTEST_MUSCLE_UV, LOOSEST.muscle),
            high_muscle=limit(high_muscle, _TIGHTEST_HIGH_MUSCLE_UV, LOOSEST.high_muscle),
            quiet=LOOSEST.quiet,
        )


class Pieces:
    """A session's raw EEG and its levels, cut into the same pieces."""

    def __init__(self, session: Session) -> None:
        self.rows, self._rate = Rows.of(session), session.header.rate
        self._samples = read_rows(session.path / SAMPLES_FILE, len(session.header.channels))
        whole = int(len(self._samples) / self._rate * _PIECES_PER_SECOND)
        count = min(self.rows.level.size // _ROWS_PER_PIECE, whole)
        self.count = count if count >= LEAST_CLEAN_SECONDS * _PIECES_PER_SECOND else 0

    def anywhere(self, rows: Mask) -> Mask:
        """The pieces that hold any of these rows of the levels."""
        by_piece = rows[: self.count * _ROWS_PER_PIECE].reshape(-1, _ROWS_PER_PIECE)
        return np.asarray(by_piece.any(axis=1))

    def within(self, blocks: Sequence[int]) -> Mask:
        return np.isin(self.rows.block[: self.count * _ROWS_PER_PIECE : _ROWS_PER_PIECE], blocks)

    def channel(self, row: int) -> Channel:
        return _filtered(np.array(self._samples[:, row]), self._rate, self.count)


def remeasure(session: Session, yardstick: HiguchiCalibration) -> Parts:
    """Leaves out what was withheld at the time, and artefacts on the yardstick's own channels."""
    pieces = Pieces(session)
    if not pieces.count:
        return Parts()
    channels = [pieces.channel(find_channel(n, session.header.channels)) for n in yardstick.sites]
    spoilt = pieces.anywhere(np.isnan(pieces.rows.level))
    for channel in channels:
        spoilt |= channel.spoilt(yardstick.limits)
    clean = without_edges(spoilt)

    def measure(blocks: list[int]) -> float:
        kept = clean & pieces.within(blocks)
        first, *minus = (
            mean_dimension(channel.eeg[kept].ravel(), yardstick.kmax, yardstick.window)
            for channel in channels
        )
        return first - sum(minus)

    return Parts(**{part: measure(n) for part, n in blocks_by_part(session.blocks).items()})


def without_edges(spoilt: Mask) -> Mask:
    """The pieces that are neither spoilt nor next to one that is."""
    padded = np.pad(spoilt, 1)
    return ~(padded[:-2] | spoilt | padded[2:])


def mean_dimension(eeg: _Signal, kmax: int, size: int) -> float:
    """The mean of ``higuchi_fd`` over consecutive windows of this size."""
    if eeg.size < max(size, LEAST_CLEAN_SECONDS * _RATE):
        return math.nan
    windows = np.ascontiguousarray(eeg[: eeg.size // size * size].reshape(-1, size).T)
    lags = np.arange(1, kmax + 1)
    lengths = np.empty((lags.size, windows.shape[1]))
    for lag in lags:
        series = np.arange(size - lag) % lag
        weights = (size - 1) / lag**3 / np.bincount(series)[series]
        steps = windows[lag:] - windows[:-lag]
        np.abs(steps, out=steps)
        lengths[lag - 1] = np.einsum("i,ij->j", weights.astype(np.float32), steps)
    return float(np.polyfit(-np.log(lags), np.log(lengths).mean(axis=1), 1)[0])


def _filtered(raw: _Signal, rate: float, count: int) -> Channel:
    with np.errstate(invalid="ignore", over="ignore"):
        steps = np.diff(raw, prepend=raw[0])
    broken = np.flatnonzero(~(np.abs(steps) < _LARGEST_STEP_UV))
    steps[broken] = 0
    # Rebuilt from its steps, it starts and ends at zero, so the padding adds no edge.
    mended = np.cumsum(steps - steps.mean(), dtype=np.float64).astype(np.float32)
    seconds = _fast_length(raw.size / rate + 2)
    spectrum = np.fft.rfft(mended, round(seconds * rate), norm="forward")[: seconds * _RATE // 2]

    def passed(gain: _Signal) -> _Signal:
        signal = np.fft.irfft(spectrum * gain, seconds * _RATE, norm="forward")
        return np.asarray(signal[: count * _PIECE].reshape(count, _PIECE), np.float32)

    band, slow, muscle, high_muscle = _gains(spectrum.size, seconds)
    faulty = np.zeros(count, dtype=np.bool_)
    faulty[np.minimum(broken * _PIECES_PER_SECOND / rate, count - 1).astype(int)] = True
    return Channel(
        passed(band),
        np.abs(passed(slow)).max(axis=1),
        np.square(passed(muscle)).mean(axis=1),
        np.square(passed(high_muscle)).mean(axis=1),
        faulty,
    )


def _fast_length(least: float) -> int:
    """A length with only small factors transforms fastest."""
    return min(odd << max(math.ceil(math.log2(least / odd)), 0) for odd in (1, 3, 5, 9, 15))


@lru_cache(maxsize=4)
def _gains(count: int, seconds: int) -> _Signal:
    """Of the bands that ``dsp.conditioning`` gives: EEG, slow waves, muscle and high muscle."""
    hertz = np.arange(count) / seconds
    warped = np.tan(np.pi * hertz / _RATE) + 1e-9

    def butterworth(ratio: Floats, order: int) -> Floats:
        squared = ratio * ratio
        for _ in range(order // 2):  # orders 2 and 4; squaring is much faster than a power
            squared *= squared
        return 1 / np.sqrt(1 + squared)

    def edge(at_hertz: float) -> float:
        return math.tan(math.pi * at_hertz / _RATE)

    notch = np.ones(hertz.size)
    for mains in _FILTERING.notch_hz:
        notch *= butterworth(_NOTCH_HALF_WIDTH_HZ / (np.abs(hertz - mains) + 1e-9), 2)
    low, high = _FILTERING.band_hz
    band = notch * butterworth(edge(low) / warped, 2) * butterworth(warped / edge(high), 4)
    muscle = notch * notch * butterworth(edge(30) / warped, 4)
    slow, high_muscle = band * butterworth(warped / edge(6), 4), muscle * (abs(hertz - 51) < 6)
    return np.array([band, slow, muscle, high_muscle], np.float32)
