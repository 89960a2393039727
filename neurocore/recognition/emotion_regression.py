"""The combined model of emotion: for each axis, a regression on every channel's features."""

from collections.abc import Sequence

import numpy as np

from neurocore.arrays import Floats
from neurocore.dsp.artefacts import Limits
from neurocore.dsp.threads import one_blas_thread
from neurocore.recognition.blocks import half_life_for
from neurocore.recognition.calibration import (
    Headset,
)
from neurocore.recognition.learner import Learner, usable_rows
from neurocore.recognition.models import EmotionCalibration, TrainedCalibration
from neurocore.recognition.ratings import LEVEL_SLOPE, RatedTrial, can_learn, reliability_of
from neurocore.recognition.screening import Screened
from neurocore.recognition.selection import LEAST_SPREAD


@one_blas_thread()
def combined_axes(
    trials: Sequence[RatedTrial],
    screened: Sequence[Screened],
    limits: Sequence[Limits],
    default: EmotionCalibration,
) -> dict[str, TrainedCalibration]:
    headset, window = default.headset, default.arousal.window
    rows = usable_rows([screened[0].followed_by(*screened[1:])], limits)
    if not rows:
        return {}
    names, kept_limits = [headset.channels[row] for row in rows], [limits[row] for row in rows]
    parts = [part.cut(rows) for part in screened]
    learner = Learner(parts, names, kept_limits, window, half_life_for(window))
    examples = [learner.examples(number) for number in range(len(parts))]
    usable = [i for i, block in enumerate(examples) if len(block)]
    axes: dict[str, TrainedCalibration] = {}
    for name in ("arousal", "valence"):
        ratings = np.array([getattr(trials[i], name) for i in usable])
        if can_learn(name, ratings, ""):
            axes[name] = _regressed(learner, [examples[i] for i in usable], ratings, headset)
    return axes


def _regressed(
    learner: Learner, blocks: Sequence[Floats], ratings: Floats, headset: Headset
) -> TrainedCalibration:
    guesses, departures = [], []
    for left_out, block in enumerate(blocks):
        seen = np.delete(ratings, left_out).tolist()
        weights, intercept = learner.fit([*blocks[:left_out], *blocks[left_out + 1 :]], seen)
        guesses.append(learner.outputs(block, weights, intercept))
        # From the fold's own mean, which leans away from the rating that was left out.
        departures.append(guesses[-1] - np.unique(seen).mean())

    # Guesses for unseen trials shrink towards the mean rating, so they give the scale.
    mean = float(np.unique(ratings).mean())
    slope, offset = np.polyfit(ratings, [found.mean() for found in departures], 1).tolist()
    misses = [found - offset - slope * r for found, r in zip(departures, ratings, strict=True)]
    noise = float(np.sqrt(np.mean([np.mean(miss**2) for miss in misses])))
    weights, intercept = learner.fit(blocks, ratings.tolist())
    threshold = mean - intercept + float(np.clip(slope, 0, 1)) * (0.5 - mean)
    spread = max(abs(slope) / LEVEL_SLOPE, noise, LEAST_SPREAD)
    reliability = reliability_of(ratings, guesses.__getitem__)
    return learner.calibration(weights, threshold, spread, None, reliability, headset)
