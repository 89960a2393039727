"""The raw number behind a level, sample by sample, as each kind of calibration defines it."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from neurocore.arrays import Flags, Floats
from neurocore.dsp.artefacts import Detector, Limits
from neurocore.dsp.averaging import CleanAverage, Splicer
from neurocore.dsp.bands import LogAmplitudes
from neurocore.dsp.tracking import DimensionTracker
from neurocore.recognition.calibration import (
    ArtefactLimits,
    Calibration,
    Headset,
    HiguchiCalibration,
    locate_channels,
)
from neurocore.recognition.combined import CombinedCalibration
from neurocore.recognition.combined_measure import CombinedMeasure
from neurocore.recognition.models import LevelCalibration
from neurocore.recognition.protocols import BandCalibration
from neurocore.recognition.screening import Screened


class Measure(Protocol):
    """Causal, and independent of how the samples are cut into chunks."""

    @property
    def channel(self) -> str:
        """The electrode to name when there is trouble."""

    def push(self, screened: Screened) -> tuple[Floats, Flags]:
        """Return each sample's value, and the ``Cause`` wherever that is NaN."""


def measure_for(calibration: LevelCalibration, headset: Headset) -> Measure:
    if isinstance(calibration, CombinedCalibration):
        return CombinedMeasure(calibration, headset)
    if isinstance(calibration, BandCalibration):
        return _BandContrast(calibration, headset)
    return _Dimension(calibration, headset)


class _AtSites:
    """A measure that needs every one of its few channels to be clean."""

    def __init__(
        self, calibration: Calibration, headset: Headset, limits: Sequence[ArtefactLimits]
    ) -> None:
        self._rows = locate_channels(calibration, headset)
        self._names = [headset.channels[row] for row in self._rows]
        self.channel = self._names[0]
        self._detector = Detector([Limits(**one.model_dump()) for one in limits], self._rows)

    def _judged(self, screened: Screened) -> tuple[Floats, Flags]:
        own_causes = self._detector.push(screened.signal)
        if len(self._rows) > 1 and own_causes[:, -1:].any():
            self.channel = self._names[int(own_causes[:, -1].argmax())]
        causes = screened.head_causes
        for row in range(len(self._rows)):
            causes = np.maximum(causes, own_causes[row])
        return screened.signal.eeg.take(self._rows, axis=0), causes


class _Dimension(_AtSites):
    """Of one channel, or of one less that of another."""

    def __init__(self, calibration: HiguchiCalibration, headset: Headset) -> None:
        super().__init__(calibration, headset, [calibration.limits] * len(calibration.sites))
        self._trackers = [
            DimensionTracker(calibration.window, calibration.kmax, calibration.half_life)
            for _ in self._rows
        ]

    def push(self, screened: Screened) -> tuple[Floats, Flags]:
        channels, causes = self._judged(screened)
        dimensions, withheld = self._trackers[0].push(channels[0], causes)
        for row in range(1, len(self._trackers)):
            dimensions -= self._trackers[row].push(channels[row], causes)[0]
        return dimensions, withheld


class _BandContrast(_AtSites):
    def __init__(self, calibration: BandCalibration, headset: Headset) -> None:
        super().__init__(calibration, headset, calibration.limits)
        reward, inhibit = calibration.protocol.reward, calibration.protocol.inhibit
        # Means rather than sums, so that an electrode's gain cancels between the two sides.
        self._weights = [1 / len(reward) for _ in reward] + [-1 / len(inhibit) for _ in inhibit]
        self._splicer = Splicer(len(self._rows))
        self._amplitudes = LogAmplitudes(reward + inhibit, len(self._rows), calibration.window)
        self._average = CleanAverage(calibration.half_life)

    def push(self, screened: Screened) -> tuple[Floats, Flags]:
        eeg, causes = self._judged(screened)
        logs = self._amplitudes.push(self._splicer.push(eeg, causes))
        contrast = np.zeros(logs.shape[1])
        for weight, band in zip(self._weights, logs, strict=True):
            contrast += weight * band
        return self._average.push(contrast, self._splicer.admitted, causes)
