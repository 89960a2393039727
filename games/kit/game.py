"""What a game must give the kit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from neurocore.clinic.profile import Goal


class Rules(Protocol):
    """Plain, seeded state, with no window and no engine."""

    @property
    def score(self) -> int: ...

    def step(self, dt: float, power: float | None) -> None:
        """``power`` is 0 to 1, more being better. While it is None, nothing may be won or lost."""

    def highlights(self) -> list[tuple[str, str]]:
        """Return two labelled figures for the results screen."""


RulesT = TypeVar("RulesT", bound=Rules)


@dataclass(frozen=True, kw_only=True)
class Game(Generic[RulesT]):
    name: str  # on the command line
    title: str
    metric: str
    how_to_play: Mapping[Goal, str]
    round_seconds: float
    new_rules: Callable[[int], RulesT]  # from a seed
