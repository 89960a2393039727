"""The window: a 1280 by 720 canvas shown at any size, and the keys and clicks made in it."""

import os
import time
from collections.abc import Iterator, Sequence
from typing import Self

import pygame

from games.kit.controls import Action, Menu
from games.kit.flat import draw
from games.kit.theme import GOLD, HEIGHT, INK, WIDTH
from neurocore.errors import NeurocoreError
from neurocore.plugins import ScreenRequest

_FRAMES_PER_SECOND = 60
_KEYS = {
    pygame.K_RETURN: Action.CONFIRM,
    pygame.K_KP_ENTER: Action.CONFIRM,
    pygame.K_SPACE: Action.CONFIRM,
    pygame.K_ESCAPE: Action.BACK,
    pygame.K_p: Action.PAUSE,
    pygame.K_UP: Action.UP,
    pygame.K_DOWN: Action.DOWN,
    pygame.K_LEFT: Action.LEFT,
    pygame.K_RIGHT: Action.RIGHT,
    pygame.K_TAB: Action.NEXT,
    pygame.K_m: Action.MUTE,
    pygame.K_r: Action.MOTION,
}


class Window:
    def __init__(self, title: str, request: ScreenRequest) -> None:
        if request.headless:
            os.environ["SDL_VIDEODRIVER"] = "dummy"
            os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
        # Signals stay Python's, so that Ctrl-C and a kill both run the clean-up.
        os.environ.setdefault("SDL_NO_SIGNAL_HANDLERS", "1")
        try:
            pygame.display.init()
            pygame.font.init()
            invisible = pygame.display.get_driver() in ("dummy", "offscreen")
            if invisible and "SDL_VIDEODRIVER" not in os.environ:
                raise pygame.error("no display was found")
            self._window = pygame.Window(title, (WIDTH, HEIGHT), resizable=True)
            self._window.minimum_size = WIDTH // 4, HEIGHT // 4
            self._window.set_icon(draw.disc(30, GOLD))
            self._set_fullscreen(request.fullscreen and not request.headless)
            self._window.get_surface()  # this sets the pixel format that convert() uses
        except pygame.error as error:
            raise NeurocoreError(
                f"Could not open a window: {error}. Run this on a desktop, or add --headless."
            ) from None
        self.canvas = pygame.Surface((WIDTH, HEIGHT)).convert()
        self._clock = pygame.time.Clock()
        self._last_frame = time.perf_counter()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        draw.forget_fonts()
        self._window.destroy()
        pygame.quit()

    def next_frame(self) -> float:
        """Wait until a frame is due. Returns the seconds since the last."""
        self._clock.tick(_FRAMES_PER_SECOND)
        previous, self._last_frame = self._last_frame, time.perf_counter()
        return self._last_frame - previous

    def actions(self, menu: Menu, buttons: Sequence[pygame.Rect]) -> Iterator[Action]:
        """Yield what was asked for. Pointing at one of the menu's buttons selects it."""
        for event in pygame.event.get():
            if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
                yield Action.QUIT
            elif event.type == pygame.KEYDOWN and event.key in (pygame.K_f, pygame.K_F11):
                self._set_fullscreen(not self._fullscreen)
            elif event.type == pygame.KEYDOWN and event.key in _KEYS:
                yield _KEYS[event.key]
            elif event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN):
                area = self._shown_area()
                point = (pygame.Vector2(event.pos) - area.topleft) * WIDTH / area.width
                for index, button in enumerate(buttons):
                    if button.collidepoint(point):
                        menu.selected = index
                        if event.type == pygame.MOUSEBUTTONDOWN and event.button == 1:
                            yield Action.CONFIRM

    def show(self) -> None:
        screen, area = self._window.get_surface(), self._shown_area()
        if area.size != screen.get_size():
            screen.fill(INK)
        if area.size == self.canvas.get_size():
            screen.blit(self.canvas, area)
        else:
            screen.blit(pygame.transform.smoothscale(self.canvas, area.size), area)
        self._window.flip()

    def _set_fullscreen(self, fullscreen: bool) -> None:
        self._fullscreen = fullscreen
        if fullscreen:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()

    def _shown_area(self) -> pygame.Rect:
        return self.canvas.get_rect().fit(self._window.get_surface().get_rect())
