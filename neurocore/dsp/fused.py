"""The stages that every sample passes through, compiled as one call.

The engine wakes with cold caches, and then six calls cost three times as much as this one.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit

from neurocore.arrays import Floats, State
from neurocore.dsp.artefacts import detect
from neurocore.dsp.conditioning import condition
from neurocore.dsp.head import vote


def _compiled(sources: int) -> Callable[[State, Floats], tuple[Any, ...]]:
    """numba's cache sees changes to this file and to a closure, but not to the stages' files."""

    @njit(cache=True)
    def screen(state: State, raw: Floats) -> tuple[Any, ...]:
        _ = sources
        conditioning, detector, head = state
        signal = condition(conditioning, raw)
        own_causes = detect(detector, signal)
        return signal, own_causes, vote(head, own_causes, signal[2])

    return screen  # type: ignore[no-any-return]


screen_chunk = _compiled(
    zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))
)
