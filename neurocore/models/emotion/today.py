"""Emotion centred on today's rest, which counts as neutral."""

from collections.abc import Iterator

from neurocore.models.calibration import check_headset
from neurocore.models.combined import today as all_channels
from neurocore.models.combined.calibration import CombinedCalibration
from neurocore.models.emotion.calibration import (
    EmotionCalibration,
    TrainedCalibration,
    default_emotion,
)
from neurocore.models.higuchi import today as one_channel
from neurocore.models.rest import Rest, best_first


def for_today(calibration: EmotionCalibration, rest: Rest) -> list[EmotionCalibration]:
    """Its stand-ins are uncalibrated: on the nearest sound sensors, and then without each."""
    check_headset(calibration.headset, rest.headset)
    choices = [calibration] if calibration.trials else []
    if sound := rest.sound_channels:
        nearest = default_emotion(rest.headset, calibration.arousal.window, sound)
        choices.append(nearest)
        for lost in nearest.sites:
            if others := [name for name in sound if name != lost]:
                choices.append(default_emotion(rest.headset, nearest.arousal.window, others))
    # Arousal alone names no emotion, so it is the last resort if the headset can give valence.
    whole = [choice for choice in choices if choice.valence]
    found = best_first(one for choice in whole for one in _centred(choice, rest))
    if found or (rest.repeatable and default_emotion(rest.headset).valence):
        return found
    return best_first(one for choice in choices for one in _centred(choice, rest))


def _centred(
    calibration: EmotionCalibration, rest: Rest
) -> Iterator[tuple[EmotionCalibration, float]]:
    axes, clean_share = {}, 1.0
    for name, axis in calibration.axes.items():
        if not (found := _adjusted(axis.model_copy(update={"rest": None}), rest)):
            return
        axes[name], clean_share = found[0], min(clean_share, found[1])
    # Rest is at the middle level of arousal, so that level's shift is in the zero already.
    middle = calibration.valence_shifts[1]
    shifts = tuple(round(shift - middle, 5) for shift in calibration.valence_shifts)
    yield calibration.model_copy(update={**axes, "valence_shifts": shifts}), clean_share


def _adjusted(axis: TrainedCalibration, rest: Rest) -> tuple[TrainedCalibration, float] | None:
    if isinstance(axis, CombinedCalibration):
        return next(all_channels.adjusted(axis, rest), None)
    return next(one_channel.adjusted([axis], rest), None)
