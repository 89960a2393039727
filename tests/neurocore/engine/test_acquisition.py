import numpy as np
from numpy.testing import assert_array_equal

import neurocore as nc
from neurocore.engine.acquisition import Acquisition
from neurocore.engine.messages import EngineConfig
from neurocore.sources.base import Chunk
from neurocore.sources.replay import Replay
from neurocore.sources.spec import SimulatorSpec
from tests.support import Clock, simulated


def start(recording, calibration):
    clock = Clock()
    source = Replay(recording, "test", clock)
    config = EngineConfig(SimulatorSpec(), {"concentration": calibration})
    return source, Acquisition(source, config, clock), clock


def readings(acquisition, clock, seconds):
    for _ in range(seconds * 128):
        yield acquisition.step()
        clock.now += 1 / 128


def test_live_levels_are_the_offline_levels(calibration):
    recording = simulated(8)
    _, acquisition, clock = start(recording, calibration)
    live = {reading.time: reading.concentration for reading in readings(acquisition, clock, 8)}
    trace = nc.score(recording, calibration)
    assert_array_equal(np.array([live[time] for time in trace.times], float), trace.level)


def test_a_reading_has_either_a_level_or_a_reason():
    recording = simulated(16)
    recording.data[:, 13 * 128 :] = 0
    _, acquisition, clock = start(recording, None)
    seen = list(readings(acquisition, clock, 17))
    states = list(dict.fromkeys(reading.state for reading in seen))
    assert states[:2] == ["warming up", "good"]
    assert states[-2:] == ["poor contact", "lost"]
    for reading in seen:
        assert (reading.concentration is None) == bool(reading.reason) == (reading.state != "good")
        assert reading.concentration is None or reading.uncalibrated == ("concentration",)
    assert acquisition.status.ended


def test_a_silent_source_is_lost_and_then_found(calibration):
    source, acquisition, clock = start(simulated(20), calibration)
    assert list(readings(acquisition, clock, 5))[-1].state == "good"
    source.read = lambda: Chunk(np.empty((14, 0)), 0.0)
    last = list(readings(acquisition, clock, 2))[-1]
    assert (last.state, last.concentration) == ("lost", None)
    del source.read
    assert acquisition.step().state == "good"
