"""What every screen shows about the signal: where it comes from, and any trouble with it."""

import math
from functools import lru_cache

import pygame

from games.kit.feed import Feed
from games.kit.flat import draw, widgets
from games.kit.flat.pen import Pen
from games.kit.theme import (
    CORAL,
    FOOTER_Y,
    GOLD,
    HEIGHT,
    INK,
    MARGIN,
    MIST,
    PAPER,
    SKY,
    WIDTH,
    approach,
)
from neurocore.reading import SignalState

_CARD_SIZE = (760, 92)
_CARD_CENTRE = (WIDTH / 2, HEIGHT - 116)
_TITLES = {
    SignalState.WARMING_UP: "Nearly there",
    SignalState.ARTEFACT: "Hold still for a moment",
    SignalState.POOR_CONTACT: "Check the headset",
    SignalState.LOST: "Signal lost",
}


class SignalOverlay:
    def __init__(self) -> None:
        self._opacity = 0.0
        self._seconds = 0.0
        self._shown = (SignalState.WARMING_UP, "")

    def draw_notice(self, canvas: pygame.Surface, feed: Feed, dt: float, warming_up: bool) -> None:
        """Say why there is no level."""
        self._seconds += dt
        reading = feed.notice or (feed.reading if warming_up else None)
        if reading and reading.reason:
            self._shown = reading.state, reading.reason
        self._opacity = approach(self._opacity, 1.0 if reading else 0.0, dt, 0.12)
        if self._opacity < 0.02:
            return
        x, y = _CARD_CENTRE
        area = draw.put(
            canvas,
            _card(*self._shown),
            (x, y + 24 * (1 - self._opacity)),
            opacity=self._opacity + 0.02,
        )
        if self._shown[0] is SignalState.WARMING_UP and self._opacity > 0.6:
            widgets.spinner(canvas, (area.left + 52, area.centery), self._seconds)


def draw_badges(canvas: pygame.Surface, feed: Feed) -> None:
    x = MARGIN
    for index, badge in enumerate(feed.badges):
        words = draw.label(badge.text, 15, GOLD if badge.caution else PAPER, bold=True)
        icon_width = 0 if index else 28
        chip = draw.panel(words.get_width() + icon_width + 28, 36, INK, 190, 18)
        area = draw.put(canvas, chip, (x, FOOTER_Y), "midleft")
        draw.put(canvas, words, (area.left + 14 + icon_width, FOOTER_Y), "midleft")
        if not index:
            icon = _wave_icon(feed.reading.state is SignalState.GOOD)
            draw.put(canvas, icon, (area.left + 24, FOOTER_Y))
        x = area.right + 8


@lru_cache
def _wave_icon(good: bool) -> pygame.Surface:
    """A wave while levels are given, and a flat line while they are not."""
    colour = SKY if good else MIST
    pen = Pen(26, 18, colour)
    pen.stroke(colour, [(x, 6 * good * math.sin(x * 0.55)) for x in range(-10, 11)], 2.4)
    return pen.finish()


@lru_cache(maxsize=16)
def _card(state: SignalState, reason: str) -> pygame.Surface:
    card = draw.panel(*_CARD_SIZE, INK, 240).copy()
    if state is not SignalState.WARMING_UP:
        draw.put(card, draw.disc(24, GOLD if state is SignalState.ARTEFACT else CORAL), (52, 46))
        draw.put(card, draw.label("!", 32, INK, bold=True), (52, 45))
    draw.put(card, draw.label(_TITLES[state], 23, bold=True), (98, 30), "midleft")
    draw.put(card, draw.label(reason, 20, MIST), (98, 62), "midleft")
    return card
