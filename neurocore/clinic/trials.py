"""The recordings that a player's calibration was made from, kept for ``neurocore evaluate``."""

import datetime
import shutil
from collections.abc import Sequence
from pathlib import Path

from neurocore.clinic.players import Player
from neurocore.clinic.storage import cannot_write, make_private_folder, replacing, write_atomically
from neurocore.errors import NeurocoreError
from neurocore.models.interface import LabelledTrial
from neurocore.recording import SIMULATED
from neurocore.text import decode, naming

_TRIALS_VERSION = 1
_TABLE_FILE, _VERSION_FILE = "trials.csv", "version.txt"
_UNDATED = datetime.datetime(1, 1, 1)  # so that the files say nothing about the person


def store_trials(player: Player, metric: str, trials: Sequence[LabelledTrial]) -> None:
    """They take the place of the metric's earlier ones, once all are written."""
    from neurocore.formats.writing import write_edf  # a game's process does without edfio

    folder = _folder(player, metric)
    fresh, rows = folder.with_name(f".{metric}"), [",".join(("file", *trials[0].labels, "end"))]
    try:
        shutil.rmtree(fresh, ignore_errors=True)
        make_private_folder(fresh)
        for number, (recording, labels) in enumerate(trials, start=1):
            origin = [(0.0, None, SIMULATED)] * recording.simulated
            with replacing(fresh / f"{number}.bdf") as file:
                write_edf(file, recording, _UNDATED, origin, wide=True)
            cells = (f"{number}.bdf", *labels.values(), f"{recording.duration:.3f}")
            rows.append(",".join(map(str, cells)))
        write_atomically(fresh / _TABLE_FILE, "\n".join(rows) + "\n")
        write_atomically(fresh / _VERSION_FILE, f"{_TRIALS_VERSION}\n")
        shutil.rmtree(folder, ignore_errors=True)
        fresh.rename(folder)
    except OSError as error:
        raise cannot_write(folder, error) from None


def trials_table(player: Player, metric: str) -> Path | None:
    folder = _folder(player, metric)
    if not (folder / _TABLE_FILE).is_file():
        return None
    with naming(file := folder / _VERSION_FILE):
        version = decode(file.read_bytes()).strip()[:9]
        if not version.isdecimal():
            raise NeurocoreError("it is damaged. Calibrate again.")
        if int(version) > _TRIALS_VERSION:
            raise NeurocoreError(f"these are version {version} trials. Update neurocore.")
    return folder / _TABLE_FILE


def _folder(player: Player, metric: str) -> Path:
    return player.folder / "calibrations" / metric
