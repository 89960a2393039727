import contextlib

import numpy as np
import pytest
from brainflow.board_shim import BoardIds
from numpy.testing import assert_array_equal
from scipy import signal

import neurocore as nc
from neurocore.scoring.pipeline import Pipeline
from neurocore.sources.catalogue import find_model, list_models
from neurocore.sources.opening import open_source
from neurocore.sources.replay import Replay
from neurocore.sources.simulator import calibrate_simulator
from neurocore.sources.spec import BoardSpec, LslSpec, SimulatorSpec, parse_source
from neurocore.sources.synthetic_eeg import SyntheticEEG
from tests.support import Clock, eventually, simulated, write_edf


@pytest.mark.parametrize("name", ["simulator", "synthetic", "rest.edf"])
def test_every_source_gives_its_channels_and_says_that_it_is_not_live(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_edf(tmp_path / "rest.edf", simulated(60))
    with contextlib.closing(open_source(parse_source(name))) as source:
        [chunk] = eventually(lambda: [chunk for chunk in [source.read()] if chunk.data.size])
        assert chunk.data.shape[0] == len(set(source.channels))
        assert np.isfinite(chunk.data).all()
        assert source.kind == ("replayed" if name == "rest.edf" else "simulated")


def test_replay_keeps_time_pauses_and_ends():
    clock, recording = Clock(), simulated(3)
    replay = Replay(recording, "rest", clock)
    chunks = [replay.read().data]
    clock.now += 1
    chunks.append(replay.read().data)
    replay.pacer.stop()
    clock.now += 60
    chunks.append(replay.read().data)
    clock.now += 5
    chunks.append(replay.read().data)
    assert [chunk.shape[1] for chunk in chunks] == [0, 128, 0, 256]
    assert_array_equal(np.hstack(chunks), recording.data)
    assert replay.read() is None


def test_the_simulator_is_seeded_and_independent_of_chunks():
    eeg = SyntheticEEG(3)
    chunked = np.hstack([eeg.generate(n, {}) for n in (1, 0, 700, 3, 1856)])
    assert_array_equal(chunked, simulated(20, 3).data)
    assert not np.allclose(chunked, simulated(20, 4).data)


def test_simulated_eeg_has_a_falling_spectrum_alpha_and_blinks():
    recording = simulated(120, concentration=0.1)
    _, power = signal.welch(recording.data[recording.channels.index("O1")], 128, nperseg=128)
    assert power[2] > 5 * power[40]
    assert power[10] > 5 * max(power[7], power[14])
    assert 10 <= len(signal.find_peaks(recording.data[0], 100, distance=128)[0]) <= 40


@pytest.mark.parametrize(("concentration", "stress"), [(0.1, 0.9), (0.5, 0.5), (0.9, 0.1)])
def test_levels_follow_the_simulators_settings_through_the_pipeline(concentration, stress):
    settings = {"concentration": concentration, "stress": stress}
    calibrations = {metric: calibrate_simulator(metric) for metric in settings}
    pipeline = Pipeline(128, calibrations["stress"].headset, calibrations)
    scored = pipeline.push(simulated(60, 9, **settings).data)
    assert {m: np.nanmean(scored[m].levels) for m in settings} == pytest.approx(settings, abs=0.1)


def test_arousal_and_valence_move_the_dimension_where_the_papers_look():
    def dimension(channel, **settings):
        recording = simulated(60, **settings)
        return np.median(nc.sliding_higuchi(recording.data[recording.channels.index(channel)], 128))

    assert dimension("FC6", arousal=1) > dimension("FC6", arousal=0) + 0.2
    assert dimension("AF3", valence=1) > dimension("F4", valence=1) + 0.2
    assert dimension("AF3", valence=0) < dimension("F4", valence=0) - 0.2


def test_sources_are_parsed():
    assert parse_source("simulator:Stress = 0.1, seed=3", seed=8) == SimulatorSpec(
        {"stress": 0.1}, 3
    )
    assert parse_source("simulator", seed=8) == SimulatorSpec({}, 8)
    assert parse_source("cyton:port=/dev/ttyUSB0") == BoardSpec("cyton", {"port": "/dev/ttyUSB0"})
    assert parse_source("lsl:Muse, left: 2,unit=mV") == LslSpec("Muse, left: 2", "mV")
    assert all(find_model(model.name) == model for model in list_models())
    assert {find_model(n).number for n in ("muse-2", "Muse2", "MUSE_2_BOARD")} == {
        BoardIds.MUSE_2_BOARD
    }


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("missing.edf", "no such file"),
        (r"C:\missing\rest", "no such file"),
        ("simulator:focus=1", "no option 'focus=1'"),
        ("simulator:stress=2", "0 to 1"),
        ("simulator:stress=nan", "0 to 1"),
        ("simulator:seed=-1", "whole number"),
        ("cytno", "Did you mean cyton"),
        ("cyton", "needs its dongle's port"),
        ("cyton:port=/no/such/port", "dongle is plugged in"),
        ("synthetic:timeout=soon", "whole number"),
        ("emotibit", "no EEG"),
        ("emotiv-epoc", "through LSL"),
        ("lsl:EEG,unit=amps", "V, mV"),
    ],
)
def test_a_bad_source_is_named(text, named):
    with pytest.raises(nc.NeurocoreError, match=named):
        open_source(parse_source(text))
