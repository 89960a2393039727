"""Remake the pictures in docs/images and assets/cards, by playing against the simulator."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from games.kit.assets import card_file

_IMAGES = Path(__file__).parents[1] / "docs" / "images"

# The picture's name: the game, the simulator's settings, the seed, and the second to show.
_SHOTS = {
    "brain-chi": ("brain-chi", "concentration=0.7", 0, 23),
    "brain-chi-boss": ("brain-chi", "concentration=0.75", 0, 58),
    "dancing-robot": ("dancing-robot", "concentration=0.9", 2, 41),
    "dancing-robot-asleep": ("dancing-robot", "concentration=0.05", 2, 9),
    "pipe": ("pipe", "stress=0.2", 2, 36),
    "pipe-stressed": ("pipe", "stress=0.85", 2, 40),
}


def _make_card(game: str) -> None:
    """The middle of the game's picture, clear of the score and the key hints."""
    with Image.open(_IMAGES / f"{game}.png") as picture:
        middle = picture.convert("RGB").crop((216, 150, 1096, 590))
        middle.resize((600, 300), Image.Resampling.LANCZOS).save(card_file(game), quality=88)


def main(*names: str) -> None:
    with tempfile.TemporaryDirectory() as home:
        for name in names or _SHOTS:
            game, settings, seed, second = _SHOTS[name]
            options = f"--headless --source simulator:{settings} --seed {seed} --duration {second}"
            picture = ["--screenshot", str(_IMAGES / f"{name}.png")]
            subprocess.run(
                [sys.executable, "-m", "neurocore", "play", game, *options.split(), *picture],
                env=os.environ | {"NEUROCORE_HOME": home},
                check=True,
            )
            if name == game:
                _make_card(game)


if __name__ == "__main__":
    main(*sys.argv[1:])
