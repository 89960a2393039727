"""Causal resampling from any rate, with the same delay at every rate."""

import math
from fractions import Fraction

import numpy as np
from numba import njit

from neurocore.arrays import Flags, Floats, Indices

DELAY_SECONDS = 1 / 16  # half the kernel: flat to 42 Hz, and 80 dB down where aliases would fold in
_KAISER_BETA = 8.0
_MOST_PHASES = 1024


class Resampler:
    """Windowed-sinc resampling of chunks of shape (n_channels, n_samples).

    Output ``j`` is the input at ``j / rate_out - DELAY_SECONDS``. It is produced as soon as the
    input has reached ``j / rate_out``.
    """

    def __init__(self, rate_in: float, rate_out: int, n_channels: int) -> None:
        # Whole numbers keep each output's position exact however long the stream runs.
        ratio = Fraction(rate_in).limit_denominator(1000) / rate_out
        self._inputs, self._outputs = ratio.numerator, ratio.denominator
        self._kernels = _kernels(rate_in, rate_out, min(self._outputs, _MOST_PHASES))
        self._history = np.zeros((n_channels, self._kernels.shape[1] - 1))
        self._history_flags = np.zeros(self._history.shape, dtype=np.uint8)
        self._received = 0
        self._produced = 0

    def push(self, chunk: Floats, flags: Flags) -> tuple[Floats, Flags]:
        """Resample a chunk. An output carries the bit flags of the inputs since the last one."""
        due = -(-(self._received + chunk.shape[1]) * self._outputs // self._inputs)
        newest, remainder = np.divmod(
            np.arange(self._produced, due, dtype=np.int64) * self._inputs, self._outputs
        )
        phases = remainder * len(self._kernels) // self._outputs
        joined = np.concatenate((self._history, chunk), axis=1)
        joined_flags = np.concatenate((self._history_flags, flags), axis=1)
        inputs_per_output = math.ceil(self._inputs / self._outputs)
        resampled, resampled_flags = _convolve(
            joined, joined_flags, newest - self._received, self._kernels, phases, inputs_per_output
        )
        self._history = joined[:, chunk.shape[1] :]
        self._history_flags = joined_flags[:, chunk.shape[1] :]
        self._received += chunk.shape[1]
        self._produced = due
        return resampled, resampled_flags


def _kernels(rate_in: float, rate_out: int, n_phases: int) -> Floats:
    """One row of taps, oldest input first, for each position between two inputs."""
    n_taps = math.ceil(2 * DELAY_SECONDS * rate_in) + 1
    ages = np.arange(n_taps)[::-1] + np.arange(n_phases)[:, None] / n_phases
    offsets = ages / rate_in - DELAY_SECONDS
    inside = np.clip(1 - (offsets / DELAY_SECONDS) ** 2, 0, None)
    taps = np.sinc(offsets * min(rate_in, rate_out)) * np.i0(_KAISER_BETA * np.sqrt(inside))
    # Every phase must pass an offset alike, or a large offset would come out as a tone.
    normalised: Floats = taps / taps.sum(axis=1, keepdims=True)
    return normalised


@njit(cache=True)
def _convolve(
    samples: Floats, flags: Flags, starts: Indices, kernels: Floats, phases: Indices, span: int
) -> tuple[Floats, Flags]:
    n_taps = kernels.shape[1]
    out = np.empty((samples.shape[0], starts.size))
    out_flags = np.zeros(out.shape, dtype=np.uint8)
    for channel in range(samples.shape[0]):
        for j in range(starts.size):
            end = starts[j] + n_taps
            recent, kernel = samples[channel, starts[j] : end], kernels[phases[j]]
            total = 0.0
            for tap in range(n_taps):
                total += recent[tap] * kernel[tap]
            out[channel, j] = total
            for i in range(end - span, end):
                out_flags[channel, j] |= flags[channel, i]
    return out, out_flags
