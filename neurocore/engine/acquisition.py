"""The engine's work, one step at a time and free of processes, so tests can step it by hand."""

import time

import numpy as np

from neurocore.arrays import Floats
from neurocore.dsp.conditioning import RATE
from neurocore.electrodes import find_channel
from neurocore.engine.messages import (
    Capture,
    Command,
    EngineConfig,
    Fit,
    Fitted,
    Hold,
    Status,
    Steer,
)
from neurocore.errors import NeurocoreError
from neurocore.reading import Cause, Reading, SignalState, lost_reading
from neurocore.recognition.calibration import Headset
from neurocore.recognition.pipeline import Levels, Pipeline
from neurocore.recognition.scoring import check_channel_choice, check_length
from neurocore.recognition.training import calibrate
from neurocore.recording import Recording
from neurocore.sources.base import Clock, Source
from neurocore.sources.replay import Replay
from neurocore.sources.simulator import Simulator, calibrate_simulator

_STALL_SECONDS = 1.5  # longer than the half-second bursts in which some boards deliver


class Acquisition:
    def __init__(
        self, source: Source, config: EngineConfig, clock: Clock = time.perf_counter
    ) -> None:
        self._source = source
        self._clock = clock
        self._headset = Headset(channels=source.channels, simulated=source.kind == "simulated")
        if config.channel is not None:
            find_channel(config.channel, source.channels)
        calibrations = dict(config.calibrations)
        for metric, calibration in config.calibrations.items():
            check_channel_choice(config.channel, calibration)
            if isinstance(source, Replay):
                check_length(source.recording, calibration)
            if isinstance(source, Simulator) and calibration is None and config.channel is None:
                calibrations[metric] = calibrate_simulator(metric)
        self._pipeline = Pipeline(source.rate, self._headset, calibrations, config.channel)
        self._uncalibrated = tuple(m for m, known in calibrations.items() if known is None)
        self._held = config.held
        self._ended = False
        self._last_sample_at = clock()
        self._reading = Reading(
            time=0.0, state=SignalState.WARMING_UP, reason=Cause.SETTLING.reason("")
        )
        self._blocks: list[tuple[str, list[Floats]]] = []
        self._capturing = False

    @property
    def status(self) -> Status:
        source = self._source
        controls = source.settings if isinstance(source, Simulator) else {}
        return Status(
            source.kind,
            source.name,
            source.rate,
            source.channels,
            {metric: scorer.calibration for metric, scorer in self._pipeline.scorers.items()},
            {control: round(value, 2) for control, value in controls.items()},
            self._ended,
        )

    def step(self) -> Reading:
        """Score whatever has arrived, and return the newest reading."""
        if self._held and isinstance(self._source, Replay):
            self._source.pacer.stop()
            self._last_sample_at = self._clock()
            return self._reading
        chunk = self._source.read()
        if chunk is None:
            self._ended = True
            self._reading = lost_reading(self._reading.time, "The recording has ended.")
        elif chunk.data.size:
            self._last_sample_at = self._clock()
            if self._capturing:
                self._blocks[-1][1].append(chunk.data)
            scored_before = self._pipeline.samples_scored
            scored = self._pipeline.push(chunk.data)
            if self._pipeline.samples_scored > scored_before:
                self._reading = self._newest(scored, chunk.arrival)
        elif self._clock() - self._last_sample_at > _STALL_SECONDS:
            self._reading = lost_reading(
                self._reading.time, "The headset has gone quiet. Check that it is on and nearby."
            )
        return self._reading

    def obey(self, command: Command) -> Fitted | None:
        match command:
            case Hold(held):
                self._held = held
            case Steer(control, value) if isinstance(self._source, Simulator):
                self._source.steer(control, value)
            case Capture(state, discard_current):
                if self._capturing and discard_current:
                    self._blocks.pop()
                self._capturing = state is not None
                if state is not None:
                    self._blocks.append((state, [np.empty((len(self._source.channels), 0))]))
            case Fit():
                return self._fit(command)
        return None

    def _newest(self, scored: dict[str, Levels], arrival: float) -> Reading:
        state, reason = SignalState.GOOD, ""
        given: dict[str, float] = {}
        for metric, levels in scored.items():
            if cause := Cause(levels.causes[-1]):
                state, reason = cause.state, cause.reason(self._pipeline.scorers[metric].channel)
            else:
                given[metric] = float(levels.levels[-1])
                given[f"{metric}_fd"] = float(levels.dimensions[-1])
        return Reading(
            time=(self._pipeline.samples_scored - 1) / RATE,
            state=state,
            reason=reason,
            uncalibrated=self._uncalibrated,
            contact=tuple(self._pipeline.contact.round(2).tolist()),
            arrival=arrival,
            **given,
        )

    def _fit(self, request: Fit) -> Fitted:
        blocks, self._blocks, self._capturing = self._blocks, [], False
        low, high = (
            [
                Recording(np.hstack(chunks), self._source.rate, self._source.channels)
                for state, chunks in blocks
                if state == wanted
            ]
            for wanted in ("low", "high")
        )
        try:
            fitted = calibrate(low, high, channel=request.channel, window=request.window)
        except NeurocoreError as error:
            return Fitted(None, str(error))
        return Fitted(fitted.model_copy(update={"headset": self._headset}))
