"""What a player can ask for, whichever library reads the keys."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple


class Action(Enum):
    CONFIRM = auto()
    BACK = auto()
    PAUSE = auto()
    UP = auto()
    DOWN = auto()
    LEFT = auto()
    RIGHT = auto()
    NEXT = auto()
    MUTE = auto()
    MOTION = auto()
    QUIT = auto()


class Choice(NamedTuple):
    label: str
    act: Callable[[], None]


@dataclass
class Menu:
    """Buttons, of which one is selected. Their labels may change, so they are asked for afresh."""

    choices: Callable[[], list[Choice]]
    selected: int = field(default=0, init=False)

    def handle(self, action: Action) -> str | None:
        """Return the sound to make, if the action meant anything here."""
        choices = self.choices()
        if not choices:
            return None
        if action is Action.CONFIRM:
            choices[self.selected % len(choices)].act()
            return "confirm"
        if action in (Action.UP, Action.LEFT, Action.DOWN, Action.RIGHT, Action.NEXT):
            move = -1 if action in (Action.UP, Action.LEFT) else 1
            self.selected = (self.selected + move) % len(choices)
            return "move"
        return None
