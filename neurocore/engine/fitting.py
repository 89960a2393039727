"""Calibrating with every model, so that they can be compared."""

import contextlib
import warnings
from collections.abc import Sequence

from neurocore.engine.messages import Fitted
from neurocore.errors import NeurocoreError
from neurocore.models import TRAINED_MODELS, AnyCalibration
from neurocore.models.interface import Run
from neurocore.models.training import learn_from, recommend

_BEST = "best"


def needed_model(model: str) -> str:
    """The one that must succeed."""
    return TRAINED_MODELS[0] if model == _BEST else model


def fit_models(runs: Sequence[Run], model: str, channel: str | None, window: int) -> Fitted:
    """Only ``model`` must succeed. With ``best``, the recommended one is chosen."""
    default, needed = TRAINED_MODELS[0], needed_model(model)
    candidates: dict[str, AnyCalibration] = {needed: learn_from(runs, needed, channel, window)}
    for other in set(TRAINED_MODELS) - {needed}:
        with contextlib.suppress(NeurocoreError), warnings.catch_warnings(action="ignore"):
            candidates[other] = learn_from(
                runs, other, channel if other == default else None, window
            )
    candidates = {name: candidates[name] for name in TRAINED_MODELS if name in candidates}
    better = recommend(list(candidates.values()))
    recommended = next(name for name, one in candidates.items() if one is better)
    return Fitted(
        candidates, recommended, recommended if model == _BEST else model, runs[-1].trials
    )
