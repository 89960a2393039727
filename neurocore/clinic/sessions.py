"""The record of one round of play."""

import datetime
import json
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

import neurocore
from neurocore.clinic.players import Player
from neurocore.clinic.storage import cannot_write, data_home, write_atomically

SESSION_VERSION = 1
_SUMMARY_FILE = "session.json"


def save_session(
    player: Player | None,
    started: datetime.datetime,
    summary: Mapping[str, object],
    levels: Iterable[tuple[float, float | None]],
) -> Path:
    """Store a summary and the (seconds, level) pairs of a round. Returns their folder."""
    sessions = _sessions_folder(player)
    try:
        sessions.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(dir=sessions, prefix=f"{started:%Y%m%d-%H%M%S}-"))
    except OSError as error:
        raise cannot_write(sessions, error) from None
    rows = (f"{time:.3f},{'' if level is None else f'{level:.4f}'}\n" for time, level in levels)
    write_atomically(folder / "levels.csv", "time,level\n" + "".join(rows))
    record = {
        "version": SESSION_VERSION,
        "neurocore": neurocore.__version__,
        "started": started.isoformat(timespec="seconds"),
        **summary,
    }
    write_atomically(folder / _SUMMARY_FILE, json.dumps(record, indent=2) + "\n")
    return folder


def list_sessions(player: Player) -> list[Path]:
    """Oldest first."""
    return sorted(file.parent for file in _sessions_folder(player).glob(f"*/{_SUMMARY_FILE}"))


def _sessions_folder(player: Player | None) -> Path:
    return (player.folder if player else data_home() / "guest") / "sessions"
