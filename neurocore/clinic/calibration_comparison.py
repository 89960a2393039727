"""Whether a new calibration is worse than the one in use. Only like is compared with like."""

from neurocore.models import AnyCalibration, model_of
from neurocore.models.calibration import Reliability

_NEAR_TIE = 0.05


def why_worse(new: AnyCalibration, old: AnyCalibration | None, retested: float | None) -> str:
    """A sentence if ``new`` is worse than ``old``, and otherwise nothing.

    ``retested`` is the accuracy of ``old`` on the newest run, if it had not seen that run.
    """
    if old is None or not old.headset.matches(new.headset):
        return ""
    if new.weak != old.weak:
        return "The new result is weak, and the one in use is not." if new.weak else ""
    ours, theirs = _tested(new), _tested(old)
    if not theirs:
        return ""
    if len(ours) < len(theirs):
        return "Less was learnt this time than for the one in use."
    new_figure, where = min(one.headline for one in ours), ""
    old_figure = min(one.headline for one in theirs)
    if any(one.later for one in ours):
        if retested is not None:
            # Days differ, so one lucky day's figure must not be what all later ones have to beat.
            old_figure, where = retested, " on the newest run"
        elif not any(one.later for one in theirs):
            return ""  # a figure from a calibration's own day flatters it
    if round(old_figure - new_figure, 3) <= _NEAR_TIE:
        return ""
    return f"The new result is {new_figure:.0%} right{where}, and the one in use {old_figure:.0%}."


def _tested(calibration: AnyCalibration) -> list[Reliability]:
    return [axis.reliability for axis in model_of(calibration).axes.values() if axis.reliability]
