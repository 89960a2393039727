"""Measuring the engine's waves as they come."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from games.kit.contact import GOOD_CONTACT
from games.kit.feed import Feed
from games.visbrain.measures import FRAME_RATE, HOP, MEASURES, RATE, Meter, with_blinks_spread
from games.visbrain.take import Take
from neurocore.arrays import Floats, Mask
from neurocore.reading import SignalState

_HISTORY_SECONDS = 60

# The engine sends each channel's contact but no verdict on each sample, so these follow its rules.
_BLINK_UV = 45.0
_SLOW_SAMPLES = 9  # a running mean that keeps what is under 6 Hz
_BURST_CONTACT = 0.88  # after an eighth of a second of trouble
_USUAL_SAMPLES = 20 * RATE
_RELIABLE = 0.7
_WITNESSES = 2


class _Screen:
    """Says which live samples are not brain activity."""

    def __init__(self, channels: Sequence[str]) -> None:
        self._channels = channels
        self._tail = np.zeros((len(channels), _SLOW_SAMPLES - 1))
        self._contact = np.zeros(len(channels))
        self._usual = np.zeros(len(channels))
        self._seen = 0

    def push(self, eeg: Floats, contact: Floats) -> Mask:
        joined = np.hstack((self._tail, eeg))
        self._tail = joined[:, eeg.shape[1] :]
        slow = sliding_window_view(joined, _SLOW_SAMPLES, axis=1).mean(axis=2)
        poor = (contact < self._contact) | (contact < GOOD_CONTACT)
        bursting = (contact <= self._contact) & (contact < _BURST_CONTACT)
        # A clench reaches every electrode, but one that is always bad must not blank the rest.
        poor |= np.sum(bursting & (self._usual > _RELIABLE)) >= _WITNESSES
        poor |= eeg.shape[1] > RATE  # a backlog: contact speaks only for the last second
        self._seen += eeg.shape[1]
        gain = eeg.shape[1] / min(self._seen, _USUAL_SAMPLES)
        self._usual += (~bursting - self._usual) * min(gain, 1)
        self._contact = contact
        return with_blinks_spread(np.abs(slow) > _BLINK_UV, self._channels) | poor[:, None]


class Live:
    def __init__(self, feed: Feed) -> None:
        self.feed = feed
        self.take: Take | None = None  # the last minute
        self._waves = feed.link.follow_waves()
        self._stages: tuple[_Screen, Meter] | None = None
        Meter(1).push(np.zeros((1, HOP)), np.ones((1, HOP), np.bool_))  # loads the kernels now

    def update(self, dt: float) -> bool:
        """Returns whether there is a new ``take``."""
        self.feed.update(dt)
        status, reading = self.feed.status, self.feed.reading
        if status is None:
            return False
        count = len(status.channels)
        blank = np.full((1, len(MEASURES), count), np.nan)
        if self.take is None or self._stages is None:
            self._stages = _Screen(status.channels), Meter(count)
            history = blank.repeat(_HISTORY_SECONDS * FRAME_RATE, axis=0)
            self.take = Take(status.name, status.channels, history, (), status.kind == "simulated")
            return True
        parts = list(self._waves.copy())
        if sum(part.shape[1] for part in parts) >= HOP:
            eeg = np.hstack([self._waves.popleft() for _ in parts])
            screen, meter = self._stages
            frames = meter.push(eeg, screen.push(eeg, np.array(reading.contact or [0.0] * count)))
        elif reading.state is SignalState.LOST and not np.isnan(self.take.values[-1]).all():
            frames = blank  # the last picture must not stay up as if it were the present
        else:
            return False
        values = np.concatenate((self.take.values, frames))[len(frames) :]
        self.take = Take(self.take.name, status.channels, values, (), self.take.simulated)
        return True
