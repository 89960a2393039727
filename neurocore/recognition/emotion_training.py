"""Learning a player's emotion thresholds from trials that they rated."""

import math
from collections.abc import Sequence

import numpy as np

from neurocore.dsp.artefacts import SETTLE_SAMPLES, fit_limits
from neurocore.dsp.conditioning import RATE
from neurocore.dsp.tracking import warm_up_samples
from neurocore.errors import NeurocoreError
from neurocore.recognition.calibration import (
    EMOTION_WINDOW,
    Headset,
    check_model,
)
from neurocore.recognition.emotion import default_emotion
from neurocore.recognition.emotion_lines import higuchi_axes
from neurocore.recognition.emotion_regression import combined_axes
from neurocore.recognition.models import EmotionCalibration
from neurocore.recognition.ratings import (
    LEAST_CLEAN_SECONDS,
    LEAST_TRIALS,
    RatedTrial,
)
from neurocore.recognition.screening import screen
from neurocore.recognition.trials import reordered, shared_channels


def calibrate_emotion(
    trials: Sequence[RatedTrial], model: str = "higuchi", window: int = EMOTION_WINDOW
) -> EmotionCalibration:
    """An axis whose ratings hardly differ keeps the paper's thresholds, with a warning."""
    check_model(model, window)
    _check(trials, window)
    names = shared_channels([trial.recording for trial in trials])
    headset = Headset(channels=tuple(names), simulated=Headset.of(trials[0].recording).simulated)
    screened = [screen(reordered(trial.recording, names)) for trial in trials]
    limits = fit_limits([part.signal for part in screened])
    default = default_emotion(headset, window)
    axes, shifts = (
        (combined_axes(trials, screened, limits, default), np.zeros(3))
        if model == "combined"
        else higuchi_axes(trials, screened, limits, default)
    )
    if not axes:
        raise NeurocoreError(
            "Nothing could be learnt. It takes clean trials that were rated differently."
        )
    learnt = {"valence_shifts": tuple(shifts.round(5).tolist()), "trials": len(trials)}
    return default.model_copy(update=axes | learnt)


def _least_trial_seconds(window: int) -> int:
    return math.ceil((SETTLE_SAMPLES + warm_up_samples(window)) / RATE) + LEAST_CLEAN_SECONDS


def _check(trials: Sequence[RatedTrial], window: int) -> None:
    if len(trials) < LEAST_TRIALS:
        raise NeurocoreError(
            f"Emotion needs {LEAST_TRIALS} or more rated trials, got {len(trials)}."
        )
    for number, trial in enumerate(trials, start=1):
        if trial.recording.duration < (needed := _least_trial_seconds(window)):
            raise NeurocoreError(
                f"Trial {number} is too short: {trial.recording.duration:.1f} s, where emotion "
                f"needs at least {needed} s."
            )
