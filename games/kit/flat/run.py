"""The loop that runs a 2D game."""

import contextlib
import time
from collections.abc import Callable
from pathlib import Path
from typing import Generic, Protocol

import pygame

from games.kit.flat import screens
from games.kit.flat.audio import Audio
from games.kit.flat.results import Results
from games.kit.flat.signal_overlay import SignalOverlay, draw_badges
from games.kit.flat.window import Window
from games.kit.flow import Flow, Scene, open_feed
from games.kit.game import Game, RulesT
from neurocore.errors import NeurocoreError
from neurocore.plugins import PlayRequest, PlayResult


class View(Protocol):
    def draw(self, canvas: pygame.Surface, dt: float) -> None:
        """Draw the game's world in any scene, ``dt`` seconds on from the last frame."""


class Stage(Generic[RulesT]):
    """A game's world with the kit's screens on top."""

    def __init__(self, flow: Flow[RulesT], new_view: Callable[[Flow[RulesT], Audio], View]) -> None:
        self._flow = flow
        self._audio = Audio(flow.settings)
        self._view = new_view(flow, self._audio)
        self._overlay = SignalOverlay()
        self._results: Results | None = None
        self.buttons: list[pygame.Rect] = []

    def draw(self, canvas: pygame.Surface, dt: float) -> None:
        flow = self._flow
        while flow.sounds:
            self._audio.play(flow.sounds.pop(0))
        self._view.draw(canvas, 0.0 if flow.scene is Scene.PAUSE else dt)
        if flow.scene is not Scene.RESULTS:
            self._results = None
        match flow.scene:
            case Scene.TITLE:
                self.buttons = screens.draw_title(canvas, flow)
            case Scene.PAUSE:
                self.buttons = screens.draw_pause(canvas, flow)
            case Scene.RESULTS:
                self._results = self._results or Results(flow)
                self.buttons = self._results.draw(canvas)
            case _:
                self.buttons = []
                screens.draw_hud(canvas, flow)
                self._overlay.draw_notice(canvas, flow.feed, dt, flow.scene is Scene.WARM_UP)
        draw_badges(canvas, flow.feed)


def run_game(
    game: Game[RulesT], new_view: Callable[[Flow[RulesT], Audio], View], request: PlayRequest
) -> PlayResult:
    feed = open_feed(request, game.metric)
    with contextlib.closing(feed), Window(game.title, request) as window:
        flow = Flow(game, request, feed)
        stage = Stage(flow, new_view)
        frame_of_play = None
        try:
            while flow.scene is not None:
                dt = window.next_frame()
                was_playing = flow.scene is Scene.PLAY
                for action in window.actions(flow.menu, stage.buttons):
                    flow.handle(action)
                flow.update(dt)
                if was_playing and flow.scene is not Scene.PLAY:
                    frame_of_play = window.canvas.copy()
                stage.draw(window.canvas, dt)
                window.show()
                flow.frame_shown(dt, time.perf_counter())
        finally:
            flow.quit()
        if request.screenshot is not None:
            _save(frame_of_play or window.canvas, request.screenshot)
    return flow.result


def _save(frame: pygame.Surface, path: Path) -> None:
    try:
        with path.open("wb") as file:
            pygame.image.save(frame, file, "png")
    except OSError as error:
        raise NeurocoreError(f"{path}: the screenshot was not saved: {error.strerror}.") from None
