"""Real-time play from the command line: frame rate, latency, and real EEG from end to end."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import neurocore as nc
from benchmarks.datasets import eeg_folder, eegmat_split


def _neurocore(*arguments: object) -> dict[str, Any]:
    command = [sys.executable, "-m", "neurocore", *map(str, arguments), "--json"]
    return dict(json.loads(subprocess.check_output(command)))


def _play(label: str, game: str, *arguments: object) -> None:
    result = _neurocore("play", game, "--headless", "--seed", 1, *arguments)
    figures = ("seconds", "score", "mean_level", "withheld", "fps", "latency_ms_p95")
    print(f"{game}, {label}:", ", ".join(f"{name} {result[name]}" for name in figures), flush=True)


def _as_csv(recording: nc.Recording, path: Path) -> Path:
    times = np.arange(recording.data.shape[1]) / recording.rate
    header = ",".join(["time", *recording.channels])
    np.savetxt(path, np.vstack((times, recording.data)).T, "%.4f", ",", header=header, comments="")
    return path


def _readings_per_second() -> float:
    seen = set()
    with nc.Engine() as engine:
        end = time.perf_counter() + 5
        while time.perf_counter() < end:
            if reading := engine.latest():
                seen.add(reading.time)
            time.sleep(0.002)
    return len(seen) / 5


def main() -> None:
    print(f"engine: {_readings_per_second():.0f} new readings a second")
    with tempfile.TemporaryDirectory() as temporary:
        os.environ["NEUROCORE_HOME"] = temporary
        folder, artefacts = Path(temporary), eeg_folder() / "artefacts"
        _play("simulator", "brain-chi", "--source", "simulator:concentration=0.9", "--duration", 60)

        split = eegmat_split(eeg_folder() / "eegmat" / "Subject00_1.edf")
        low, high = _as_csv(split.low[0], folder / "low"), _as_csv(split.high[0], folder / "high")
        _neurocore("calibrate", "concentration", "--player", "S00", "--low", low, "--high", high)
        for label, unseen in (("rest", split.unseen_low), ("arithmetic", split.unseen_high)):
            file = _as_csv(unseen, folder / label)
            _play(f"unseen {label}", "brain-chi", "--player", "S00", "--source", file)

        _play("Cyton", "brain-chi", "--source", artefacts / "cyton-blinks-mains.txt")
        _play("Emotiv", "brain-chi", "--source", artefacts / "emotiv-eye-state.csv", "--rate", 128)


if __name__ == "__main__":
    main()
