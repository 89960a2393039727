"""The models that turn EEG into levels. Only this package knows which kind a calibration is.

Light to import, since games and profiles handle calibrations.
"""

from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, Union

from pydantic import Discriminator, Tag

from neurocore.errors import NeurocoreError
from neurocore.models.bands import BandsModel
from neurocore.models.bands.protocols import Protocol
from neurocore.models.calibration import Calibration, Headset, check_window, model_named_in
from neurocore.models.combined import CombinedModel
from neurocore.models.emotion import EmotionModel
from neurocore.models.emotion.calibration import EmotionCalibration, default_emotion
from neurocore.models.higuchi import HiguchiModel
from neurocore.models.interface import Model
from neurocore.reading import EMOTION, METRICS

if TYPE_CHECKING:
    from neurocore.models.rest import Rest

_KINDS: tuple[type[Model[Any]], ...] = (HiguchiModel, CombinedModel, BandsModel, EmotionModel)
MODELS = {kind.name: kind for kind in _KINDS}
# Those that ``--model`` chooses from. The first is the default.
TRAINED_MODELS = tuple(kind.name for kind in _KINDS if kind.metrics == METRICS)


def _kind_of(value: object) -> object:
    """A protocol is a name, or a mapping with none of what every calibration has."""
    bare = isinstance(value, dict) and not value.keys() & {"model", "threshold"}
    return "protocol" if bare or isinstance(value, str | Protocol) else model_named_in(value)


LevelCalibration: TypeAlias = Calibration
if TYPE_CHECKING:
    AnyCalibration: TypeAlias = Calibration | EmotionCalibration
    # What a metric can be scored by. A protocol gives way to a calibration after a baseline.
    Scoring: TypeAlias = AnyCalibration | Protocol
else:
    _forms = [Annotated[kind.stored_form, Tag(kind.name)] for kind in _KINDS]
    AnyCalibration = Annotated[Union[*_forms], Discriminator(model_named_in)]
    Scoring = Annotated[
        Union[*_forms, Annotated[Protocol, Tag("protocol")]], Discriminator(_kind_of)
    ]


def model_of(calibration: "AnyCalibration") -> Model[Any]:
    return MODELS[calibration.model](calibration)


def first_axis(calibration: "AnyCalibration") -> LevelCalibration:
    """The calibration itself, if it gives one level."""
    return next(iter(model_of(calibration).axes.values()))


def check_model(model: str, window: int) -> None:
    if model not in TRAINED_MODELS:
        choices = " or ".join(map(repr, TRAINED_MODELS))
        raise NeurocoreError(f"The model must be {choices}, got {model!r}.")
    check_window(window)


def protocol_in(scoring: "Scoring | None") -> Protocol | None:
    if isinstance(scoring, Protocol | None):
        return scoring
    return model_of(scoring).protocol


def calibration_in(scoring: "Scoring | None") -> "AnyCalibration | None":
    return None if isinstance(scoring, Protocol) else scoring


def before_any_rest(
    metric: str, scoring: "Scoring | None", headset: Headset
) -> "AnyCalibration | None":
    """What can score at once. None if a baseline must come first."""
    if scoring is None and metric == EMOTION:
        return default_emotion(headset)
    return calibration_in(scoring)


def for_today(
    metric: str, scoring: "Scoring | None", rest: "Rest", channel: str | None = None
) -> list["AnyCalibration"]:
    """As ``Model.for_today``, for a protocol or no calibration too. ``channel`` is for the last."""
    if rest.repeatable and rest.is_clenched:
        return []
    if known := before_any_rest(metric, scoring, rest.headset):
        return model_of(known).for_today(rest)
    if protocol := protocol_in(scoring):
        return BandsModel.from_rest(rest, protocol)
    return HiguchiModel.from_rest(rest, channel)


def stand_in_note(given: "Scoring | None", in_use: "AnyCalibration | None") -> str:
    """What a player must be told if something stands in for their calibration, else nothing."""
    wanted = calibration_in(given)
    if wanted is None or in_use is None:
        return ""
    if model_of(in_use).key == model_of(wanted).key:
        return model_of(in_use).shortfall
    tested = in_use.reliability.brief if in_use.reliability else "uncalibrated"
    return f"Using {', '.join(in_use.sites)}: {tested}"


def shift_of_zero(given: "Scoring | None", today: "AnyCalibration") -> float | None:
    """How far today's rest lies from the calibration's, if they measure the same thing."""
    if not (isinstance(given, Calibration) and isinstance(today, Calibration)):
        return None
    if given.rest is None or today.rest is None or model_of(given).key != model_of(today).key:
        return None
    return round(today.rest - given.rest, 5)
