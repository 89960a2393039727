"""Finding the files in assets/."""

from pathlib import Path

_GAMES = Path(__file__).parents[1]


def read_asset(name: str) -> str:
    """A wheel carries them inside the package; a checkout, beside it."""
    folder = _GAMES / "_assets" if (_GAMES / "_assets").is_dir() else _GAMES.parent / "assets"
    return (folder / name).read_text(encoding="utf-8")
