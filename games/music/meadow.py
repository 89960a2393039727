"""What grows while someone listens. Nothing here draws, and nothing is ever lost."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate

FLOWER_SECONDS = 5
# Seconds of listening, over all visits, after which each joins. Any feeling counts.
BAND = {"fox": 0, "bear": 20, "rabbit": 60, "frog": 180, "owl": 600, "cat": 1800}
# Flowers, over all visits, that light each: the first comes soon, and the last takes weeks.
LANTERNS = tuple(accumulate(range(5, 125, 5)))


class Meadow:
    """``before`` is what ``reached`` was at the end of the last visit."""

    def __init__(self, before: Mapping[str, int]) -> None:
        self._listened_before = before.get("listened", 0)
        self._flowers_before = before.get("flowers", 0)
        self._listened = self._at_goal = 0.0

    def step(self, dt: float, feeling: str | None, arrived: bool) -> None:
        if feeling:
            self._listened += dt
            self._at_goal += dt * arrived

    @property
    def score(self) -> int:
        return int(self._at_goal)

    @property
    def flowers(self) -> int:
        return self.score // FLOWER_SECONDS

    @property
    def reached(self) -> dict[str, int]:
        return {
            "listened": self._listened_before + int(self._listened),
            "flowers": self._flowers_before + self.flowers,
        }

    def describe(self) -> dict[str, object]:
        listened, flowers = self.reached["listened"], self.reached["flowers"]
        lit = bisect_right(LANTERNS, flowers)
        coming = [(name, due - listened) for name, due in BAND.items() if due > listened]
        return {
            "flowers": self.flowers,
            "bud": round(self._at_goal / FLOWER_SECONDS - self.flowers, 3),
            "lanterns": lit,
            "mostLanterns": len(LANTERNS),
            "nextLantern": LANTERNS[lit] - flowers if lit < len(LANTERNS) else None,
            "band": [name for name, due in BAND.items() if due <= listened],
            "mostPlayers": len(BAND),
            "nextPlayer": coming[0] if coming else None,
        }
