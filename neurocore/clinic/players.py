"""Finding and adding players in the data folder."""

import difflib
import hashlib
import os
import re
import shlex
import unicodedata
import warnings
from dataclasses import dataclass
from pathlib import Path

from neurocore.clinic.profile import (
    Goal,
    Profile,
    read_profile,
    tidy_player_name,
    write_new_profile,
)
from neurocore.clinic.storage import data_home
from neurocore.errors import NeurocoreError, NeurocoreWarning

_PROFILE_FILE = "profile.yaml"


@dataclass(frozen=True)
class Player:
    profile: Profile
    path: Path  # of the profile, which need not be in the data folder

    @property
    def folder(self) -> Path:
        """Where this player's sessions are kept."""
        if self.path.parent.parent == _players_folder():
            return self.path.parent
        return _folder_for(self.profile.name)


def find_player(name_or_path: str | os.PathLike[str]) -> Player | None:
    """Return None for a name that nobody has. A path that is wrong is an error."""
    text = os.fspath(name_or_path)
    if not isinstance(name_or_path, str) or text.lower().endswith((".yaml", ".yml")):
        return _player_at(Path(text))
    if os.path.isfile(text) and Path(text).name != text:  # noqa: PTH113 - Path.is_file can raise
        return _player_at(Path(text))
    usual = _folder_for(text) / _PROFILE_FILE
    if usual.is_file():
        return _player_at(usual)
    # The name may have been edited in the file since the folder was made.
    wanted = _tidy(text).casefold()
    return next((p for p in list_players() if p.profile.name.casefold() == wanted), None)


def load_player(name_or_path: str | os.PathLike[str]) -> Player:
    if player := find_player(name_or_path):
        return player
    name = os.fspath(name_or_path)
    close = difflib.get_close_matches(name, [p.profile.name for p in list_players()], n=1)
    remedy = f"Add one with: neurocore player add {shlex.quote(name)}"
    raise NeurocoreError(
        f"There is no player {name!r}. " + (f"Did you mean {close[0]!r}?" if close else remedy)
    )


def add_player(name: str, notes: str = "", goal: Goal = "concentration") -> Player:
    if existing := find_player(name):
        raise NeurocoreError(f"There is already a player {existing.profile.name!r}.")
    player = Player(Profile(name=name, notes=notes, goal=goal), _folder_for(name) / _PROFILE_FILE)
    write_new_profile(player.path, player.profile)
    return player


def list_players() -> list[Player]:
    """A damaged profile gives a warning, and does not hide the others."""
    players = []
    for path in _players_folder().glob(f"*/{_PROFILE_FILE}"):
        try:
            players.append(_player_at(path))
        except NeurocoreError as error:
            warnings.warn(str(error), NeurocoreWarning, stacklevel=2)
    return sorted(players, key=lambda player: player.profile.name.casefold())


def _player_at(path: Path) -> Player:
    return Player(read_profile(path), path.absolute())


def _players_folder() -> Path:
    return data_home() / "players"


def _folder_for(name: str) -> Path:
    """A readable folder name that is safe on every system. The digest keeps names apart."""
    key = _tidy(name).casefold()
    letters = unicodedata.normalize("NFKD", key).encode("ascii", "ignore").decode()
    readable = "-".join(re.findall(r"[a-z0-9]+", letters))[:40] or "player"
    return _players_folder() / f"{readable}-{hashlib.sha256(key.encode()).hexdigest()[:8]}"


def _tidy(name: str) -> str:
    try:
        return tidy_player_name(name)
    except ValueError as error:
        raise NeurocoreError(f"{name[:40]!r} cannot be a player: {error}.") from None
