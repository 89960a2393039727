"""Calibrating: from recordings of two states, or from all of a player's runs."""

import datetime
import warnings
from collections.abc import Iterable, Sequence
from typing import Literal, cast, overload

from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.models import MODELS, AnyCalibration, check_model
from neurocore.models.calibration import DEFAULT_WINDOW
from neurocore.models.emotion.calibration import TrainedCalibration
from neurocore.models.higuchi.calibration import HiguchiCalibration
from neurocore.models.interface import FitOptions, LabelledTrial, Run
from neurocore.models.later_check import with_later_check
from neurocore.recording import Recording

_NEAR_TIE = 0.03


@overload
def calibrate(
    low: Iterable[Recording],
    high: Iterable[Recording],
    model: Literal["higuchi"] = "higuchi",
    *,
    channel: str | None = None,
    window: int = DEFAULT_WINDOW,
) -> HiguchiCalibration: ...
@overload
def calibrate(
    low: Iterable[Recording],
    high: Iterable[Recording],
    model: str,
    *,
    channel: str | None = None,
    window: int = DEFAULT_WINDOW,
) -> TrainedCalibration: ...
def calibrate(
    low: Iterable[Recording],
    high: Iterable[Recording],
    model: str = "higuchi",
    *,
    channel: str | None = None,
    window: int = DEFAULT_WINDOW,
) -> TrainedCalibration:
    """Learn to tell one player's two states apart.

    low, high: recordings of rest and of the task, from one headset; 15 s or more of each state.
    model: ``"higuchi"``, one channel's fractal dimension, or ``"combined"``, a linear model of
        fractal, spectral and spatial features of all the channels.
    channel: use only this one.
    window: samples at 128 Hz in each Higuchi window; the papers use 1024.

    Check whether the result is ``weak``. For some people nothing tells the states apart, and one
    recording of each state can seldom rule out drift: give two or more of each, made by turns.
    """
    check_model(model, window)
    trials = [
        LabelledTrial(recording, {"label": state})
        for state, given in (("low", low), ("high", high))
        for recording in (given if isinstance(given, Iterable) else [given])
    ]
    run = Run(trials, datetime.date.today())
    return cast(TrainedCalibration, MODELS[model].fit([run], FitOptions(window, channel)))


def learn_from(runs: Sequence[Run], model: str, channel: str | None, window: int) -> AnyCalibration:
    """Fit to every run, after testing what the earlier ones alone make of the newest."""
    kind = MODELS["emotion" if "valence" in runs[-1].trials[0].labels else model]
    options = FitOptions(window, channel, axes=model)
    learnt: AnyCalibration = kind.fit(runs, options)
    if len(runs) == 1:
        return learnt
    # A check on a later day says more than one on a later run, so all of the last day is held out.
    before = [run for run in runs if run.date < runs[-1].date] or runs[:-1]
    try:
        with warnings.catch_warnings(action="ignore", category=NeurocoreWarning):
            earlier = kind.fit(before, options)
    except NeurocoreError:  # they taught nothing by themselves, so there is nothing to check
        return learnt
    days = max((runs[-1].date - before[-1].date).days, 0)
    return with_later_check(learnt, earlier, runs[-1], days)


def recommend(candidates: Sequence[AnyCalibration]) -> AnyCalibration:
    """The most reliable. On a near tie it is the first, which should be the simplest."""

    def accuracy(one: AnyCalibration) -> float:
        return one.reliability.headline if one.reliability else 0.5

    best, *others = candidates
    for other in others:
        if not other.weak and (best.weak or round(accuracy(other) - accuracy(best), 3) > _NEAR_TIE):
            best = other
    return best
