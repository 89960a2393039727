"""A calibration as plain numbers. Light to import, since games and profiles handle it."""

import datetime
import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from neurocore.electrodes import find_channel, site
from neurocore.errors import NeurocoreError
from neurocore.typed_values import Date, Number, word

MODELS = ("higuchi", "combined")
if TYPE_CHECKING:
    from neurocore.recording import Recording

DEFAULT_WINDOW = 128
EMOTION_WINDOW = 1024
_WINDOW_RANGE = (128, 2048)

_SAME_HEADSET_OVERLAP = 0.75  # a few electrodes more or fewer is still the same cap
_CHANCE_MARGIN = 1.645  # one-sided, 5%
_LEAST_USEFUL_ACCURACY = 0.6

_Positive = Annotated[Number, Field(gt=0)]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Headset(Stored):
    channels: tuple[str, ...]
    simulated: bool = False

    @classmethod
    def of(cls, recording: "Recording") -> Self:
        return cls(channels=tuple(recording.channels), simulated=recording.simulated)

    def matches(self, other: "Headset") -> bool:
        ours, theirs = set(map(site, self.channels)), set(map(site, other.channels))
        overlap = len(ours & theirs) / len(ours | theirs)
        return overlap >= _SAME_HEADSET_OVERLAP and self.simulated == other.simulated

    def __str__(self) -> str:
        if self.simulated:
            return "the simulator"
        return f"{len(self.channels)} channels: {_first_few(self.channels)}"


class Filtering(Stored):
    """The filters that the thresholds hold for. There is one set, stored for the record."""

    notch_hz: tuple[float, float] = (50.0, 60.0)
    rate_hz: float = 128.0
    band_hz: tuple[float, float] = (2.0, 42.0)

    @model_validator(mode="after")
    def _only_the_defaults(self) -> Self:
        if any(getattr(self, name) != f.default for name, f in Filtering.model_fields.items()):
            raise ValueError("the filters cannot be changed")
        return self


class ArtefactLimits(Stored):
    """In microvolts."""

    blink: _Positive
    muscle: _Positive
    high_muscle: _Positive
    quiet: _Positive


class Reliability(Stored):
    """Balanced accuracy on stretches of the training run that the fit did not see."""

    accuracy: Annotated[Number, Field(ge=0, le=1)]
    windows: Annotated[int, Field(ge=1)]  # how many independent ones it was tested on

    @property
    def near_chance(self) -> bool:
        by_luck = 0.5 + _CHANCE_MARGIN * math.sqrt(0.25 / self.windows)
        return self.accuracy < max(by_luck, _LEAST_USEFUL_ACCURACY)

    @property
    def brief(self) -> str:
        return f"{self.accuracy:.0%} right" + ", near chance" * self.near_chance

    def __str__(self) -> str:
        verdict = "near chance" if self.near_chance else "better than chance"
        return f"{self.accuracy:.0%} right on unseen stretches, {verdict}"


class Calibration(Stored):
    """Everything needed to turn one player's EEG into one level. Made by ``calibrate``.

    Its ``model`` says what is measured. The level is ``1 / (1 + exp(-z))``, where
    ``z = (measure - threshold) / spread`` if the measure ``rises`` with the level and ``-z`` if it
    ``falls``.
    """

    model: str
    date: Date = Field(default_factory=datetime.date.today)
    direction: Annotated[Literal["rises", "falls"], BeforeValidator(word)]
    threshold: Number
    spread: _Positive
    rest: Number | None = None  # the measure's mean in the low state
    window: Annotated[int, Field(ge=_WINDOW_RANGE[0], le=_WINDOW_RANGE[1])]  # samples at 128 Hz
    half_life: Annotated[Number, Field(ge=0, le=60)]  # seconds
    reliability: Reliability | None = None  # None for a baseline, which has only one state
    filtering: Filtering = Filtering()
    headset: Headset

    @property
    def weak(self) -> bool:
        """Whether it told the two states apart hardly better than chance."""
        return self.reliability is not None and self.reliability.near_chance

    @property
    @abstractmethod
    def sites(self) -> tuple[str, ...]:
        """The electrodes that it measures."""

    @abstractmethod
    def describe(self) -> str: ...


class HiguchiCalibration(Calibration):
    """Measures one channel's fractal dimension, less that of ``minus`` if one is named."""

    model: Annotated[Literal["higuchi"], BeforeValidator(word)] = "higuchi"
    channel: str
    minus: str | None = None
    kmax: Annotated[int, Field(ge=2, le=_WINDOW_RANGE[0] // 2)]
    limits: ArtefactLimits

    @property
    def sites(self) -> tuple[str, ...]:
        return (self.channel, self.minus) if self.minus else (self.channel,)

    def describe(self) -> str:
        return (
            f"channel {' less '.join(self.sites)}, kmax {self.kmax}; the dimension "
            f"{self.direction} through {self.threshold:.3f}"
        )


def least_seconds(window: int) -> tuple[float, float]:
    """How much signal calibration needs: in each recording, and of each state in all."""
    window_seconds = window / Filtering().rate_hz
    return 4 + window_seconds, 12 + 3 * window_seconds


def check_model(model: str, window: int) -> None:
    if model not in MODELS:
        raise NeurocoreError(f"The model must be {' or '.join(map(repr, MODELS))}, got {model!r}.")
    if not isinstance(window, int) or not _WINDOW_RANGE[0] <= window <= _WINDOW_RANGE[1]:
        raise NeurocoreError(
            f"The window must be {_WINDOW_RANGE[0]} to {_WINDOW_RANGE[1]} samples, got {window!r}."
        )


def check_headset(calibration: Calibration, headset: Headset) -> None:
    if not calibration.headset.matches(headset):
        remedy = "Calibrate again with this one, or leave out --player."
        raise NeurocoreError(
            f"The calibration was made for another headset ({calibration.headset}), "
            f"not this one ({headset}). {remedy}"
        )


def locate_channels(calibration: Calibration, headset: Headset) -> list[int]:
    """Return the rows to score, after checking that the calibration fits this headset."""
    check_headset(calibration, headset)
    for name in calibration.sites:
        if site(name) not in map(site, headset.channels):
            raise NeurocoreError(
                f"The calibration needs channel {name!r}, which this headset ({headset}) lacks. "
                "Calibrate again."
            )
    return [find_channel(name, headset.channels) for name in calibration.sites]


def _first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (", ..." if len(names) > 5 else "")
