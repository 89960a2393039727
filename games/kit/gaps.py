"""Time without a level: a blink, a passing artefact, or trouble that the player must be told of."""

from collections import defaultdict, deque

from neurocore.reading import Reading, SignalState

BLINK_SECONDS = 0.9  # nothing on screen changes
# Until then a game runs on with a quiet sign. A 3 s clench withholds the level for about 5 s.
ARTEFACT_SECONDS = 6.0

_RECENT_SECONDS, _RECURRING_SECONDS = 20.0, 13.0  # so much of it withheld is trouble too
_READING_SECONDS = 4.0  # the least that a message stays
_LINGERING_SECONDS = 0.5  # so that a stuttering signal cannot make it flash


def is_cut_off(reading: Reading) -> bool:
    """Whether there is no signal to judge at all, so that clocks should stop."""
    return reading.state in (SignalState.LOST, SignalState.WARMING_UP)


class Gap:
    """The time for which the level has been withheld. No points may be won in any of it."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._cut_off = False

    @property
    def outlasts_a_blink(self) -> bool:
        return self._seconds > BLINK_SECONDS

    @property
    def lasting(self) -> bool:
        """Whether a game should stop and wait."""
        return self._seconds > (BLINK_SECONDS if self._cut_off else ARTEFACT_SECONDS)

    def observe(self, reading: Reading) -> None:
        self._cut_off = is_cut_off(reading)

    def step(self, dt: float, withheld: bool) -> None:
        self._seconds = self._seconds + dt if withheld else 0.0


class TroubleWatch:
    """Decides when trouble has lasted, or come back, enough to be worth a message."""

    def __init__(self) -> None:
        self.gap = Gap()
        self.notice: Reading | None = None  # the one whose reason the player should be told
        self._recent: deque[tuple[float, float, Reading]] = deque()  # when, how long and what
        self._now = self._good_for = self._shown_for = 0.0

    def update(self, reading: Reading, dt: float) -> None:
        good = reading.state is SignalState.GOOD
        self._now += dt
        self._shown_for += dt
        self._good_for = self._good_for + dt if good else 0.0
        self.gap.step(dt, not good and reading.state is not SignalState.WARMING_UP)
        if not (good or is_cut_off(reading)):
            self._recent.append((self._now, dt, reading))
        while self._recent and self._recent[0][0] < self._now - _RECENT_SECONDS:
            self._recent.popleft()

        if reading.state is SignalState.LOST or (self.notice and is_cut_off(reading)):
            self.notice = reading
        elif self.notice and not is_cut_off(self.notice) and self._shown_for < _READING_SECONDS:
            return
        elif good:
            if self.notice and self._good_for > _LINGERING_SECONDS:
                self.forget()
        elif self._recent and (self.notice or self.gap.lasting or self._keeps_returning):
            self.notice, self._shown_for = self._main_trouble(), 0.0

    def forget(self) -> None:
        """The next message needs trouble of its own."""
        self.gap, self.notice = Gap(), None
        self._recent.clear()

    @property
    def _keeps_returning(self) -> bool:
        return sum(seconds for _, seconds, _ in self._recent) > _RECURRING_SECONDS

    def _main_trouble(self) -> Reading:
        """The newest cause may be a blink in the middle of a long clench."""
        seconds: defaultdict[str, float] = defaultdict(float)
        for when, length, reading in self._recent:
            seconds[reading.reason] += length * (when - self._now + _RECENT_SECONDS)  # newer, more
        reason = max(seconds, key=seconds.__getitem__)
        return next(reading for _, _, reading in self._recent if reading.reason == reason)
