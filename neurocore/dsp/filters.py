"""Causal filters that carry their state from chunk to chunk."""

from typing import Literal

import numpy as np
from numba import njit
from scipy import signal

from neurocore.arrays import Floats

_MAINS_HZ = (50.0, 60.0)
_NOTCH_HALF_WIDTH_HZ = 2.5  # wide and steep, since mains and a headset's clock both drift


class StreamFilter:
    """Second-order sections applied to chunks of shape (n_channels, n_samples)."""

    def __init__(self, sections: Floats, n_channels: int) -> None:
        self._sections = np.ascontiguousarray(sections)
        self._state = np.zeros((len(sections), n_channels, 2))

    def push(self, chunk: Floats) -> Floats:
        filtered = np.array(chunk, dtype=np.float64, order="C")
        _filter_in_place(self._sections, self._state, filtered)
        return filtered


@njit(cache=True)
def _filter_in_place(sections: Floats, state: Floats, samples: Floats) -> None:
    """SciPy's ``sosfilt``, without its overhead, which dwarfs the work on a live chunk."""
    for channel in range(samples.shape[0]):
        for i in range(samples.shape[1]):
            x = samples[channel, i]
            for s in range(sections.shape[0]):
                y = sections[s, 0] * x + state[s, channel, 0]
                state[s, channel, 0] = (
                    sections[s, 1] * x - sections[s, 4] * y + state[s, channel, 1]
                )
                state[s, channel, 1] = sections[s, 2] * x - sections[s, 5] * y
                x = y
            samples[channel, i] = x


def butterworth(
    kind: Literal["lowpass", "highpass", "bandpass", "bandstop"],
    order: int,
    edges_hz: float | tuple[float, float],
    rate: float,
) -> Floats:
    sections: Floats = signal.butter(order, edges_hz, kind, fs=rate, output="sos")
    return sections


def mains_notch(rate: float) -> Floats:
    """Sections that remove 50 and 60 Hz, as far as the rate can hold them."""
    sections = [np.empty((0, 6))]
    for mains in _MAINS_HZ:
        low, high = mains - _NOTCH_HALF_WIDTH_HZ, mains + _NOTCH_HALF_WIDTH_HZ
        if high < rate / 2:
            # A band-stop's null is the geometric centre of its warped edges: put it on the mains.
            centre, lower = np.tan(np.pi * np.array([mains, low]) / rate)
            high = np.arctan(centre**2 / lower) * rate / np.pi
            sections.append(butterworth("bandstop", 2, (low, high), rate))
        elif low < rate / 2:
            sections.append(butterworth("lowpass", 8, low - _NOTCH_HALF_WIDTH_HZ, rate))
    return np.vstack(sections)


def running_mean(seconds: float, rate: float) -> Floats:
    """One section that averages with this time constant."""
    kept = np.exp(-1 / (seconds * rate))
    return np.array([[1 - kept, 0.0, 0.0, 1.0, -kept, 0.0]])
