"""``neurocore score``."""

import math
import shlex
import warnings
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from neurocore.cli import options
from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.text import naming

if TYPE_CHECKING:
    from neurocore import Calibration, Trace
    from neurocore.recognition.models import EmotionCalibration


def score(
    file: options.File,
    player: options.Player = None,
    metric: Annotated[
        options.Metric | None, Option(help="The level. [default: concentration, or a session's]")
    ] = None,
    protocol: options.Protocol = None,
    rate: options.Rate = None,
    montage: options.Montage = None,
    channel: options.BaselineChannel = None,
) -> None:
    """Print a recording's level over time as CSV. A session is scored as it was at the time."""
    import neurocore as nc
    from neurocore.clinic.players import load_player
    from neurocore.clinic.rescoring import rescore
    from neurocore.clinic.sessions import Session
    from neurocore.formats.session import session_folder
    from neurocore.recognition.calibration import Headset
    from neurocore.recognition.emotion import default_emotion
    from neurocore.recognition.models import EmotionCalibration, Scoring
    from neurocore.recognition.protocols import PROTOCOL, Protocol
    from neurocore.recognition.scoring import score_emotion
    from neurocore.recording import check_not_flat

    with naming(file):
        folder = session_folder(file)
    session = Session(folder) if folder and not (channel or montage) else None
    wanted = metric.value if metric else session.header.metric if session else "concentration"
    who = None if player is None else load_player(player)
    calibration: Scoring | None = None
    if protocol is not None:
        wanted, calibration = PROTOCOL, Protocol.named(protocol)
    elif who and who.profile.protocol and not (metric or session):
        wanted, calibration = PROTOCOL, who.profile.protocol
    elif who:
        calibration = who.profile.calibration(wanted)
    used = session.header.calibrations if session else {}
    if session and wanted in used and calibration in (None, used[wanted]):
        calibration = used[wanted]
    elif player is not None and calibration is None:
        raise NeurocoreError(
            f"{player} has no {wanted} calibration. Make one with: "
            f"neurocore calibrate {wanted} --player {shlex.quote(player)}"
        )
    else:
        session = None
    recording = options.read(file, rate, montage, None if session else who)
    check_not_flat(recording, str(file))
    if wanted == "emotion" and calibration is None:
        calibration = default_emotion(Headset.of(recording))
    if isinstance(calibration, EmotionCalibration):
        _print_emotion(score_emotion(recording, calibration), calibration, file)
    else:
        trace = (
            rescore(session, recording, wanted)
            if session
            else nc.score(recording, calibration, channel=channel)
        )
        _print_level(trace, None if isinstance(calibration, Protocol) else calibration, file)


def _check_some_given(trace: "Trace", file: Path) -> None:
    causes = Counter(trace.cause.tolist())
    if "" not in causes:
        raise NeurocoreError(
            f"{file}: no part of it gives a level (mostly: {causes.most_common(1)[0][0]}). "
            "See each channel's quality with: neurocore inspect"
        )


def _print_emotion(
    traces: dict[str, "Trace"], calibration: "EmotionCalibration", file: Path
) -> None:
    from neurocore.feelings import EMOTIONS

    emotion = traces["emotion"]
    _check_some_given(emotion, file)
    warnings.warn(". ".join(calibration.caveats()) + ".", NeurocoreWarning, stacklevel=2)
    print("time,emotion,valence,arousal,withheld")
    columns = (emotion.times, emotion.level, traces["valence"].level, traces["arousal"].level)
    for time, code, *levels, cause in zip(*columns, emotion.cause, strict=True):
        values = ",".join("" if math.isnan(level) else f"{level:.4f}" for level in levels)
        print(f"{time:.4f},{'' if math.isnan(code) else EMOTIONS[int(code)]},{values},{cause}")


def _print_level(trace: "Trace", calibration: "Calibration | None", file: Path) -> None:
    _check_some_given(trace, file)
    if calibration is None or calibration.weak:
        caveat = (
            "The calibration is near chance, so these levels may mean little."
            if calibration
            else "Uncalibrated: the level is relative to the first 10 clean seconds."
        )
        warnings.warn(caveat, NeurocoreWarning, stacklevel=2)
    print("time,level,dimension,withheld")
    columns = (trace.times, trace.level, trace.dimension, trace.cause)
    for time, level, dimension, cause in zip(*(c.tolist() for c in columns), strict=True):
        values = "," if math.isnan(level) else f"{level:.4f},{dimension:.5f}"
        print(f"{time:.4f},{values},{cause}")
