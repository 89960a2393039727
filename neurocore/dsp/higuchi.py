"""Higuchi's fractal dimension (Higuchi 1988; equations 1 to 3 of Liu et al. 2010).

For a lag k, a window of N samples splits into k sub-series. With q, r = divmod(N - 1, k), the
first r + 1 of them take q steps (the "long" ones) and the rest take q - 1. So the mean curve
length needs only two sums of steps, and both can be updated in O(1) as the window slides.
"""

import math
import operator

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

from neurocore.arrays import Floats, Mask
from neurocore.errors import NeurocoreError

# A running sum is rebuilt once it falls this far below its peak, as when a spike leaves the
# window, and in any case every so many windows, before rounding errors can add up.
_REBUILD_BELOW_PEAK = 1e-3
_REBUILD_EVERY_WINDOWS = 16
_BLOCK = 4096  # samples per kernel call: keeps the table of lengths in the processor's cache
_LONG, _TOTAL, _PEAK, _AGE = range(4)


def higuchi_fd(x: ArrayLike, kmax: int = 8) -> float:
    """Return Higuchi's fractal dimension of a signal.

    ``x`` has shape (n_samples,), with at least ``2 * kmax`` samples, in any unit. The result
    is near 1 for a smooth curve and 2 for white noise. It is NaN if ``x`` is constant or holds
    a value that is not finite.

    >>> round(higuchi_fd(range(100)), 6)
    1.0
    """
    signal = _as_signal(x)
    kmax = _whole_number("kmax", kmax, least=2)
    if signal.size < 2 * kmax:
        raise NeurocoreError(f"x needs at least 2 * kmax = {2 * kmax} samples, got {signal.size}.")
    return float(_dimension(signal, kmax))


def sliding_higuchi(x: ArrayLike, window: int = 1024, kmax: int = 8, step: int = 1) -> Floats:
    """Return ``higuchi_fd`` of each full window of ``x``, at O(kmax) a sample.

    Value ``i`` belongs to ``x[i * step : i * step + window]``. A signal shorter than one
    window gives an empty array.

    >>> sliding_higuchi(range(100), window=64, step=16).round(6)
    array([1., 1., 1.])
    """
    signal = _as_signal(x)
    step = _whole_number("step", step, least=1)
    kmax = _whole_number("kmax", kmax, least=2)
    window = _whole_number("window", window, least=2 * kmax)
    if signal.size < window:
        return np.empty(0)
    return SlidingHiguchi(window, kmax).push(signal)[window - 1 :: step].copy()


class SlidingHiguchi:
    """Higuchi's dimension of a stream. The result does not depend on how it is chunked."""

    def __init__(self, window: int, kmax: int) -> None:
        self._window = window
        self._weights = _slope_weights(kmax)
        self._history = np.zeros(window)
        self._seen = 0
        self._series_sums = np.zeros((kmax, kmax))
        self._running = np.zeros((kmax, 4))
        self._spoilt_until = window - 1

    def push(self, samples: Floats) -> Floats:
        """Return, for each sample, the dimension of the window that ends there, or NaN."""
        result = np.empty(samples.size)
        for start in range(0, samples.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            self._push_block(samples[block], result[block])
        return result

    def _push_block(self, samples: Floats, out: Floats) -> None:
        joined = np.concatenate((self._history, samples))
        spoilt = np.empty(samples.size, dtype=np.bool_)
        self._spoilt_until = _set_aside_gaps(joined, self._window, self._spoilt_until, spoilt)
        lengths = _slide(joined, self._window, self._seen, self._series_sums, self._running)
        with np.errstate(divide="ignore", invalid="ignore"):
            np.log(lengths, out=lengths)  # NumPy's logarithm is vectorised; numba's is not
        _fit_slopes(lengths, self._weights, spoilt, out)
        self._history = joined[-self._window :]
        self._seen += samples.size


def _as_signal(x: ArrayLike) -> Floats:
    try:
        signal = np.asarray(x, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise NeurocoreError(f"x must be a sequence of numbers: {error}") from None
    if signal.ndim != 1:
        raise NeurocoreError(f"x must be one channel, shape (n_samples,), got {signal.shape}.")
    return np.ascontiguousarray(signal)


def _whole_number(name: str, value: int, least: int) -> int:
    try:
        if (number := operator.index(value)) >= least:
            return number
    except TypeError:
        pass
    raise NeurocoreError(f"{name} must be a whole number of at least {least}, got {value!r}.")


@njit(cache=True)
def _slope_weights(kmax: int) -> Floats:
    """Weights that turn log L(k) into the least-squares slope against log(1 / k)."""
    centred = -np.log(np.arange(1.0, kmax + 1))
    centred -= centred.mean()
    weights: Floats = centred / (centred * centred).sum()
    return weights


@njit(cache=True, inline="always")
def _length_factors(window: int, k: int) -> tuple[float, float]:
    """What the summed steps of the long and of the short sub-series each add to L(k)."""
    steps = (window - 1) // k
    scale = (window - 1) / k**3
    return scale / steps, scale / (steps - 1) if steps > 1 else 0.0


@njit(cache=True, fastmath={"reassoc"})
def _sum_of_steps(later: Floats, earlier: Floats) -> float:
    total = 0.0
    for i in range(later.size):
        total += abs(later[i] - earlier[i])
    return total


@njit(cache=True)
def _dimension(x: Floats, kmax: int) -> float:
    weights = _slope_weights(kmax)
    slope = 0.0
    for k in range(1, kmax + 1):
        total = _sum_of_steps(x[k:], x[:-k])
        short = 0.0
        for first in range((x.size - 1) % k + 1, k):
            for i in range(first, x.size - k, k):
                short += abs(x[i + k] - x[i])
        long_factor, short_factor = _length_factors(x.size, k)
        length = (total - short) * long_factor + short * short_factor
        if not 0.0 < length < np.inf:
            return np.nan
        slope += weights[k - 1] * math.log(length)
    return slope


@njit(cache=True)
def _set_aside_gaps(joined: Floats, window: int, remaining: int, spoilt: Mask) -> int:
    """Zero what is not finite, and mark the windows that hold it."""
    for i in range(spoilt.size):
        if not math.isfinite(joined[window + i]):
            joined[window + i] = 0.0
            remaining = window
        spoilt[i] = remaining > 0
        remaining = max(remaining - 1, 0)
    return remaining


@njit(cache=True)
def _rebuild(x: Floats, k: int, first_series: int, sums: Floats) -> tuple[float, float]:
    """Sum one window's steps afresh. Returns the long sub-series' sum and the total."""
    long = total = 0.0
    for m in range(k):
        series = 0.0
        for i in range(m, x.size - k, k):
            series += abs(x[i + k] - x[i])
        sums[(first_series + m) % k] = series
        total += series
        if m <= (x.size - 1) % k:
            long += series
    return long, total


@njit(cache=True)
def _slide(joined: Floats, window: int, seen: int, series_sums: Floats, running: Floats) -> Floats:
    """Return L(k), shape (kmax, n), for the n samples that follow one window of history."""
    count = joined.size - window
    lengths = np.empty((running.shape[0], count))
    for k in range(1, running.shape[0] + 1):
        sums, state, row = series_sums[k - 1], running[k - 1], lengths[k - 1]
        long, total, peak, age = state[_LONG], state[_TOTAL], state[_PEAK], state[_AGE]
        long_factor, short_factor = _length_factors(window, k)
        oldest, after_oldest = joined[:count], joined[k:]
        newest, before_newest = joined[window:], joined[window - k :]
        # One sub-series loses its first step and turns short; one gains a step and turns long.
        losing, gaining = seen % k, (seen + window) % k
        for i in range(count):
            lost = abs(after_oldest[i] - oldest[i])
            gained = abs(newest[i] - before_newest[i])
            was_long = sums[losing]
            sums[losing] = was_long - lost
            now_long = sums[gaining] + gained
            sums[gaining] = now_long
            long += now_long - was_long
            total += gained - lost
            losing = losing + 1 if losing + 1 < k else 0
            gaining = gaining + 1 if gaining + 1 < k else 0
            peak = max(peak, total)
            age += 1
            if not total >= peak * _REBUILD_BELOW_PEAK or age >= window * _REBUILD_EVERY_WINDOWS:
                long, total = _rebuild(joined[i + 1 : i + 1 + window], k, losing, sums)
                peak, age = total, 0.0
            row[i] = long * long_factor + (total - long) * short_factor
        state[_LONG], state[_TOTAL], state[_PEAK], state[_AGE] = long, total, peak, age
    return lengths


@njit(cache=True)
def _fit_slopes(log_lengths: Floats, weights: Floats, spoilt: Mask, out: Floats) -> None:
    out[:] = 0.0
    for k in range(weights.size):
        row = log_lengths[k]
        for i in range(out.size):
            out[i] += weights[k] * row[i]
    for i in range(out.size):
        if spoilt[i] or not math.isfinite(out[i]):
            out[i] = np.nan
