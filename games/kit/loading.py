"""What a window shows from its first moment, until its game is ready to draw."""

import time
from collections.abc import Callable
from concurrent.futures import wait

from games.kit.frontend import Box, Window
from games.kit.jobs import Result, in_background
from games.kit.screens import widgets
from games.kit.theme import GOLD, HEIGHT, INK, MIST, WIDTH

_FRAME_SECONDS = 0.08  # few frames, to leave the processor to the work


def show_loading(window: Window, title: str) -> None:
    for _ in range(2):  # a 3D window may be a frame behind
        window.sheet.panel(Box(0, 0, WIDTH, HEIGHT), INK, radius=0)
        window.sheet.text(title, (WIDTH / 2, 280), 72, GOLD, bold=True)
        window.sheet.text("Getting ready", (WIDTH / 2, 356), 23, MIST)
        widgets.spinner(window.sheet, (WIDTH / 2, 428), time.perf_counter())
        window.show()


def while_loading(window: Window, title: str, work: Callable[[], Result]) -> Result:
    """Keep the spinner turning through slow work that draws nothing itself."""
    outcome = in_background(work)
    while not outcome.done():
        show_loading(window, title)
        wait([outcome], _FRAME_SECONDS)
    return outcome.result()
