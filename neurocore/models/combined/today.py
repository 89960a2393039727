"""The combined model on the sensors that work today."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from neurocore.models.blocks import first_level_samples
from neurocore.models.calibration import DEFAULT_LIMITS, Calibration
from neurocore.models.combined.calibration import CombinedCalibration
from neurocore.models.combined.features import first_feature_samples
from neurocore.models.combined.packed import Packed
from neurocore.models.combined.scorer import CombinedScorer
from neurocore.models.higuchi import today as one_channel
from neurocore.models.rest import AtRest, Rest, best_first, with_todays_zero

_LEAST_SOUND_SHARE = 0.75  # with fewer, it is no longer the model that was tested


def for_today(calibration: CombinedCalibration, rest: Rest) -> list[Calibration]:
    stand_ins = one_channel.stand_ins_for(calibration, calibration.stand_ins, rest)
    return best_first(chain(adjusted(calibration, rest), one_channel.adjusted(stand_ins, rest)))


def adjusted(
    calibration: CombinedCalibration, rest: Rest
) -> Iterator[tuple[CombinedCalibration, float]]:
    """With today's limits and zero, and its clean share; or nothing, if too few sensors are sound.

    A sensor that is left out stays out: its return would move the zero.
    """
    names = calibration.channels
    left_out = tuple(name for name in names if not rest.is_sound(name))
    if len(names) - len(left_out) < _LEAST_SOUND_SHARE * len(names):
        return
    limits = [DEFAULT_LIMITS if name in left_out else rest.limits_of(name) for name in names]
    log_limits = Packed.of(np.log([[value for _, value in one] for one in limits]))
    today = calibration.model_copy(
        update={"log_limits": log_limits, "left_out": left_out, "stand_ins": ()}
    )
    [scored] = CombinedScorer(today, rest.headset).push(rest.screened)
    warm_up = first_level_samples(first_feature_samples(calibration.window))
    if (found := AtRest.of(scored.dimensions[warm_up:])).clean_share:
        yield with_todays_zero(today, found), found.clean_share
