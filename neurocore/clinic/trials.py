"""The recordings that a player's calibration was made from, kept for ``neurocore evaluate``."""

import datetime
import shutil
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from neurocore.clinic.players import Player
from neurocore.clinic.storage import cannot_write, make_private_folder, replacing, write_atomically
from neurocore.recording import SIMULATED, Recording

_TRIALS_VERSION = 1
_UNDATED = datetime.datetime(1, 1, 1)  # so that the files say nothing about the person


class LabelledTrial(NamedTuple):
    recording: Recording
    labels: Mapping[str, float | str]  # label: low or high; or valence and arousal, 1 to 9


def store_trials(player: Player, metric: str, trials: Sequence[LabelledTrial]) -> None:
    """They take the place of the metric's earlier ones, once all are written."""
    from neurocore.formats.writing import write_edf  # a game's process does without edfio

    folder = player.folder / "calibrations" / metric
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
        write_atomically(fresh / "trials.csv", "\n".join(rows) + "\n")
        write_atomically(fresh / "version.txt", f"{_TRIALS_VERSION}\n")
        shutil.rmtree(folder, ignore_errors=True)
        fresh.rename(folder)
    except OSError as error:
        raise cannot_write(folder, error) from None
