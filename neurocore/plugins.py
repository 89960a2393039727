"""How the command line finds games and screens, which it may not import, and what it hands them."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from neurocore.clinic.players import Player
from neurocore.clinic.profile import GameSettings
from neurocore.clinic.programs import Program
from neurocore.engine.calibration_keeper import CalibrationKeeper
from neurocore.engine.link import Line
from neurocore.engine.messages import Outputs
from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.models import TRAINED_MODELS, AnyCalibration
from neurocore.models.bands.protocols import Protocol
from neurocore.own_games import checked, game_in_file, is_game
from neurocore.reading import Goal
from neurocore.sources.spec import ReplaySpec, SimulatorSpec, SourceSpec


@dataclass(frozen=True, kw_only=True)
class ScreenRequest:
    source: SourceSpec = field(default_factory=SimulatorSpec)
    seed: int = 0
    channel: str | None = None
    headless: bool = False
    fullscreen: bool = False
    mute: bool = False
    reduced_motion: bool = False
    monitor: bool = False  # serve the therapist's live page too


@dataclass(frozen=True)
class Turn:
    """A game's place in a program, which owns the engine and chooses the metric."""

    line: Line
    metric: str


@dataclass(frozen=True, kw_only=True)
class PlayRequest(ScreenRequest):
    player: Player | None = None
    goal: Goal = "concentration"
    protocol: Protocol | None = None  # to drive the game in place of its own metric
    duration: float | None = None
    screenshot: Path | None = None
    outputs: Outputs = field(default_factory=Outputs)
    rest: ReplaySpec | None = None  # for a replay, the recording that gives its baseline
    turn: Turn | None = None
    options: dict[str, str] = field(default_factory=dict)  # the game's own

    def preferences(self, game: str) -> GameSettings:
        return self.player.profile.settings_for(game) if self.player else GameSettings()

    def calibration(self, metric: str) -> AnyCalibration | None:
        return self.player.profile.calibration(metric) if self.player else None


@dataclass(frozen=True, kw_only=True)
class ProgramRequest(ScreenRequest):
    program: Program
    player: Player | None = None
    outputs: Outputs = field(default_factory=Outputs)
    sham: Path | None = None
    code: str | None = None


@dataclass(frozen=True, kw_only=True)
class CalibrationRequest(ScreenRequest):
    metric: str
    model: str = TRAINED_MODELS[0]
    window: int
    stimuli: Path | None = None
    block_seconds: float
    top_up: bool = False  # rest, the task and rest, to add to the earlier runs
    keeper: CalibrationKeeper  # it is given a result as soon as there is one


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
    emotion: str | None = None  # the one shown longest
    session: str | None = None


@dataclass(frozen=True)
class Card:
    """What menus show of a game. It must be importable without the game's graphics library."""

    title: str
    blurb: str = ""
    picture: Path | None = None
    metric: str | None = None  # set if the game makes sense with no other
    trains: bool = True  # False for a viewer, which has no score and no place in a program


def game_names() -> list[str]:
    return sorted(entry_points(group="neurocore.games").names)


def load_game(name: str) -> Callable[[PlayRequest], PlayResult]:
    if is_game(loaded := _load("game", name)):
        return partial(load_screen("own-game"), checked(loaded), name)
    return loaded  # type: ignore[return-value]


def load_game_file(path: Path) -> Callable[[PlayRequest], PlayResult]:
    """For the command line alone: a profile or a program must never be able to run a file."""
    play = load_screen("own-game")
    name = path.name.encode(errors="replace").decode()  # its .py tells it from any installed game
    return partial(play, checked(game_in_file(path)), name)


def load_screen(name: str) -> Callable[..., Any]:
    return _load("screen", name)  # type: ignore[return-value]


def load_card(name: str) -> Card:
    """A game that brings no card, or a broken one, gets a plain card with its title or name."""
    _check_installed("game", name)
    title, has_card = "", name in entry_points(group="neurocore.cards").names
    try:
        found = _load("card" if has_card else "game", name)
        if isinstance(found, Card):
            return found
        title = str(found.title) if is_game(found) else ""
    except Exception as error:  # noqa: BLE001 - another package's fault must not stop the rest
        warnings.warn(f"{name}'s card did not load: {error}", NeurocoreWarning, stacklevel=2)
    package = entry_points(group="neurocore.games")[name].dist
    summary = package.metadata.get_all("Summary", [""])[0] if package else ""
    return Card(title or name.replace("-", " ").replace("_", " ").title(), summary)


def _check_installed(kind: str, name: str) -> None:
    if name not in (names := entry_points(group=f"neurocore.{kind}s").names):
        raise NeurocoreError(
            f"There is no {kind} {name!r}. Installed: {', '.join(sorted(names)) or 'none'}."
        )


def _load(kind: str, name: str) -> object:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # it would go to standard output
    _check_installed(kind, name)
    return entry_points(group=f"neurocore.{kind}s")[name].load()
