"""The title card, the display during play, and the pause menu."""

import math
from typing import Any

import pygame

from games.kit.flat import draw, widgets
from games.kit.flow import Flow
from games.kit.theme import GOLD, HEIGHT, INK, MARGIN, MIST, WIDTH

_MENU_KEYS = (("Enter", "choose"), ("M", "sound"), ("R", "motion"), ("F", "full screen"))


def draw_title(canvas: pygame.Surface, flow: Flow[Any]) -> list[pygame.Rect]:
    middle = WIDTH / 2
    draw.put(canvas, draw.headline(flow.game.title, 96, GOLD), (middle, 78))
    draw.put(canvas, draw.headline(flow.game.how_to_play[flow.request.goal], 27), (middle, 160))
    if player := flow.request.player:
        name = draw.label(player.profile.name[:24], 18, bold=True)
        chip = draw.put(
            canvas, draw.panel(name.get_width() + 36, 40, INK, 190, 20), (MARGIN, MARGIN), "topleft"
        )
        draw.put(canvas, name, chip.center)
    widgets.draw_key_hints(canvas, _MENU_KEYS)
    return widgets.buttons(canvas, flow.menu, (middle, HEIGHT - 108), (256, 0))


def draw_hud(canvas: pygame.Surface, flow: Flow[Any]) -> None:
    area = draw.put(canvas, draw.panel(190, 76, INK, 190, 22), (MARGIN, MARGIN), "topleft")
    draw.put(
        canvas, draw.label("SCORE", 13, MIST, bold=True), (area.left + 20, area.top + 19), "midleft"
    )
    score = draw.label(f"{flow.rules.score:,}", 34, bold=True)
    draw.put(canvas, score, (area.left + 19, area.top + 48), "midleft")

    left = max(flow.duration - flow.tally.seconds, 0)
    minutes, seconds = divmod(math.ceil(left), 60)
    area = draw.put(canvas, draw.panel(150, 76, INK, 190, 22), (WIDTH - MARGIN, MARGIN), "topright")
    draw.put(
        canvas, draw.label(f"{minutes}:{seconds:02}", 30, bold=True), (area.centerx, area.top + 29)
    )
    draw.bar(canvas, pygame.Rect(area.left + 20, area.top + 55, 110, 8), left / flow.duration, MIST)

    hints: tuple[tuple[str, str], ...] = (("Esc", "pause"),)
    if (value := flow.feed.steered_value) is not None:
        hints = (("Up Down", f"{flow.feed.steered} {value:.1f}"), ("Tab", "next"), *hints)
    widgets.draw_key_hints(canvas, hints)


def draw_pause(canvas: pygame.Surface, flow: Flow[Any]) -> list[pygame.Rect]:
    draw.veil(canvas, 0.55)
    area = draw.put(canvas, draw.panel(360, 420, INK, 240), (WIDTH / 2, HEIGHT / 2))
    draw.put(canvas, draw.label("Paused", 42, bold=True), (area.centerx, area.top + 58))
    widgets.draw_key_hints(canvas, _MENU_KEYS)
    return widgets.buttons(canvas, flow.menu, (area.centerx, area.top + 248), (0, 70))
