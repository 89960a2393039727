"""Calibrating from recordings of two states."""

from collections.abc import Iterable, Sequence
from typing import Literal, overload

import numpy as np

from neurocore.dsp.artefacts import fit_limits
from neurocore.dsp.tracking import warm_up_samples
from neurocore.electrodes import find_channel
from neurocore.errors import NeurocoreError
from neurocore.reading import Cause
from neurocore.recognition.blocks import block_spans, half_life_for, memory_samples
from neurocore.recognition.calibration import (
    DEFAULT_WINDOW,
    ArtefactLimits,
    Headset,
    HiguchiCalibration,
    Reliability,
    check_model,
    least_seconds,
)
from neurocore.recognition.combined_training import fit_combined
from neurocore.recognition.models import TrainedCalibration
from neurocore.recognition.screening import screen
from neurocore.recognition.selection import KMAX_CHOICES, choose_rule, cross_validate
from neurocore.recognition.trials import STRIDE, Trial, reordered, shared_channels
from neurocore.recording import Recording, check_not_flat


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

    Check the result's ``reliability``: for some people no single channel tells the states apart.
    """
    check_model(model, window)
    states = [_checked("low", low, window), _checked("high", high, window)]
    names = shared_channels(states[0] + states[1])
    candidates = range(len(names)) if channel is None else [find_channel(channel, names)]
    rows = slice(candidates[0], candidates[-1] + 1)

    screened = [[screen(reordered(r, names)).cut(rows) for r in state] for state in states]
    limits = fit_limits([first.followed_by(*rest).signal for first, *rest in screened])
    trials = [[Trial.judged(part, limits) for part in state] for state in screened]
    headset = Headset(channels=tuple(names), simulated=Headset.of(states[0][0]).simulated)
    if model == "combined":
        if combined := fit_combined(screened, names[rows], limits, window, headset):
            return combined
        raise _too_spoilt(trials[0] + trials[1], channel)

    dimensions = [[trial.dimensions(window) for trial in state] for state in trials]
    rule = choose_rule(*dimensions)
    if rule is None:
        raise _too_spoilt(trials[0] + trials[1], channel)

    low_blocks, high_blocks = (
        whole if len(state) > 1 else [block.dimensions(window) for block in _cut(state[0], window)]
        for state, whole in zip(trials, dimensions, strict=True)
    )
    accuracy, n_tested = cross_validate(low_blocks, high_blocks)
    return HiguchiCalibration(
        channel=names[candidates[rule.channel]],
        kmax=KMAX_CHOICES[rule.kmax_index],
        direction="rises" if rule.sign > 0 else "falls",
        threshold=round(rule.threshold, 5),
        spread=round(rule.spread, 5),
        rest=round(rule.rest, 5),
        window=window,
        half_life=half_life_for(window),
        reliability=Reliability(
            accuracy=round(accuracy, 3),
            windows=max(n_tested * STRIDE // memory_samples(window), 1),
        ),
        limits=ArtefactLimits(**limits[rule.channel]._asdict()),
        headset=headset,
    )


_TROUBLES = {
    Cause.BLINK: "blinks or movement. Record again, sitting still",
    Cause.MUSCLE: "muscle activity. Record again, with a loose jaw and forehead",
    Cause.SPIKE: "spikes. Check the electrodes, and that the values are in microvolts",
    Cause.FLAT: "flat. Check the electrodes, and that the values are in microvolts",
    Cause.MISSING: "missing samples. Check the connection and record again",
}


def _too_spoilt(trials: Sequence[Trial], channel: str | None) -> NeurocoreError:
    worst = max(trials, key=lambda trial: np.mean(trial.causes > 0))
    return NeurocoreError(
        f"{f'Channel {channel} has too little' if channel else 'No channel has enough'} clean "
        f"signal in both states: it is mostly {_TROUBLES[worst.main_trouble()]}."
    )


def _checked(state: str, given: Iterable[Recording], window: int) -> list[Recording]:
    recordings = list(given) if isinstance(given, Iterable) else [given]
    if not recordings or not all(isinstance(recording, Recording) for recording in recordings):
        raise NeurocoreError(f"{state} must be a list of one or more Recordings.")
    least_each, least_in_all = least_seconds(window)
    for number, recording in enumerate(recordings, start=1):
        which = f"The {state} recording" + (f" number {number}" if len(recordings) > 1 else "")
        needed = least_each if len(recordings) > 1 else least_in_all
        if recording.duration < needed:
            raise NeurocoreError(
                f"{which} is too short: {recording.duration:.1f} s, where calibration needs "
                f"at least {needed:g} s."
            )
        check_not_flat(recording, which)
    if (total := sum(recording.duration for recording in recordings)) < least_in_all:
        raise NeurocoreError(
            f"The {state} recordings are too short: {total:.1f} s in all, where calibration "
            f"needs at least {least_in_all:g} s."
        )
    return recordings


def _cut(trial: Trial, window: int) -> list[Trial]:
    spans = block_spans(trial.eeg.shape[1], window, warm_up_samples(window))
    return [Trial(trial.eeg[:, span], trial.causes[:, span]) for span in spans]
