"""The beat that the engine and the games share.

Every process reads the same clock. So a game can start each frame just after the engine's step,
and get a fresh reading without ever waiting for one.
"""

BEAT_SECONDS = 1 / 64


def next_beat(now: float, offset: float = 0.0) -> float:
    """The first ``perf_counter`` time after ``now`` that is ``offset`` past a beat."""
    return now + BEAT_SECONDS - (now - offset) % BEAT_SECONDS
