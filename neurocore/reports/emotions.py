"""Valence, arousal and the named emotion over a session."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from neurocore.arrays import Floats, Mask
from neurocore.clinic.sessions import Session
from neurocore.feelings import AROUSAL_EDGES, EMOTIONS
from neurocore.models.emotion.calibration import EmotionCalibration
from neurocore.reading import EMOTION
from neurocore.reports.averages import known_mean, step_means

# From the top of a chart to its foot.
_EMOTION_LANES = ("happy", "pleasant", "satisfied", "neutral", "sad", "frustrated", "fear")
_AROUSAL_LANES = ("high arousal", "middle arousal", "low arousal")


class Mood(NamedTuple):
    """Of a stretch of time, and NaN where it had no clean signal."""

    valence: float
    arousal: float
    shares: dict[str, float]  # of the clean time, by emotion; with no valence, by arousal

    @property
    def longest(self) -> str:
        known = {name: share for name, share in self.shares.items() if share > 0}
        return max(known, key=known.__getitem__, default="")


class _Piece(NamedTuple):
    start: float
    title: str
    mood: Mood


@dataclass(frozen=True, eq=False)
class Emotions:
    calibration: EmotionCalibration
    overall: Mood
    blocks: list[Mood]
    pieces: list[_Piece]  # of music
    # These three are in the steps of the session's timeline.
    valence: Floats
    arousal: Floats
    lane: Floats  # the place in ``Mood.shares`` of what lasted longest

    @property
    def has_valence(self) -> bool:
        return self.calibration.valence is not None


def emotions_of(session: Session, measured: Mask) -> Emotions | None:
    """``measured`` marks the rows that count. None if the session did not follow emotion."""
    calibration = session.header.calibrations.get(EMOTION)
    if not isinstance(calibration, EmotionCalibration):
        return None
    columns = session.levels()
    # A session that is still running may have grown since ``measured`` was made.
    time, block, code, valence, arousal = (
        columns[name][: measured.size] for name in ("time", "block", EMOTION, "valence", "arousal")
    )
    if calibration.valence:
        lanes = {name: code == EMOTIONS.index(name) for name in _EMOTION_LANES}
    else:
        edges = pairwise((math.inf, *AROUSAL_EDGES[::-1], -math.inf))
        within = ((low < arousal) & (arousal <= high) for high, low in edges)
        lanes = dict(zip(_AROUSAL_LANES, within, strict=True))

    def mood(chosen: Mask) -> Mood:
        counts = {name: int((lane & chosen).sum()) for name, lane in lanes.items()}
        total = sum(counts.values()) or math.nan
        shares = {name: count / total for name, count in counts.items()}
        return Mood(known_mean(valence[chosen]), known_mean(arousal[chosen]), shares)

    def while_playing(start: float, end: float) -> Mood:
        """A piece ends with its block at the latest."""
        within = measured & (start <= time) & (time < end)
        return mood(within & (block == block[within.argmax()]) if within.any() else within)

    pieces = list(session.events_of("piece"))
    spans = pairwise([*(piece["time"] for piece in pieces), math.inf])
    steps = np.array([step_means(lane.astype(np.float64)) for lane in lanes.values()])
    return Emotions(
        calibration,
        mood(measured),
        [mood(block == number) for number in range(len(session.blocks))],
        [
            _Piece(start, str(piece.get("label", "")), while_playing(start, end))
            for piece, (start, end) in zip(pieces, spans, strict=True)
        ],
        step_means(valence),
        step_means(arousal),
        np.where(steps.any(axis=0), steps.argmax(axis=0), np.nan),
    )
