"""What a game must give the kit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from games.kit.controls import Input

# A game may move on for this long without a level, though never score: a blink should not jolt it.
BLINK_SECONDS = 0.9


class Rules(Protocol):
    """Plain, seeded state, with no window and no engine."""

    @property
    def score(self) -> int: ...

    def step(self, dt: float, power: float | None) -> None:
        """``power`` is 0 to 1, more being better. While it is None, no points may be won."""

    def highlights(self) -> list[tuple[str, str]]:
        """Return two labelled figures for the results screen."""


RulesT = TypeVar("RulesT", bound=Rules)


class Span(NamedTuple):
    """A stretch of a round to mark on its curve, in seconds."""

    start: float
    end: float
    label: str


@dataclass(frozen=True)
class Hands(Generic[RulesT]):
    """For a game that is played with keys or the mouse as well."""

    hints: Sequence[tuple[str, str]]
    handle: Callable[[RulesT, Input], None]
    play_by_itself: Callable[[RulesT, float], None]  # for dt seconds, when headless


@dataclass(frozen=True, kw_only=True)
class Game(Generic[RulesT]):
    name: str  # on the command line
    title: str
    metric: str
    how_to_play: str  # {verb} becomes "focus" or "relax"
    round_seconds: float
    new_rules: Callable[[int], RulesT]  # from a seed
    hands: Hands[RulesT] | None = None
    spans: Callable[[RulesT], Sequence[Span]] = lambda _: ()
