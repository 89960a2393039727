"""The progress and stress bars, and the breathing guide."""

from games.kit.frontend import Box, Sheet
from games.kit.screens import widgets
from games.kit.theme import DUSK, INK, MARGIN, MIST, PAPER, SKY, ease, mix
from games.pipe.art import LEAF
from games.pipe.stress import BREATH_SECONDS, CALM, INHALE_SECONDS

_PANEL = Box(222, MARGIN, 876, 76)
_GUIDE = Box(1100, 250, 162, 270)


def draw_bars(
    sheet: Sheet, progress: float, stress: float | None, is_stress: bool, unclear: bool
) -> None:
    """Driven by another metric, the bar is only the water's pressure."""
    sheet.panel(_PANEL, INK, widgets.GLASS)
    left, width = _PANEL.left + 112, _PANEL.width - 136
    for name, y in (("PROGRESS", 20), ("STRESS" if is_stress else "PRESSURE", 50)):
        sheet.text(name, (_PANEL.left + 22, _PANEL.top + y), 13, MIST, bold=True, anchor="midleft")
    widgets.bar(sheet, Box(left, _PANEL.top + 14, width, 12), progress, LEAF)
    colour = mix(DUSK, MIST, 0.4) if unclear else SKY
    widgets.bar(sheet, Box(left, _PANEL.top + 36, width, 28), stress or 0.0, colour)
    sheet.panel(Box.at((left + CALM * width, _PANEL.top + 50), 3, 36), PAPER, radius=1)
    if stress is not None and not unclear:
        ink = INK if stress > 0.1 else PAPER
        word = (("calm", "tense") if is_stress else ("low", "high"))[stress >= CALM]
        sheet.text(word, (left + 16, _PANEL.top + 49), 16, ink, bold=True, anchor="midleft")


def draw_breathing_guide(sheet: Sheet, breath: float, opacity: float) -> None:
    inhaling = breath < INHALE_SECONDS
    exhaled = (breath - INHALE_SECONDS) / (BREATH_SECONDS - INHALE_SECONDS)
    fullness = ease(breath / INHALE_SECONDS if inhaling else 1 - exhaled)
    x, y = _GUIDE.centre[0], _GUIDE.top + 96
    sheet.panel(_GUIDE, INK, 0.88 * opacity)
    widgets.disc(sheet, (x, y), 72, SKY, 0.16 * opacity)
    widgets.disc(sheet, (x, y), round(24 + 48 * fullness), SKY, 0.6 * opacity)
    widgets.disc(sheet, (x, y), round(14 + 34 * fullness), mix(SKY, PAPER, 0.6), opacity)
    sheet.text("Breathe", (x, y + 104), 20, MIST, opacity=opacity)
    sheet.text("in" if inhaling else "out", (x, y + 136), 34, bold=True, opacity=opacity)
