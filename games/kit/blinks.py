"""Telling a blink from a signal that stays unclear."""

from games.kit.game import BLINK_SECONDS


class Gap:
    """The time for which the level has been withheld."""

    def __init__(self) -> None:
        self._seconds = 0.0

    @property
    def outlasts_a_blink(self) -> bool:
        return self._seconds > BLINK_SECONDS

    def step(self, dt: float, withheld: bool) -> None:
        self._seconds = self._seconds + dt if withheld else 0.0
