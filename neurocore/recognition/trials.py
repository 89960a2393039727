"""Recordings made ready for calibration: on shared channels, and judged sample by sample."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from neurocore.arrays import Flags, Floats
from neurocore.dsp.artefacts import SETTLE_SAMPLES, Detector, Limits
from neurocore.dsp.tracking import DimensionTracker, warm_up_samples
from neurocore.electrodes import find_channel, site
from neurocore.errors import NeurocoreError
from neurocore.reading import Cause
from neurocore.recognition.blocks import half_life_for
from neurocore.recognition.calibration import (
    Headset,
)
from neurocore.recognition.screening import Screened
from neurocore.recognition.selection import KMAX_CHOICES
from neurocore.recording import Recording

STRIDE = 16


class Trial(NamedTuple):
    """Filtered EEG and each sample's ``Cause``, both of shape (n_channels, n_samples)."""

    eeg: Floats
    causes: Flags

    @classmethod
    def judged(cls, screened: Screened, limits: Sequence[Limits]) -> Self:
        causes = np.maximum(Detector(limits).push(screened.signal), screened.head_causes)
        return cls(screened.signal.eeg[:, SETTLE_SAMPLES:], causes[:, SETTLE_SAMPLES:])

    def dimensions(self, window: int, kmaxes: Sequence[int] = KMAX_CHOICES) -> Floats:
        """Return shape (n_channels, n_kmax, n_times), exactly as live scoring would give them."""
        times = slice(warm_up_samples(window), None, STRIDE)
        half_life = half_life_for(window)
        return np.array(
            [
                [DimensionTracker(window, k, half_life).push(*channel)[0][times] for k in kmaxes]
                for channel in zip(self.eeg, self.causes, strict=True)
            ]
        )

    def main_trouble(self) -> Cause:
        counts = np.bincount(self.causes.ravel(), minlength=Cause.SETTLING)
        return Cause(1 + int(counts[1:].argmax()))


def shared_channels(recordings: Sequence[Recording]) -> list[str]:
    first, *others = map(Headset.of, recordings)
    names = list(first.channels)
    for other in others:
        if not first.matches(other):
            raise NeurocoreError(
                f"The recordings come from different headsets: one has {first}; another has "
                f"{other}. Use recordings from one headset."
            )
        sites = set(map(site, other.channels))
        names = [name for name in names if site(name) in sites]
    return names


def reordered(recording: Recording, names: list[str]) -> Recording:
    if recording.channels == names:
        return recording
    rows = [find_channel(name, recording.channels) for name in names]
    return Recording(recording.data[rows], recording.rate, names)
