"""Rises of stress, recoveries from them, and the breathing guide that helps."""

import statistics
from dataclasses import dataclass

_HIGH, CALM = 0.6, 0.5  # apart, so that hovering near one line is not a string of rises
BREATH_SECONDS, INHALE_SECONDS = 10.0, 4.0  # six a minute, breathing out for longer

_SHORTEST_RISE_SECONDS = 1.0
_GUIDE_AFTER_SECONDS = 5.0


@dataclass
class Rise:
    start: float
    end: float | None = None  # when calm returned


class StressWatch:
    def __init__(self) -> None:
        self.seconds = 0.0
        self.rises: list[Rise] = []
        self.breath: float | None = None  # seconds into the guided breath, while it is shown
        self._high_for = 0.0

    @property
    def risen(self) -> bool:
        return bool(self.rises) and self.rises[-1].end is None

    @property
    def typical_recovery(self) -> float | None:
        times = [rise.end - rise.start for rise in self.rises if rise.end is not None]
        return statistics.median(times) if times else None

    def step(self, dt: float, stress: float | None) -> None:
        self.seconds += dt
        if stress is not None:
            self._high_for = self._high_for + dt if stress >= _HIGH else 0.0
            if self.risen and stress < CALM:
                self.rises[-1].end = self.seconds
            elif not self.risen and self._high_for >= _SHORTEST_RISE_SECONDS:
                self.rises.append(Rise(self.seconds - self._high_for))
        if self.breath is not None:
            self.breath += dt
            if self.breath >= BREATH_SECONDS:  # a breath that has begun is finished
                self.breath = 0.0 if self.risen else None
        elif self.risen and self.seconds - self.rises[-1].start >= _GUIDE_AFTER_SECONDS:
            self.breath = 0.0
