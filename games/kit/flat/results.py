"""The results screen."""

from functools import lru_cache
from itertools import groupby
from typing import Any

import pygame

from games.kit.flat import draw, widgets
from games.kit.flat.pen import Pen
from games.kit.flow import Flow
from games.kit.theme import DUSK, GOLD, INK, MIST, SKY, WIDTH, Colour, ease, mix

_CARD = pygame.Rect(190, 28, 900, 626)
_CHART = pygame.Rect(250, 356, 780, 176)
_PRAISE = ("Good practice!", "Well done!", "Brilliant!")
_CHART_PADDING = 8


class Results:
    def __init__(self, flow: Flow[Any]) -> None:
        self._flow = flow
        self._chart = _chart(flow)

    def draw(self, canvas: pygame.Surface) -> list[pygame.Rect]:
        flow, middle = self._flow, WIDTH / 2
        seconds = 10.0 if flow.settings.reduced_motion else flow.scene_seconds
        draw.veil(canvas, 0.45)
        canvas.blit(draw.panel(*_CARD.size, INK, 244), _CARD)
        for index in range(3):
            at = middle + (index - 1) * 84, 88 if index == 1 else 98
            draw.put(canvas, _star(DUSK), at)
            if index < flow.tally.stars:
                arrived = ease((seconds - 0.3 - 0.4 * index) / 0.3)
                draw.glow(canvas, at, 58, GOLD, 0.5 * arrived)
                draw.put(canvas, _star(GOLD), (at[0], at[1] - 20 * (1 - arrived)), opacity=arrived)
        beaten = flow.best_score is not None and flow.rules.score > flow.best_score
        praise = "Your best round today!" if beaten else _PRAISE[flow.tally.stars - 1]
        draw.put(canvas, draw.label(praise, 38, bold=True), (middle, 168))

        figures = [
            ("Score", f"{round(flow.rules.score * ease(seconds / 1.2)):,}"),
            ("Above the line", f"{flow.tally.on_target:.0%}"),
            *flow.rules.highlights(),
        ]
        for index, (name, value) in enumerate(figures):
            x = middle + (index - (len(figures) - 1) / 2) * 198
            draw.put(canvas, draw.panel(186, 92, DUSK, 150, 18), (x, 256))
            draw.put(canvas, draw.label(value, 34, GOLD, bold=True), (x, 243))
            draw.put(canvas, draw.label(name, 16, MIST), (x, 280))

        self._draw_chart(canvas, ease(seconds / 1.5))
        return widgets.buttons(canvas, flow.menu, (middle, 602), (256, 0))

    def _draw_chart(self, canvas: pygame.Surface, revealed: float) -> None:
        flow, above, below = self._flow, _CHART.top - 18, _CHART.bottom + 14
        subject = "concentration" if flow.game.metric == flow.request.goal else "relaxation"
        draw.put(
            canvas, draw.label(f"Your {subject}", 18, bold=True), (_CHART.left, above), "midleft"
        )
        if flow.tally.withheld >= 0.005:
            note = f"Gaps: signal unclear, {flow.tally.withheld:.0%} of the time"
            draw.put(canvas, draw.label(note, 15, MIST), (_CHART.right, above), "midright")
        canvas.blit(draw.panel(*_CHART.size, DUSK, 110, 10), _CHART)
        canvas.blit(self._chart, _CHART, (0, 0, round(_CHART.width * revealed), _CHART.height))
        for x in range(_CHART.left + 6, _CHART.right - 6, 14):
            pygame.draw.line(canvas, MIST, (x, _CHART.centery), (x + 6, _CHART.centery))
        for words, y in (("high", _CHART.top + 12), ("low", _CHART.bottom - 12)):
            draw.put(canvas, draw.label(words, 14, MIST), (_CHART.left - 8, y), "midright")
        minutes, seconds = divmod(round(flow.tally.seconds), 60)
        draw.put(canvas, draw.label("0:00", 14, MIST), (_CHART.left, below), "midleft")
        draw.put(
            canvas,
            draw.label(f"{minutes}:{seconds:02}", 14, MIST),
            (_CHART.right, below),
            "midright",
        )


@lru_cache
def _star(colour: Colour) -> pygame.Surface:
    pen = Pen(80, 80, colour)
    pen.star(colour, (0, 2), 38)
    return pen.finish()


def _chart(flow: Flow[Any]) -> pygame.Surface:
    """The level's curve: gold above the line, blue below it, and broken where it was withheld."""
    width, height = _CHART.width - 2 * _CHART_PADDING, _CHART.height - 2 * _CHART_PADDING
    curve = flow.tally.curve
    runs = [
        [
            ((time / flow.tally.seconds - 0.5) * width, (0.5 - flow.to_power(level)) * height)
            for time, level in run
            if level is not None
        ]
        for given, run in groupby(
            curve[:: 1 + len(curve) // (2 * width)], lambda p: p[1] is not None
        )
        if given
    ]
    chart = pygame.Surface(_CHART.size, pygame.SRCALPHA)
    half = _CHART.height // 2
    for colour, top in ((GOLD, 0), (SKY, half)):
        pen = Pen(*_CHART.size, colour, oversize=2)
        for run in runs:
            pen.polygon(mix(INK, colour, 0.33), [(run[0][0], 0), *run, (run[-1][0], 0)])
            pen.stroke(colour, run, 3)
        chart.blit(pen.finish(), (0, top), (0, top, _CHART.width, half))
    return chart
