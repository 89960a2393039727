"""Buttons, key hints and other small parts of screens."""

import math
from collections.abc import Sequence
from functools import lru_cache

import pygame

from games.kit.controls import Menu
from games.kit.flat import draw
from games.kit.flat.pen import Pen
from games.kit.theme import DUSK, FOOTER_Y, GOLD, INK, MARGIN, MIST, PAPER, WIDTH, Point, polar

_BUTTON_SIZE = (236, 56)
_ARROW_DEGREES = {"Right": 0, "Down": 90, "Left": 180, "Up": 270}


def buttons(canvas: pygame.Surface, menu: Menu, centre: Point, step: Point) -> list[pygame.Rect]:
    """Draw a menu around ``centre``, with buttons ``step`` apart. Returns where they are."""
    choices, areas = menu.choices(), []
    for index, choice in enumerate(choices):
        offset = index - (len(choices) - 1) / 2
        at = centre[0] + offset * step[0], centre[1] + offset * step[1]
        fill, ink = (GOLD, INK) if index == menu.selected else (DUSK, PAPER)
        draw.put(canvas, draw.panel(*_BUTTON_SIZE, INK, 150, 28), (at[0], at[1] + 4))
        areas.append(draw.put(canvas, draw.panel(*_BUTTON_SIZE, fill, 255, 28), at))
        draw.put(canvas, draw.label(choice.label, 23, ink, bold=True), (at[0], at[1] - 1))
    return areas


@lru_cache
def keycap(key: str) -> pygame.Surface:
    if key in _ARROW_DEGREES:
        pen = Pen(14, 14)
        angle = math.radians(_ARROW_DEGREES[key])
        pen.polygon(INK, [polar((0, 0), 6.5, angle + i * math.tau / 3) for i in range(3)])
        face = pen.finish()
    else:
        face = draw.label(key, 13, INK, bold=True)
    cap = draw.panel(max(face.get_width() + 12, 22), 22, MIST, 255, 6).copy()
    draw.put(cap, face, cap.get_rect().center)
    return cap


def draw_key_hints(canvas: pygame.Surface, hints: tuple[tuple[str, str], ...]) -> None:
    """Show pairs such as ``("Up Down", "steer")`` in the bottom right corner."""
    draw.put(canvas, _hint_strip(hints), (WIDTH - MARGIN, FOOTER_Y), "midright")


@lru_cache(maxsize=64)
def _hint_strip(hints: Sequence[tuple[str, str]]) -> pygame.Surface:
    parts: list[tuple[pygame.Surface, int]] = []
    for keys, meaning in hints:
        parts += [(keycap(key), 5) for key in keys.split()]
        parts.append((draw.label(meaning, 15), 16))
    strip = draw.panel(
        sum(part.get_width() + gap for part, gap in parts) + 12, 36, INK, 190, 18
    ).copy()
    x = 12
    for part, gap in parts:
        x = draw.put(strip, part, (x, 18), "midleft").right + gap
    return strip


def spinner(canvas: pygame.Surface, centre: Point, seconds: float) -> None:
    for dot in range(8):
        brightness = 1 - (seconds * 0.8 - dot / 8) % 1
        at = polar(centre, 19, math.tau * dot / 8)
        draw.put(canvas, draw.disc(4, GOLD), at, opacity=0.15 + 0.85 * brightness)
