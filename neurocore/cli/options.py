"""Options that several commands share."""

import json
import random
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


class Metric(StrEnum):
    concentration = "concentration"
    stress = "stress"


class Goal(StrEnum):
    concentration = "concentration"
    relaxation = "relaxation"


PLAYER_HELP = "A player's name, or a profile's path."
SOURCE_HELP = "simulator[:concentration=0.9,...], a recording's path, or a board such as muse-2."

File = Annotated[Path, Argument(help="An EDF, BDF, CSV or OpenBCI text file.")]
Rate = Annotated[float | None, Option(help="Sampling rate in Hz, for a file that gives none.")]
BaselineChannel = Annotated[
    str | None, Option("--channel", help="The channel to use when there is no calibration.")
]
Seed = Annotated[int | None, Option(min=0, help="Makes the game and the simulator repeatable.")]
Headless = Annotated[bool, Option("--headless", help="Draw off screen, and skip the menus.")]
Fullscreen = Annotated[bool, Option("--fullscreen", help="Fill the screen.")]
Mute = Annotated[bool, Option("--mute", help="Start without sound.")]
ReducedMotion = Annotated[bool, Option("--reduced-motion", help="Start with less movement.")]
Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]


def seed_or_random(seed: int | None) -> int:
    return random.randrange(2**31) if seed is None else seed


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))
