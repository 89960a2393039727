"""The combined model's output, sample by sample."""

import numpy as np

from neurocore.arrays import Flags, Floats
from neurocore.dsp.artefacts import Detector
from neurocore.dsp.averaging import CleanAverage
from neurocore.dsp.threads import one_blas_thread
from neurocore.electrodes import find_channel, site
from neurocore.reading import Cause
from neurocore.recognition.calibration import Headset, check_headset
from neurocore.recognition.combined import CombinedCalibration
from neurocore.recognition.features import SMOOTHING_SECONDS, FeatureTracker, Reference
from neurocore.recognition.hops import HOP, HopCutter, shared_causes
from neurocore.recognition.learner import unpacked_limits
from neurocore.recognition.screening import Screened


class CombinedMeasure:
    """An electrode that the headset no longer has counts as one that sends nothing."""

    @one_blas_thread()
    def __init__(self, calibration: CombinedCalibration, headset: Headset) -> None:
        check_headset(calibration, headset)
        self._names, present = calibration.channels, set(map(site, headset.channels))
        self.channel = self._names[0]
        self._absent = np.array([site(name) not in present for name in self._names])
        self._rows = [
            0 if absent else find_channel(name, headset.channels)
            for name, absent in zip(self._names, self._absent, strict=True)
        ]
        self._detector = Detector(unpacked_limits(calibration.log_limits), self._rows)
        self._cutter = HopCutter(len(self._names))
        reference = Reference(calibration.log_covariances, calibration.dimensions)
        self._tracker = FeatureTracker(reference, calibration.window, calibration.half_life)
        self._weights = calibration.weights.unpacked()
        self._average = CleanAverage(SMOOTHING_SECONDS)
        self._output = np.nan

    @one_blas_thread()
    def push(self, screened: Screened) -> tuple[Floats, Flags]:
        eeg = screened.signal.eeg.take(self._rows, axis=0)
        own_causes = self._detector.push(screened.signal)
        own_causes[self._absent] = Cause.MISSING
        causes = shared_causes(own_causes, screened.head_causes)
        if causes[-1:].any():
            self.channel = self._names[int(own_causes[:, -1].argmax())]

        pending, outputs = self._cutter.pending, [self._output]
        for hop in self._cutter.push(eeg, own_causes, causes):
            self._tracker.add(hop)
            if self._tracker.ready:
                self._output = float(self._weights @ self._tracker.features())
            outputs.append(self._output)
        admitted = self._cutter.splicer.admitted
        hops_done = (pending + 1 + np.arange(admitted.sum())) // HOP
        return self._average.push(np.array(outputs)[hops_done], admitted, causes)
