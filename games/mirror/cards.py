"""The words around the mirror: what it shows, what is asked for, and how far to trust it."""

from games.kit.feed import Feed
from games.kit.frontend import Box, Sheet
from games.kit.screens import widgets
from games.kit.theme import DUSK, GOLD, INK, MARGIN, MIST, PAPER, WIDTH
from games.mirror.emoticons import emoticon
from games.mirror.moods import MOODS
from games.mirror.rules import HOLD_POINTS, Mirror
from neurocore.models.emotion.calibration import EmotionCalibration

_ASK = Box(MARGIN, MARGIN + 84, 296, 336)
_PLATE = WIDTH / 2, 620
_MOST_STICKERS = 8
_LINE = 21


def draw_name_plate(sheet: Sheet, mood: str | None) -> None:
    words = mood.capitalize() if mood else "No reading"
    fill, ink = (MOODS[mood].colour, INK) if mood else (DUSK, MIST)
    width = max(sheet.text_width(words, 32, bold=True) + 56, 220)
    sheet.panel(Box.at(_PLATE, width + 10, 66), INK, radius=33)
    sheet.panel(Box.at(_PLATE, width, 56), fill, radius=28)
    sheet.text(words, (_PLATE[0], _PLATE[1] - 2), 32, ink, bold=True)


def draw_ask(sheet: Sheet, rules: Mirror, mood: str | None) -> None:
    if rules.target is None:
        return
    x, top, colour = _ASK.centre[0], _ASK.top, MOODS[rules.target].colour
    heading, advice = "CAN YOU FEEL", MOODS[rules.target].hint
    if rules.resting:
        heading, advice = "YOU DID IT!", f"+{HOLD_POINTS} points"
    elif mood == rules.target:
        heading, advice = "THAT'S IT!", "Stay with it and light the lamps."
    sheet.panel(_ASK, INK, 0.85)
    sheet.text(heading, (x, top + 28), 17, GOLD if rules.resting else MIST, bold=True)
    sheet.text(rules.target.capitalize(), (x, top + 62), 32, colour, bold=True)
    sheet.figure(emoticon(rules.target, 56), (x, top + 154))
    sheet.text(advice, (x, top + 234), 16)
    widgets.bar(sheet, Box(_ASK.left + 24, top + 258, _ASK.width - 48, 14), rules.progress, colour)
    stickers = rules.held[-_MOST_STICKERS:]
    for index in range(_MOST_STICKERS):
        at = x + 32 * (index - (_MOST_STICKERS - 1) / 2), top + 303
        if index < len(stickers):
            sheet.figure(emoticon(stickers[index], 14), at)
        else:
            widgets.disc(sheet, at, 5, DUSK)


def draw_caveats(sheet: Sheet, feed: Feed, under_ask: bool) -> None:
    """High enough that a notice about the signal never covers them."""
    if not isinstance(calibration := feed.calibration, EmotionCalibration):
        return
    width = _ASK.width - 36
    lines = [line for caveat in calibration.caveats() for line in _wrapped(sheet, caveat, width)]
    height = 68 + _LINE * len(lines)
    box = Box(MARGIN, _ASK.bottom + 8 if under_ask else _ASK.top, _ASK.width, height)
    x = box.left + 18
    sheet.panel(box, INK, 0.85)
    sheet.text("HOW SURE IS THIS?", (x, box.top + 20), 13, MIST, bold=True, anchor="midleft")
    colour = PAPER if feed.calibrated and not calibration.weak else GOLD
    for index, line in enumerate(lines):
        sheet.text(line, (x, box.top + 44 + _LINE * index), 15, colour, anchor="midleft")
    sheet.text("It is a guess. You know best.", (x, box.bottom - 22), 15, MIST, anchor="midleft")


def _wrapped(sheet: Sheet, words: str, width: int) -> list[str]:
    lines: list[str] = []
    for word in words.split():
        if lines and sheet.text_width(f"{lines[-1]} {word}", 15) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
