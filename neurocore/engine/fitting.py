"""Calibrating with every model, so that they can be compared."""

import contextlib
import warnings
from collections.abc import Sequence

from neurocore.clinic.trials import LabelledTrial
from neurocore.engine.messages import Fitted
from neurocore.errors import NeurocoreError
from neurocore.recognition.combined import recommend
from neurocore.recognition.emotion_training import calibrate_emotion
from neurocore.recognition.models import AnyCalibration
from neurocore.recognition.ratings import RatedTrial
from neurocore.recognition.training import calibrate

_BEST = "best"


def fit_models(
    trials: Sequence[LabelledTrial], model: str, channel: str | None, window: int
) -> Fitted:
    """Only ``model`` must succeed. With ``best``, the recommended one is chosen."""
    needed = "higuchi" if model == _BEST else model
    candidates = {needed: _fit(trials, needed, channel, window)}
    for other in {"higuchi", "combined"} - {needed}:
        with contextlib.suppress(NeurocoreError), warnings.catch_warnings(action="ignore"):
            candidates[other] = _fit(trials, other, channel if other == "higuchi" else None, window)
    candidates = dict(sorted(candidates.items(), reverse=True))  # the default first
    better = recommend(*candidates.values()) if len(candidates) > 1 else candidates[needed]
    recommended = next(name for name, one in candidates.items() if one is better)
    return Fitted(candidates, recommended, recommended if model == _BEST else model, trials)


def _fit(
    trials: Sequence[LabelledTrial], model: str, channel: str | None, window: int
) -> AnyCalibration:
    if "valence" in trials[0].labels:
        rated = [
            RatedTrial(recording, *((float(given[s]) - 1) / 8 for s in ("valence", "arousal")))
            for recording, given in trials
        ]
        return calibrate_emotion(rated, model, window)
    low, high = ([r for r, given in trials if given["label"] == state] for state in ("low", "high"))
    return calibrate(low, high, model, channel=channel, window=window)
