"""Keeping the frame rate."""

import time

_FRAME_SECONDS = 0.016  # a little over 60 a second, so that a late frame leaves it at 60
_SLACK_SECONDS = 0.03  # how much of a late wake-up the following frames make good


class FrameClock:
    def __init__(self) -> None:
        self._last = self._due = time.perf_counter()

    def next_frame(self) -> float:
        """Wait until a frame is due. Returns the seconds since the last."""
        now = time.perf_counter()
        self._due = max(self._due + _FRAME_SECONDS, now - _SLACK_SECONDS)
        time.sleep(max(self._due - now, 0))
        previous, self._last = self._last, time.perf_counter()
        return self._last - previous
