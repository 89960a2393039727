"""The one pipeline: raw chunks in, a level for every sample at 128 Hz out."""

from collections.abc import Mapping

import numpy as np

from neurocore.arrays import Flags, Floats
from neurocore.dsp.conditioning import RATE
from neurocore.electrodes import find_channel
from neurocore.reading import EMOTION, Cause, level_names
from neurocore.recognition.baseline import BASELINE_SAMPLES, fit_band_baseline, fit_baseline
from neurocore.recognition.calibration import Headset
from neurocore.recognition.emotion import EmotionJudge, default_emotion
from neurocore.recognition.levels import Levels, levels_for
from neurocore.recognition.measures import measure_for
from neurocore.recognition.models import (
    AnyCalibration,
    EmotionCalibration,
    LevelCalibration,
    Scoring,
)
from neurocore.recognition.protocols import Protocol
from neurocore.recognition.screening import Screened, Screener

_BASELINE_RETRY_SAMPLES = 2 * RATE


class _CalibratedScorer:
    def __init__(self, calibration: LevelCalibration, headset: Headset) -> None:
        self.calibration = calibration
        self._measure = measure_for(calibration, headset)

    @property
    def channel(self) -> str:
        return self._measure.channel

    def push(self, screened: Screened) -> Levels:
        values, causes = self._measure.push(screened)
        return Levels(levels_for(values, self.calibration), values, causes)


class _BaselineScorer:
    """Withholds the level until it has seen enough clean rest, then scores against that."""

    def __init__(self, headset: Headset, channel: str | None, protocol: Protocol | None) -> None:
        self._headset = headset
        self._protocol = protocol
        channel = protocol.sites_on(headset.channels)[0] if protocol else channel
        self._row = None if channel is None else find_channel(channel, headset.channels)
        self._rest: Screened | None = None
        self._cause = Cause.BASELINE
        self._scorer: _CalibratedScorer | None = None

    @property
    def calibration(self) -> LevelCalibration | None:
        return self._scorer.calibration if self._scorer else None

    @property
    def channel(self) -> str:
        return self._scorer.channel if self._scorer else self._headset.channels[self._row or 0]

    def push(self, screened: Screened) -> Levels:
        parts = []
        while self._scorer is None:
            missing = BASELINE_SAMPLES - (self._rest.length if self._rest else 0)
            taken = screened.cut(samples=slice(missing))
            screened = screened.cut(samples=slice(missing, None))
            parts.append(Levels.withheld(taken.length, self._cause))
            self._rest = self._rest.followed_by(taken) if self._rest else taken
            if taken.length < missing:
                return Levels.joined(parts)
            self._try_baseline(self._rest)
        return Levels.joined([*parts, self._scorer.push(screened)])

    def _try_baseline(self, rest: Screened) -> None:
        outcome = (
            fit_band_baseline(rest, self._headset, self._protocol)
            if self._protocol
            else fit_baseline(rest, self._headset, self._row)
        )
        if isinstance(outcome, Cause):
            self._cause = outcome
            self._rest = rest.cut(samples=slice(_BASELINE_RETRY_SAMPLES, None))
        else:
            self._scorer = _CalibratedScorer(outcome, self._headset)
            self._scorer.push(rest)  # so that it needs no warm-up of its own


class Pipeline:
    """Scores each metric by its calibration or, given None, against a baseline on ``channel``.

    A ``Protocol`` takes a baseline too, at its own sites. The metric ``emotion`` also gives
    ``arousal`` and ``valence``, and with None uses the paper's thresholds. It is causal, and its
    output does not depend on how the samples are cut into chunks.
    """

    def __init__(
        self,
        rate: float,
        headset: Headset,
        calibrations: Mapping[str, Scoring | None],
        channel: str | None = None,
    ) -> None:
        self._screener = Screener(rate, len(headset.channels))
        self._metrics = list(calibrations)
        self._scorers: dict[str, _CalibratedScorer | _BaselineScorer] = {}
        self._emotion: EmotionCalibration | None = None
        for metric, given in calibrations.items():
            known = given or (default_emotion(headset) if metric == EMOTION else None)
            if isinstance(known, EmotionCalibration):
                self._emotion = known
                self._scorers |= {
                    n: _CalibratedScorer(axis, headset) for n, axis in known.axes.items()
                }
            elif isinstance(known, Protocol | None):
                self._scorers[metric] = _BaselineScorer(headset, channel, known)
            else:
                self._scorers[metric] = _CalibratedScorer(known, headset)
        self._judge = EmotionJudge(self._emotion) if self._emotion else None
        self.samples_scored = 0
        self.latest_eeg: Floats = np.empty((len(headset.channels), 0))  # 2-42 Hz, of the last push

    @property
    def calibrations(self) -> dict[str, AnyCalibration | None]:
        """Those in use, by metric; None while a baseline is being taken."""
        return {
            metric: self._scorers[metric].calibration if metric in self._scorers else self._emotion
            for metric in self._metrics
        }

    @property
    def contact(self) -> Floats:
        return self._screener.head.contact

    @property
    def latest_causes(self) -> Flags:
        return self._screener.latest_causes

    def channel_behind(self, name: str) -> str:
        return self._scorers[name if name in self._scorers else "arousal"].channel

    def push(self, raw: Floats) -> dict[str, Levels]:
        """Take microvolts of shape (n_channels, n_samples). Returns them by ``level_names``."""
        screened = self._screener.push(raw)
        self.samples_scored += screened.length
        self.latest_eeg = screened.signal.eeg
        scored = {name: scorer.push(screened) for name, scorer in self._scorers.items()}
        if self._judge:
            scored |= self._judge.push(scored.pop("arousal"), scored.pop("valence", None))
            return {name: scored[name] for name in level_names(self._metrics)}
        return scored
