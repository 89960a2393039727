"""Run every game and command of the neurocore that is installed beside this Python.

``.ci/install`` runs this in a new environment. Of the checkout, it uses only the example game.
"""

import json
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import entry_points
from pathlib import Path

_CHECKOUT = Path(__file__).resolve().parents[1]
_COMMAND = str(Path(sys.executable).with_name("neurocore"))
_PROGRAM = "name: Short\nblocks:\n  - rest: 1 s\n  - game: pipe\n    duration: 1 s\n"
_RECORDINGS = """
import numpy as np
from neurocore.sources.synthetic_eeg import CHANNELS, SyntheticEEG
for seed, name in enumerate(("low0", "high0", "low1", "high1")):
    eeg = SyntheticEEG(seed).generate(30 * 128, {"concentration": 0.8 if seed % 2 else 0.2})
    table = np.vstack((np.arange(eeg.shape[1]) / 128, eeg)).T
    np.savetxt(f"{name}.csv", table, "%.7f", ",", header=",".join(("time", *CHANNELS)), comments="")
"""
_LAUNCHER_SECONDS = 4


def _run(line: str, expected: str = "") -> str:
    """``expected`` is text that it must print, or a file that it must write."""
    done = subprocess.run([_COMMAND, *shlex.split(line)], capture_output=True, text=True)
    found = expected in done.stdout or Path(expected).is_file()
    if done.returncode or "Traceback" in done.stderr or not found:
        sys.exit(f"FAILED neurocore {line}\n{done.stdout[-2000:]}{done.stderr}")
    print(f"ok  neurocore {line}", flush=True)
    return done.stdout


def _play(game: str) -> None:
    result = json.loads(_run(f"play {game} --headless --duration 1 --seed 1 --json"))
    if result["seconds"] < 1 or not Path(result["session"]).is_dir():
        sys.exit(f"FAILED {game} did not play for a second and keep its session: {result}")


def _open_launcher() -> None:
    with subprocess.Popen([_COMMAND], stderr=subprocess.PIPE, text=True) as launcher:
        time.sleep(_LAUNCHER_SECONDS)
        was_open = launcher.poll() is None
        launcher.terminate()
        complaints = launcher.communicate()[1]
    if not was_open or complaints.strip():
        sys.exit(f"FAILED the launcher\n{complaints}")
    print("ok  neurocore", flush=True)


def _stream() -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        _run(f"stream --osc 127.0.0.1:{listener.getsockname()[1]} --duration 1")
        listener.settimeout(1)
        listener.recv(1024)  # raises if nothing came


def _follow_a_player() -> None:
    _run("player add Example")
    files = "--low low0.csv --high high0.csv"
    _run(f"calibrate stress --player Example {files} --model combined")
    _run(f"calibrate concentration --player Example {files}")
    _run("score high1.csv --player Example", "time,level")
    program = "run short.yaml --player Example --source high1.csv --headless --json"
    session = json.loads(_run(program))["session"]
    _run(f"export {shlex.quote(session)} --out session.edf", "session.edf")
    _run("inspect session.edf", "128 Hz")
    _run("report Example --out report.html", "report.html")
    _run(f"player note {shlex.quote(session)} Fine")
    _run("player edit Example --program concentration")
    _run("player export Example --out example.zip", "example.zip")
    _run("player import example.zip --name Copy")
    _run("player remove Example --yes")
    _run("player list", "Copy")
    _run("player show Copy --json", "Fine")


def _the_rest() -> None:
    for game in (*sorted(entry_points(group="neurocore.games").names), "balloon.py"):
        _play(game)
    _run("play brain-chi --source synthetic --headless --duration 0.1")  # BrainFlow's own library
    _run("startle low0.csv --figure startle.png", "startle.png")
    _run("evaluate trials.csv --method higuchi --jobs 1", "evaluation.html")
    _run("devices", "muse-2")
    _stream()
    _open_launcher()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ.update(NEUROCORE_HOME=f"{folder}/home")
        os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
        shutil.copy(_CHECKOUT / "examples" / "balloon.py", folder)
        Path("short.yaml").write_text(_PROGRAM)
        rows = (f"{label}{n}.csv,{label}\n" for n in range(2) for label in ("low", "high"))
        Path("trials.csv").write_text("file,label\n" + "".join(rows))
        subprocess.run([sys.executable, "-Ic", _RECORDINGS], check=True)
        _run("doctor", "Numerics")
        with ThreadPoolExecutor() as pool:
            for part in [pool.submit(_follow_a_player), pool.submit(_the_rest)]:
                part.result()
        os.chdir(_CHECKOUT)


if __name__ == "__main__":
    main()
