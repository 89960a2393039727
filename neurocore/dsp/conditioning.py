"""From a headset's raw samples to 2-42 Hz at 128 Hz, with the measures that reveal artefacts."""

from typing import NamedTuple

import numpy as np
from scipy import signal

from neurocore.arrays import Flags, Floats, Rows
from neurocore.dsp.filters import (
    FilterNetwork,
    Stage,
    StreamFilter,
    butterworth,
    mains_notch,
    running_mean,
)
from neurocore.dsp.repair import Repairer
from neurocore.dsp.resample import Resampler

RATE = 128
BAND_HZ = (2.0, 42.0)

_POWER_SECONDS = 0.08


class Conditioned(NamedTuple):
    """Arrays of shape (n_channels, n_samples) at 128 Hz, in microvolts or their square."""

    eeg: Floats  # 2-42 Hz
    power: Floats  # of eeg
    slow: Floats  # 2-6 Hz, where blinks and movement are
    muscle: Floats  # power above 30 Hz
    high_muscle: Floats  # power at 45-57 Hz, where there is next to no EEG
    faults: Flags

    def cut(self, channels: Rows = slice(None), samples: slice = slice(None)) -> "Conditioned":
        return Conditioned._make(np.ascontiguousarray(array[channels, samples]) for array in self)

    def followed_by(self, *later: "Conditioned") -> "Conditioned":
        return Conditioned._make(
            np.concatenate(parts, axis=1) for parts in zip(self, *later, strict=True)
        )


class Conditioner:
    """Causal, and independent of how the samples are chunked."""

    def __init__(self, rate: float, n_channels: int) -> None:
        self._repairer = Repairer(rate, n_channels)
        self._notch = StreamFilter(mains_notch(rate), n_channels)
        self._resampler = Resampler(rate, RATE, n_channels)
        # A gentle high-pass, because a steep one rings for a second after each blink.
        low, high = BAND_HZ
        band = [butterworth("highpass", 2, low, RATE), butterworth("lowpass", 4, high, RATE)]
        # A second notch: what is left of strong hum would pass for muscle.
        muscle = [butterworth("highpass", 4, 30.0, RATE), mains_notch(RATE)]
        high_muscle = signal.cheby1(4, 1.0, (45.0, 57.0), "bandpass", fs=RATE, output="sos")
        mean = running_mean(_POWER_SECONDS, RATE)
        stages = [
            Stage(np.vstack(band)),
            Stage(butterworth("lowpass", 4, 6.0, RATE), after=0),
            Stage(np.vstack(muscle)),
            Stage(high_muscle, after=2),
            *(Stage(mean, after=wave, of_square=True) for wave in (0, 2, 3)),
        ]
        self._filters = FilterNetwork(stages, n_channels)

    def push(self, raw: Floats) -> Conditioned:
        """Take microvolts of shape (n_channels, n_samples) at the headset's rate."""
        repaired, faults = self._repairer.push(raw)
        wide, faults = self._resampler.push(self._notch.push(repaired), faults)
        eeg, slow, _, _, power, muscle_power, high_power = self._filters.push(wide)
        return Conditioned(eeg, power, slow, muscle_power, high_power, faults)
