"""From a source's description to the source."""

from neurocore.formats import read_recording
from neurocore.recording import check_not_flat
from neurocore.sources.base import Source
from neurocore.sources.replay import Replay
from neurocore.sources.simulator import Simulator
from neurocore.sources.spec import ReplaySpec, SimulatorSpec, SourceSpec


def open_source(spec: SourceSpec) -> Source:
    if isinstance(spec, SimulatorSpec):
        return Simulator(spec)
    if isinstance(spec, ReplaySpec):
        recording = read_recording(spec.path, spec.rate)
        check_not_flat(recording, str(spec.path))
        return Replay(recording, spec.path.name)
    from neurocore.sources.board import Board  # BrainFlow is loaded only for a headset

    return Board(spec)
