"""``neurocore score``."""

import math
import shlex
import warnings
from collections import Counter
from typing import Annotated

from typer import Option

from neurocore.cli import options
from neurocore.errors import NeurocoreError, NeurocoreWarning


def score(
    file: options.File,
    player: Annotated[str | None, Option(help=options.PLAYER_HELP)] = None,
    metric: Annotated[options.Metric, Option(help="The level.")] = options.Metric.concentration,
    rate: options.Rate = None,
    channel: options.BaselineChannel = None,
) -> None:
    """Print a recording's level over time as CSV."""
    import neurocore as nc
    from neurocore.clinic.players import load_player
    from neurocore.recording import check_not_flat

    recording = nc.read_recording(file, rate)
    check_not_flat(recording, str(file))
    calibration = None
    if player is not None:
        calibration = load_player(player).profile.calibrations.get(metric.value)
        if calibration is None:
            raise NeurocoreError(
                f"{player} has no {metric} calibration. Make one with: "
                f"neurocore calibrate {metric} --player {shlex.quote(player)}"
            )
    trace = nc.score(recording, calibration, channel=channel)
    causes = Counter(trace.cause.tolist())
    if "" not in causes:
        raise NeurocoreError(
            f"{file}: no part of it gives a level (mostly: {causes.most_common(1)[0][0]}). "
            "See each channel's quality with: neurocore inspect"
        )
    if calibration is None or calibration.weak:
        caveat = (
            "The calibration is near chance, so these levels may mean little."
            if calibration
            else "Uncalibrated: the level is relative to the first 10 clean seconds. Give --player."
        )
        warnings.warn(caveat, NeurocoreWarning, stacklevel=2)
    print("time,level,dimension,withheld")
    columns = (trace.times, trace.level, trace.dimension, trace.cause)
    for time, level, dimension, cause in zip(*(c.tolist() for c in columns), strict=True):
        values = "," if math.isnan(level) else f"{level:.4f},{dimension:.5f}"
        print(f"{time:.4f},{values},{cause}")
