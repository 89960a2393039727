"""Cutting a training run into blocks that can test each other."""

import numpy as np

from neurocore.dsp.artefacts import SETTLE_SAMPLES
from neurocore.dsp.conditioning import RATE
from neurocore.dsp.tracking import warm_up_samples

_LAG_SECONDS = 1.8  # half the window plus the half-life
_MEMORY_SECONDS = 4  # about how long two levels take to become independent
_MOST_BLOCKS = 5


def half_life_for(window: int) -> float:
    """Average only as much as keeps the response as quick as that of the default window."""
    return round(max(_LAG_SECONDS - window / RATE / 2, 0.0), 3)


def first_level_samples(window: int) -> int:
    return SETTLE_SAMPLES + warm_up_samples(window)


def memory_samples(window: int) -> int:
    return max(window, _MEMORY_SECONDS * RATE)


def block_spans(length: int, window: int, warm_up: int) -> list[slice]:
    """Split a state's only trial into blocks whose levels lie one memory's length apart."""
    n_blocks = int(np.clip(length // (2 * memory_samples(window)), 2, _MOST_BLOCKS))
    gap = max(memory_samples(window) - warm_up, 0)
    size = (length + gap) // n_blocks
    return [slice(i * size, (i + 1) * size - gap) for i in range(n_blocks)]
