"""Brain Chi's words on screen: wave banners, tips and the streak meter."""

import pygame

from games.brain_chi.enemies import BAT, BEETLE, KING, MOTH, Kind
from games.brain_chi.rules import STREAK_STEPS, BrainChi
from games.kit.flat import draw
from games.kit.theme import GOLD, INK, MARGIN, MIST, SKY, WIDTH, ease

_TIPS = {
    BAT: "{verb} to grow your chi past the dotted ring",
    MOTH: "Moths fly far out. Reach the blue ring, just for a moment",
    BEETLE: "Beetles are tough. Hold your chi past the ring, without a break",
    KING: "Wear him down! Every second past the ring counts",
}
_BANNER_SECONDS, _TIP_SECONDS, _FADE_SECONDS = 2.4, 7.0, 0.4


class Captions:
    def __init__(self, verb: str) -> None:
        self._verb = verb
        self._met: set[Kind] = set()
        self._banner = ("", "")
        self._tip = ""
        self._banner_age = self._tip_age = _TIP_SECONDS

    def banner(self, title: str, subtitle: str) -> None:
        self._banner, self._banner_age = (title, subtitle), 0.0

    def meet(self, kind: Kind) -> None:
        """Explain each kind of enemy the first time it comes."""
        if kind not in self._met:
            self._met.add(kind)
            self._tip, self._tip_age = _TIPS[kind].format(verb=self._verb), 0.0

    def draw(self, canvas: pygame.Surface, dt: float, rules: BrainChi) -> None:
        self._banner_age += dt
        if opacity := _fade(self._banner_age, _BANNER_SECONDS):
            title, subtitle = self._banner
            draw.put(canvas, draw.headline(title, 44, GOLD), (WIDTH / 2, 42), opacity=opacity)
            draw.put(canvas, draw.headline(subtitle, 22), (WIDTH / 2, 86), opacity=opacity)
        else:
            self._tip_age += dt
            if opacity := _fade(self._tip_age, _TIP_SECONDS):
                words = draw.label(self._tip, 22, bold=True)
                for sprite in (draw.panel(words.get_width() + 48, 48, INK, 210, 24), words):
                    draw.put(canvas, sprite, (WIDTH / 2, MARGIN + 24), opacity=opacity)
        _draw_streak(canvas, rules)


def _fade(age: float, life: float) -> float:
    return ease(min(age, life - age) / _FADE_SECONDS)


def _draw_streak(canvas: pygame.Surface, rules: BrainChi) -> None:
    area = draw.put(canvas, draw.panel(190, 56, INK, 190, 22), (MARGIN, MARGIN + 84), "topleft")
    colour = GOLD if rules.multiplier > 1 else MIST
    draw.put(
        canvas,
        draw.label(f"×{rules.multiplier}", 28, colour, bold=True),
        (area.right - 34, area.centery - 1),
    )
    words = draw.label(f"STREAK  {rules.streak:.0f} s", 13, MIST, bold=True)
    draw.put(canvas, words, (area.left + 20, area.top + 18), "midleft")
    steps = (0.0, *STREAK_STEPS)
    share = 1.0
    if rules.multiplier < len(steps):
        reached, following = steps[rules.multiplier - 1 : rules.multiplier + 1]
        share = (rules.streak - reached) / (following - reached)
    meter = pygame.Rect(area.left + 20, area.top + 34, 104, 8)
    draw.bar(canvas, meter, share, GOLD if rules.multiplier > 1 else SKY)
