"""What every screen shows about the signal: where it comes from, and any trouble with it."""

import math
from functools import lru_cache

from games.kit.feed import Feed
from games.kit.frontend import Box, Figure, Shape, Sheet
from games.kit.screens import widgets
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

    def draw_notice(self, sheet: Sheet, feed: Feed, dt: float, warming_up: bool) -> None:
        """Say why there is no level."""
        self._seconds += dt
        reading = feed.notice or (feed.reading if warming_up else None)
        if reading and reading.reason:
            self._shown = reading.state, reading.reason
        wanted = reading is not None and self._shown[1] != ""
        self._opacity = approach(self._opacity, float(wanted), dt, 0.12)
        if self._opacity < 0.02:
            return
        (state, reason), opacity = self._shown, self._opacity + 0.02
        card = Box.at((WIDTH / 2, HEIGHT - 92 - 24 * self._opacity), 760, 92)
        icon, x = (card.left + 52, card.centre[1]), card.left + 98
        sheet.panel(card, INK, 0.94 * opacity, 26)
        if state is not SignalState.WARMING_UP:
            widgets.disc(sheet, icon, 24, GOLD if state is SignalState.ARTEFACT else CORAL, opacity)
            sheet.text("!", icon, 32, INK, bold=True, opacity=opacity)
        elif opacity > 0.6:
            widgets.spinner(sheet, icon, self._seconds)
        sheet.text(
            _TITLES[state], (x, card.top + 30), 23, bold=True, anchor="midleft", opacity=opacity
        )
        sheet.text(reason, (x, card.top + 62), 20, MIST, anchor="midleft", opacity=opacity)


def draw_badges(sheet: Sheet, feed: Feed, steady: bool = False) -> None:
    """``steady`` leaves out the icon, which changes with every blink."""
    x = MARGIN
    for index, badge in enumerate(feed.badges):
        indent = 14 if index or steady else 42
        width = indent + sheet.text_width(badge.text, 15, bold=True) + 14
        sheet.panel(Box.at((x, FOOTER_Y), width, 36, "midleft"), INK, widgets.GLASS, 18)
        colour = GOLD if badge.caution else PAPER
        sheet.text(badge.text, (x + indent, FOOTER_Y), 15, colour, bold=True, anchor="midleft")
        if not (index or steady):
            sheet.figure(_wave_icon(feed.reading.state is SignalState.GOOD), (x + 24, FOOTER_Y))
        x += width + 8


@lru_cache
def _wave_icon(good: bool) -> Figure:
    """A wave while levels are given, and a flat line while they are not."""
    wave = tuple((x, 6 * good * math.sin(x * 0.55)) for x in range(-10, 11))
    return Figure(26, 18, (Shape(SKY if good else MIST, wave, 2.4),))
