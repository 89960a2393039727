"""How the command line finds games and screens, which it may not import, and what it hands them."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path

from neurocore.clinic.players import Player
from neurocore.clinic.profile import Goal
from neurocore.errors import NeurocoreError
from neurocore.recognition.calibration import Calibration
from neurocore.sources.spec import SourceSpec


@dataclass(frozen=True, kw_only=True)
class ScreenRequest:
    source: SourceSpec
    seed: int
    channel: str | None = None
    headless: bool = False
    fullscreen: bool = False
    mute: bool = False
    reduced_motion: bool = False


@dataclass(frozen=True, kw_only=True)
class PlayRequest(ScreenRequest):
    player: Player | None = None
    goal: Goal = "concentration"
    duration: float | None = None
    screenshot: Path | None = None


@dataclass(frozen=True, kw_only=True)
class CalibrationRequest(ScreenRequest):
    metric: str
    window: int
    block_seconds: float
    replaces: Calibration | None
    store: Callable[[Calibration], None]  # called as soon as there is a result


@dataclass(frozen=True, kw_only=True)
class PlayResult:
    """The last round played. Its fields are the keys of ``play --json``."""

    game: str
    score: int = 0
    seconds: float = 0.0
    mean_level: float | None = None
    withheld: float = 0.0
    fps: float | None = None
    latency_ms_p95: float | None = None
    goal: str  # concentration, relaxation or, in a stress game, calm
    signal: str | None = None  # simulated, replayed or live
    calibrated: bool = False
    session: str | None = None


def load_game(name: str) -> Callable[[PlayRequest], PlayResult]:
    return _load("game", name)  # type: ignore[return-value]


def load_calibration_screen() -> Callable[[CalibrationRequest], Calibration | None]:
    return _load("screen", "calibration")  # type: ignore[return-value]


def _load(kind: str, name: str) -> object:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # it would go to standard output
    found = entry_points(group=f"neurocore.{kind}s")
    if name not in found.names:
        raise NeurocoreError(
            f"There is no {kind} {name!r}. Installed: {', '.join(sorted(found.names)) or 'none'}."
        )
    return found[name].load()
