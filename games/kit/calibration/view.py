"""Draws guided calibration. Every block, of either state, has the same still backdrop."""

import math
from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import pygame

from games.kit.calibration.guide import MODEL_NAMES, UNDER_WAY, Guide, Step
from games.kit.contact import contact_is_known, judge_contact
from games.kit.flat import draw
from games.kit.flat.camp.fox import Act
from games.kit.flat.camp.scene import BUTTONS_Y, TITLE_Y, Camp, to_go
from games.kit.flat.head_map import draw_head_map
from games.kit.flat.window import FlatWindow
from games.kit.frontend import Box
from games.kit.screens import widgets
from games.kit.screens.signal_overlay import draw_badges
from games.kit.theme import CORAL, DUSK, GOLD, INK, MIST, PAPER, SKY, WIDTH
from neurocore.models import AnyCalibration
from neurocore.models.calibration import Reliability
from neurocore.models.emotion.calibration import EmotionCalibration

MIDDLE = WIDTH // 2

_GuideT = TypeVar("_GuideT", bound=Guide)


class GuideView(ABC, Generic[_GuideT]):
    def __init__(self, guide: _GuideT, window: FlatWindow) -> None:
        self._guide = guide
        self._window = window
        self._sheet = window.sheet
        self._camp = Camp(window, guide.settings, guide.block_count)
        self._drawn_at = guide.clock

    def draw(self) -> None:
        guide, canvas = self._guide, self._window.canvas
        while guide.sounds:
            self._window.audio.play(guide.sounds.pop(0))
        self._camp.begin((guide.step, guide.explaining), guide.clock - self._drawn_at)
        self._drawn_at = guide.clock
        self._draw_camp()
        match guide.step:
            case Step.CONTACT:
                self._draw_contact(canvas)
            case Step.BRIEFING:
                self._draw_briefing(canvas)
            case Step.BLOCK:
                self._draw_block(canvas)
                if not guide.has_contact:
                    warning = "The signal is unclear. Keep still, with a loose jaw."
                    draw.put(canvas, draw.label(warning, 22, CORAL, bold=True), (MIDDLE, 640))
            case Step.PAUSED:
                draw.heading(canvas, 220, "Paused", "This part will start again.")
            case Step.FITTING:
                draw.heading(canvas, 250, "All done", "Working out what tells your states apart.")
                widgets.spinner(self._sheet, (MIDDLE, 390), guide.seconds)
            case Step.RESULT:
                self._draw_result(canvas)
        self._draw_menu(canvas)
        widgets.menu_hints(self._sheet, guide.menu, guide.step in UNDER_WAY)
        draw_badges(self._sheet, guide.feed, steady=guide.step is Step.BLOCK)
        self._camp.end()

    def _draw_camp(self) -> None:
        guide, camp = self._guide, self._camp
        match guide.step:
            case Step.BLOCK:
                camp.draw_still()
            case Step.CONTACT:
                camp.draw(Act.WAVING, guide.block)
            case Step.BRIEFING if not guide.explaining:
                says = to_go(guide.block, guide.block_count)
                camp.draw(Act.WAITING, guide.block, says, self._seconds_to_stillness())
            case Step.FITTING | Step.RESULT:
                cheer = guide.step is Step.RESULT and guide.succeeded
                camp.draw(Act.CHEERING if cheer else Act.WAITING, guide.block_count)
            case _:
                camp.draw(Act.WAITING, guide.block)

    def _seconds_to_stillness(self) -> float:
        return self._guide.briefing_seconds - self._guide.seconds

    @abstractmethod
    def _plan(self) -> str:
        """What is about to happen, in a sentence."""

    @abstractmethod
    def _draw_briefing(self, canvas: pygame.Surface) -> None: ...

    @abstractmethod
    def _draw_block(self, canvas: pygame.Surface) -> None: ...

    def _draw_menu(self, canvas: pygame.Surface) -> None:
        widgets.buttons(self._sheet, self._guide.menu, (MIDDLE, BUTTONS_Y), (256, 0))

    def _draw_contact(self, canvas: pygame.Surface) -> None:
        guide, feed, card = self._guide, self._guide.feed, Box(130, 190, 520, 244)
        x = card.centre[0]
        title = draw.headline(f"Calibrate {guide.request.metric}", 42, GOLD)
        draw.put(canvas, title, (x, TITLE_Y + 8))
        draw_head_map(canvas, (890, 322), feed)
        verdict, advice, colour = judge_contact(feed)
        if not contact_is_known(feed):
            widgets.spinner(self._sheet, (MIDDLE, BUTTONS_Y), guide.clock)
        seconds = guide.block_count * (guide.request.block_seconds + guide.briefing_seconds)
        plan = f"{self._plan()}\nIt takes about {math.ceil(seconds / 60)} min."
        self._sheet.panel(card, INK, 0.92, 26)
        draw.put(canvas, draw.label(verdict, 30, colour, bold=True), (x, card.top + 42))
        draw.put(canvas, draw.label(advice, 20, wrap=470), (x, card.top + 72), "midtop")
        draw.put(canvas, draw.label(plan, 19, MIST, wrap=470), (x, card.bottom - 62))

    def _draw_result(self, canvas: pygame.Surface) -> None:
        guide, fitted = self._guide, self._guide.fitted
        if guide.problem or fitted is None:
            draw.heading(canvas, 250, "That did not work", guide.problem, CORAL)
            return
        stored = fitted.candidates[guide.model]
        title, colour, metric = "Calibrated", GOLD, guide.request.metric
        if not guide.succeeded:
            title, colour = "Saved, but weak", CORAL
            words = f"This is near chance, so games may not follow your {metric}."
        elif stored.headset.simulated:
            words = "This was the simulator: it says nothing about you."
        else:
            words = f"Games can now follow your {metric}."
        draw.heading(canvas, TITLE_Y, title, words, colour)
        for index, (model, candidate) in enumerate(fitted.candidates.items()):
            x = MIDDLE + (index - (len(fitted.candidates) - 1) / 2) * 420
            tags = ["in use"] * (model == guide.model)
            tags += ["recommended"] * (model == fitted.recommended)
            self._draw_candidate(Box.at((x, 358), 404, 264), MODEL_NAMES[model], candidate, tags)

    def _draw_candidate(self, card: Box, name: str, known: AnyCalibration, tags: list[str]) -> None:
        sheet, x = self._sheet, card.centre[0]
        if "in use" in tags:
            sheet.panel(Box.at(card.centre, card.width + 6, card.height + 6), GOLD, radius=29)
        sheet.panel(card, INK, 1.0 if "in use" in tags else 0.9, 26)
        sheet.text(name.capitalize(), (x, card.top + 38), 26, bold=True)
        sheet.text(", ".join(tags), (x, card.top + 70), 17, GOLD, bold=True)
        axes = known.axes if isinstance(known, EmotionCalibration) else {"rest or task": known}
        for index, (axis, calibration) in enumerate(axes.items()):
            y = card.top + 160 + round((index - (len(axes) - 1) / 2) * 64)
            self._draw_reliability(
                Box(card.left + 26, y, card.width - 52, 16), axis, calibration.reliability
            )
        sheet.text(
            "Tested on unseen parts. Guessing reaches the mark.", (x, card.bottom - 28), 14, MIST
        )

    def _draw_reliability(self, meter: Box, axis: str, tested: Reliability | None) -> None:
        sheet, above = self._sheet, meter.top - 22
        sheet.text(axis.capitalize(), (meter.left, above), 19, anchor="midleft")
        figure = tested.brief if tested else "not learnt"
        sheet.text(figure, (meter.right, above), 19, bold=True, anchor="midright")
        sheet.panel(meter, DUSK, radius=8)
        if tested and (width := round(meter.width * tested.accuracy)):
            sheet.panel(meter._replace(width=width), CORAL if tested.near_chance else SKY, radius=8)
        sheet.panel(Box.at(meter.centre, 2, 26), PAPER, radius=0)
