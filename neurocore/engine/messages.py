"""What the two processes tell each other. Readings go by queue, and all of this by pipe."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from neurocore.recognition.calibration import Calibration
from neurocore.sources.spec import SourceKind, SourceSpec


@dataclass(frozen=True)
class EngineConfig:
    source: SourceSpec
    calibrations: dict[str, Calibration | None]  # by metric; None asks for a baseline
    channel: str | None = None  # for a baseline
    held: bool = False  # start a replay on hold


@dataclass(frozen=True)
class Hold:
    """Stop or resume a replay's clock. A person or the simulator cannot be paused."""

    held: bool


@dataclass(frozen=True)
class Steer:
    control: str
    value: float


@dataclass(frozen=True)
class Capture:
    """End the block being kept for calibration, and begin one of this state, if any."""

    state: Literal["low", "high"] | None
    discard_current: bool = False


@dataclass(frozen=True)
class Fit:
    """Calibrate from the captured blocks, and forget them."""

    channel: str | None
    window: int


Command: TypeAlias = Hold | Steer | Capture | Fit


@dataclass(frozen=True)
class Status:
    """Sent once the source is open, and again whenever it changes."""

    kind: SourceKind
    name: str
    rate: float
    channels: tuple[str, ...]
    calibrations: dict[str, Calibration | None]  # in use; None while a baseline is being taken
    simulator: dict[str, float] = field(default_factory=dict)  # its controls
    ended: bool = False


@dataclass(frozen=True)
class Fitted:
    calibration: Calibration | None
    problem: str = ""


@dataclass(frozen=True)
class Notice:
    """A warning raised in the engine."""

    text: str


@dataclass(frozen=True)
class Failure:
    text: str


Report: TypeAlias = Status | Fitted | Notice | Failure
