"""The day's baseline in a session: when it is taken, and what is recorded of it."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from neurocore.dsp.conditioning import RATE
from neurocore.engine.messages import BaselineStatus
from neurocore.models import Scoring, shift_of_zero, stand_in_note
from neurocore.reading import level_names
from neurocore.scoring.baseline import Baseline
from neurocore.scoring.fallback import Switch
from neurocore.scoring.pipeline import Pipeline
from neurocore.scoring.traces import SAMPLES_PER_LEVEL


class Baselines:
    """``log`` takes an event's time, kind and details. ``required`` is true of a live signal."""

    def __init__(
        self,
        pipeline: Pipeline,
        given: Mapping[str, Scoring | None],
        required: bool,
        log: Callable[..., None],
    ) -> None:
        self._pipeline, self._given, self._log = pipeline, given, log
        self._required = required and bool(given)
        self._settled = False  # by a rest, or by going without one
        self._resting = self._has_played = False
        self._rests = 0
        self._spoilt = ""

    @property
    def status(self) -> BaselineStatus:
        in_use = self._pipeline.calibrations
        notes = (stand_in_note(given, in_use[metric]) for metric, given in self._given.items())
        wanted = self._required and not self._settled
        return BaselineStatus(wanted, self._rests, self._spoilt, next(filter(None, notes), ""))

    def settle(self) -> None:
        """An earlier rest was given, so no rest of this session takes its place."""
        self._settled = True

    def block_began(self, kind: str) -> None:
        self._has_played |= kind in ("game", "transfer")
        self._resting = kind == "rest" and not (self._settled or self._has_played)
        if self._resting:
            self._pipeline.begin_rest()

    def block_ended(self) -> None:
        if self._resting:
            self._resting = False
            self.take()

    def take(self) -> None:
        """From the rest that has just ended, or else from the last 30 s."""
        taken = self._pipeline.end_rest()
        reasons = (scorer.why_spoilt for scorer in self._pipeline.scorers.values())
        self._spoilt = next(filter(None, reasons), "") if taken is False else ""
        self._settled |= bool(taken)
        self._rests += 1
        if not taken:
            self._log(self._now, "drift", label="not corrected, for want of clean rest", shift=0.0)

    def go_without_rest(self) -> None:
        if self._required and not self._settled:
            self._settled, self._resting = True, False
            self._pipeline.seek_baseline()

    def record_news(self) -> bool:
        """Returns whether there was any."""
        found = False
        for metric, scorer in self._pipeline.scorers.items():
            while scorer.news:
                news, found = scorer.news.pop(0), True
                if isinstance(news, Baseline):
                    self._record_baseline(metric, news)
                else:
                    self._record_switch(metric, news)
        return found

    @property
    def _now(self) -> float:
        return self._pipeline.samples_scored / RATE

    def _record_baseline(self, metric: str, baseline: Baseline) -> None:
        first, *stand_ins = (one.model_dump(mode="json") for one in baseline.choices)
        time, start = baseline.sample / RATE, baseline.start / RATE
        details = {"calibration": first, "stand_ins": stand_ins, "start": start}
        details |= {"jaw": baseline.jaw, "settles": baseline.settles}
        if baseline.rest_levels:
            details["rest_levels"] = _rest_columns(metric, baseline)
        self._log(time, "baseline", label=metric, **details)
        if note := stand_in_note(self._given[metric], baseline.choices[0]):
            self._log(time, "sensor", label=note, metric=metric, sites=baseline.choices[0].sites)
        if (shift := shift_of_zero(self._given[metric], baseline.choices[0])) is not None:
            self._log(time, "drift", label=f"corrected by {shift:+.3f}", shift=shift)

    def _record_switch(self, metric: str, switch: Switch) -> None:
        sites = switch.calibration.sites
        now_on = ", ".join(sites) if len(sites) < 4 else f"{len(sites)} channels"
        why = (
            f"{switch.channel} went bad ({switch.cause.label})"
            if switch.cause
            else "it had recovered"
        )
        label = f"changed to {now_on}, as {why}"
        self._log(switch.sample / RATE, "sensor", label=label, metric=metric, sites=sites)


def _rest_columns(metric: str, baseline: Baseline) -> dict[str, list[float | None]]:
    """The rest scored by its own baseline, in the rows and columns of the stored levels."""
    rows = slice(-baseline.start % SAMPLES_PER_LEVEL, None, SAMPLES_PER_LEVEL)
    return {
        name + suffix: [
            None if math.isnan(v) else round(v, 5) for v in np.asarray(part)[rows].tolist()
        ]
        for name, levels in zip(level_names([metric]), baseline.rest_levels, strict=True)
        for suffix, part in zip(("", "_fd", "_cause"), levels, strict=True)
    }
