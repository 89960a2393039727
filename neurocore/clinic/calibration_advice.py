"""What a therapist is told of a calibration, in the same words in the terminal and on screen."""

from collections.abc import Sequence

from neurocore.clinic.calibration_history import Entry, Result
from neurocore.clinic.profile import Profile
from neurocore.models import MODELS, AnyCalibration, first_axis, model_of
from neurocore.reading import EMOTION, lower_is_better

NOT_CHECKED = "Not yet checked on a later day"

_DOUBTS = {
    "drift": "Drift would explain this result, since any two recordings differ a little. "
    "Repeat each state, by turns, as the guided run does.",
    "muscle": "Muscle would explain this result, since one state was tenser than the other. "
    "Loosen the forehead and jaw, then calibrate again, starting afresh.",
}


def later_check_text(calibration: AnyCalibration) -> str:
    """Such as ``Checked on a later day: 82% right``. Empty if there was no such check."""
    axes = model_of(calibration).axes
    checks = {
        name: axis.reliability.later
        for name, axis in axes.items()
        if axis.reliability and axis.reliability.later
    }
    if not checks:
        return ""
    figures = (
        f"{name} {check.accuracy:.0%} right" if len(axes) > 1 else f"{check.accuracy:.0%} right"
        for name, check in checks.items()
    )
    return f"{next(iter(checks.values())).when.capitalize()}: {', '.join(figures)}"


def own_runs_text(calibration: AnyCalibration) -> str:
    """The figure that goes beneath the later check, with the verdict."""
    axes, parts = model_of(calibration).axes, []
    for name, axis in axes.items():
        tested = axis.reliability
        words = str(tested.model_copy(update={"later": None})) if tested else "not learnt"
        if tested and tested.later and tested.near_chance:  # the later check may be the reason
            words = f"{tested.accuracy:.0%} right on unseen stretches, {tested.verdict} overall"
        parts.append(f"{name} {words}" if len(axes) > 1 else words)
    text = "; ".join(parts)
    return text[0].upper() + text[1:]


def model_name(calibration: AnyCalibration) -> str:
    """As ``--model`` names it. For emotion it is the model of the axes."""
    return first_axis(calibration).model


def model_title(calibration: AnyCalibration) -> str:
    return MODELS[model_name(calibration)].title


def stays_near_chance(result: Result, in_use: AnyCalibration | None) -> bool:
    """One bad run does not say so of a player whose calibration has passed a later check."""
    proven = in_use is not None and not in_use.weak and bool(later_check_text(in_use))
    tested = result.calibration.reliability
    return result.runs > 1 and tested is not None and tested.near_chance and not proven


def advice_on(result: Result, metric: str, in_use: AnyCalibration | None) -> str:
    """Why a result is weak, and what to do. Empty if it is not weak."""
    tested = result.calibration.reliability
    if stays_near_chance(result, in_use):
        return (
            f"After {result.runs} runs, calibration is still near chance: it has found nothing in "
            f"this player's EEG that follows {metric}. That is so for many people."
        )
    if tested is None:
        return f"Not all of it was learnt, so the level may not follow {metric}. Calibrate again."
    if tested.near_chance:
        return (
            f"This calibration is near chance, so the level may not follow {metric}. "
            "Check the contact, then calibrate again with longer blocks."
        )
    return _DOUBTS[tested.doubt] if tested.doubt else ""


def protocol_to_offer(result: Result, metric: str, profile: Profile) -> str:
    """The name of a band protocol, if calibrating has not worked and the player has none."""
    if metric == EMOTION or profile.protocol:
        return ""
    if not stays_near_chance(result, profile.calibration(metric)):
        return ""
    return "alpha" if lower_is_better(metric, profile.goal) else "smr"


def last_checked(history: Sequence[Entry]) -> Entry | None:
    """Whose later check to show first: that of the calibration in use, or else a newer one's.

    A calibration that stayed in use because its check went badly must not hide that check.
    """
    entries = [*(entry for entry in history if entry.in_use), newest_result(history)]
    return next((entry for entry in entries if later_check_text(entry.result.calibration)), None)


def newest_result(history: Sequence[Entry]) -> Entry:
    """The newest that is for the same headset as the one in use."""
    in_use = next((entry for entry in history if entry.in_use), history[-1])
    headset = in_use.result.calibration.headset
    return [entry for entry in history if entry.result.calibration.headset.matches(headset)][-1]
