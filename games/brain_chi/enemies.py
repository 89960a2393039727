"""Who attacks, what each asks of the player, and in what order they come."""

import random
from dataclasses import dataclass

WAVES_PER_CHAPTER = 4


@dataclass(frozen=True)
class Kind:
    name: str
    above_target: float  # how far beyond the target the power must reach
    hold_seconds: float  # and for how long
    recovery: float  # seconds of that hold which it shakes off for each second without it
    patience: float  # seconds before it flies away unbeaten
    points: int
    size: float  # radius, in pixels
    turn_speed: float  # radians a second


BAT = Kind("bat", 0.0, 1.6, 0.3, 9.0, 10, 24, 0.55)
MOTH = Kind("moth", 0.16, 0.25, 1.0, 11.0, 30, 22, 0.8)
BEETLE = Kind("beetle", 0.0, 4.5, 2.0, 16.0, 60, 36, 0.2)
KING = Kind("king", 0.03, 13.0, 0.1, 36.0, 400, 72, 0.0)


def is_boss_wave(number: int) -> bool:
    return number % WAVES_PER_CHAPTER == 0


def make_wave(number: int, rng: random.Random) -> list[Kind]:
    """Return the enemies of wave 1, 2, ... in order of arrival. Each new kind leads its wave."""
    chapter, place = divmod(number - 1, WAVES_PER_CHAPTER)
    extra = min(chapter, 4)
    leader, bats, moths, beetles = (
        (BAT, 15, 0, 0),
        (MOTH, 12, 3, 0),
        (BEETLE, 12, 1, 2),
        (KING, 15, 0, 0),
    )[place]
    followers = [BAT] * (bats + 2 * extra) + [MOTH] * (moths + extra) + [BEETLE] * (beetles + extra)
    rng.shuffle(followers)
    return [leader, *followers]
