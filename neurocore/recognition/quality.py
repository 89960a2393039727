"""How usable each channel of a recording is, before any calibration."""

from dataclasses import dataclass

import numpy as np

from neurocore.dsp.artefacts import ANYONE, Detector
from neurocore.reading import Cause
from neurocore.recognition.screening import Screener, blocks_of
from neurocore.recording import Recording

_VERDICTS = ((0.8, "good"), (0.5, "fair"), (0.0, "poor"))


@dataclass(frozen=True)
class ChannelQuality:
    channel: str
    verdict: str
    clean: float  # share of the time
    artefacts: dict[str, float]  # share of the time, by cause
    rms_uv: float | None  # 2-42 Hz, where clean


def assess(recording: Recording) -> list[ChannelQuality]:
    """Return nothing for a recording too short for the filters to settle."""
    n_channels = len(recording.channels)
    screener, detector = Screener(recording.rate, n_channels), Detector([ANYONE] * n_channels)
    counts, energies = np.zeros((n_channels, len(Cause))), np.zeros(n_channels)
    for block in blocks_of(recording):
        signal = screener.push(block).signal
        causes = detector.push(signal)
        counts += [np.bincount(row, minlength=len(Cause)) for row in causes]
        energies += np.sum(signal.eeg**2, axis=1, where=causes == Cause.NONE)
    counts[:, Cause.SETTLING] = 0
    if not counts.any():
        return []
    qualities = []
    for name, count, energy in zip(recording.channels, counts, energies, strict=True):
        clean, *shares = (count / count.sum()).round(3).tolist()
        qualities.append(
            ChannelQuality(
                name,
                next(verdict for least, verdict in _VERDICTS if clean >= least),
                clean,
                {Cause(i).label: share for i, share in enumerate(shares, start=1) if share},
                round(float(np.sqrt(energy / count[Cause.NONE])), 1) if clean else None,
            )
        )
    return qualities
