"""Emotion from arousal and valence, after Liu, Sourina and Nguyen (2010)."""

import math
from collections.abc import Sequence

import numpy as np

from neurocore.arrays import Floats
from neurocore.dsp.artefacts import ANYONE
from neurocore.dsp.conditioning import RATE
from neurocore.electrodes import nearest, position
from neurocore.feelings import EMOTIONS, emotion_at
from neurocore.recognition.calibration import (
    EMOTION_WINDOW,
    ArtefactLimits,
    Headset,
    HiguchiCalibration,
)
from neurocore.recognition.levels import Levels, levels_for
from neurocore.recognition.models import PAPERS_CHANNELS, EmotionCalibration

_PAPERS_KMAX = 32  # the paper gives none; with this, real EEG falls in the range of its tables
PAPERS_TERCILES = (1.883, 1.922)  # of FC6's dimension in its Tables I and II
_AROUSAL_CENTRES = (1 / 6, 1 / 2, 5 / 6)

_DEFAULT_VALENCE_SPREAD = 0.04  # about how far the difference wanders within a real recording
_FRONTAL_FROM = 0.15
_DWELL_SAMPLES = 3 * RATE // 2
_LABEL_STRIDE = 4
_MARGIN = 0.04  # how far past a border the levels must be before the label leaves


def _choose_sites(channels: Sequence[str]) -> tuple[str, tuple[str, str] | None]:
    """Return the nearest electrode to FC6, and the nearest frontal pair to AF3 and F4 if any."""
    placed = {name: place for name in channels if (place := position(name))}

    left, right = (
        [name for name, (x, y) in placed.items() if side * x > 0 and y > _FRONTAL_FROM]
        for side in (-1, 1)
    )
    arousal, left_site, right_site = PAPERS_CHANNELS
    pair = (nearest(left_site, left), nearest(right_site, right)) if left and right else None
    return nearest(arousal, channels), pair


def default_emotion(headset: Headset, window: int = EMOTION_WINDOW) -> EmotionCalibration:
    """The paper's thresholds. It has none for valence, so a larger left side counts as positive."""
    channel, pair = _choose_sites(headset.channels)
    low, high = PAPERS_TERCILES
    arousal = HiguchiCalibration(
        channel=channel,
        kmax=_PAPERS_KMAX,
        direction="rises",
        threshold=(low + high) / 2,
        spread=(high - low) / 2 / math.log(2),  # which puts the terciles at levels 1/3 and 2/3
        window=window,
        half_life=0,
        limits=ArtefactLimits(**ANYONE._asdict()),
        headset=headset,
    )
    if pair is None:
        return EmotionCalibration(arousal=arousal)
    valence = {"channel": pair[0], "minus": pair[1], "threshold": 0.0}
    valence["spread"] = _DEFAULT_VALENCE_SPREAD
    return EmotionCalibration(arousal=arousal, valence=arousal.model_copy(update=valence))


class EmotionJudge:
    """Judges valence within the arousal level, and names the pair without flickering."""

    def __init__(self, calibration: EmotionCalibration) -> None:
        self._calibration = calibration
        self._shown: str | None = None
        self._away_for = 0
        self._samples = 0

    def push(self, arousal: Levels, valence: Levels | None) -> dict[str, Levels]:
        """The ``emotion``'s level is its place in ``EMOTIONS``; NaN throughout with no valence."""
        nothing = np.full(arousal.causes.size, np.nan)
        if valence is None or self._calibration.valence is None:
            unknown = Levels(nothing, nothing, arousal.causes)
            return {"emotion": unknown, "arousal": arousal, "valence": unknown}
        # Interpolated between the levels, so that valence does not jump as arousal changes.
        shifts = np.interp(arousal.levels, _AROUSAL_CENTRES, self._calibration.valence_shifts)
        causes = np.maximum(arousal.causes, valence.causes)
        dimensions = np.where(causes, np.nan, valence.dimensions)
        valence = Levels(
            levels_for(dimensions - shifts, self._calibration.valence), dimensions, causes
        )
        codes = self._label(valence.levels, arousal.levels)
        return {"emotion": Levels(codes, nothing, causes), "arousal": arousal, "valence": valence}

    def _label(self, valences: Floats, arousals: Floats) -> Floats:
        codes = np.full(valences.size, np.nan)
        for i in np.flatnonzero(np.isfinite(valences)).tolist():
            if self._shown is None or (self._samples + i) % _LABEL_STRIDE == 0:
                self._reconsider(float(valences[i]), float(arousals[i]))
            codes[i] = EMOTIONS.index(str(self._shown))
        self._samples += valences.size
        return codes

    def _reconsider(self, valence: float, arousal: float) -> None:
        nearby = {
            emotion_at(valence + across, arousal + up)
            for across in (-_MARGIN, _MARGIN)
            for up in (-_MARGIN, _MARGIN)
        }
        self._away_for = 0 if self._shown in nearby else self._away_for + _LABEL_STRIDE
        if self._shown is None or self._away_for >= _DWELL_SAMPLES:
            self._shown, self._away_for = emotion_at(valence, arousal), 0
