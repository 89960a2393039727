"""Progress across sessions, with every session held to one yardstick."""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import median

import numpy as np

from neurocore.arrays import Floats
from neurocore.electrodes import site
from neurocore.models import LevelCalibration
from neurocore.models.bands.calibration import BandCalibration
from neurocore.models.calibration import ArtefactLimits, Headset
from neurocore.models.combined.calibration import CombinedCalibration
from neurocore.models.emotion.calibration import EmotionCalibration
from neurocore.models.higuchi.calibration import HiguchiCalibration
from neurocore.reports.figures import LEAST_CLEAN_SECONDS, Parts, Summary
from neurocore.reports.remeasuring import THREADS, remeasure
from neurocore.reports.slope import LEAST_SESSIONS, Line, fit_line

SERIES = ("training", "training_minus_rest", "transfer")

_TOO_LITTLE = f"under {LEAST_CLEAN_SECONDS} s of clean play"
_OTHER_HEADSET = "recorded with another headset"


@dataclass(frozen=True, eq=False)
class Trend:
    """Of one metric, goal and kind of measure."""

    yardstick: LevelCalibration
    remeasured: bool  # from raw EEG, since the sessions' calibrations differ
    points: Mapping[Summary, Parts]

    @property
    def first(self) -> Summary:
        return next(iter(self.points))

    @property
    def numbers(self) -> Floats:
        return np.array([summary.number for summary in self.points], dtype=np.float64)

    @property
    def better(self) -> int:
        return better_direction(self.first, self.yardstick)

    @property
    def opposed(self) -> list[int]:
        """The sessions that rewarded the opposite change on the yardstick's own channel."""
        return [
            summary.number
            for summary in self.points
            if isinstance(own := summary.calibration, HiguchiCalibration)
            and _sites(own) == _sites(self.yardstick)
            and own.direction != self.yardstick.direction
        ]

    def values(self, series: str) -> Floats:
        return np.array([getattr(parts, series) for parts in self.points.values()])

    def count(self, series: str) -> int:
        return int(np.isfinite(self.values(series)).sum())

    def line(self, series: str) -> Line | None:
        return fit_line(self.numbers, self.values(series))

    def verdict(self, series: str) -> str:
        if (line := self.line(series)) is None:
            return "too few"
        if abs(line.slope) <= line.slope_margin:
            return "unclear"
        return "towards" if line.slope * self.better > 0 else "away"


def better_direction(summary: Summary, calibration: LevelCalibration) -> int:
    """1 if a higher measure is nearer the goal, and -1 if a lower one is."""
    return -1 if (calibration.direction == "falls") != summary.lower_is_better else 1


def find_trends(summaries: Sequence[Summary]) -> tuple[list[Trend], dict[Summary, str]]:
    """Return a trend for each set of sessions that compare, and why each other is in none."""
    left_out: dict[Summary, str] = {}
    groups: dict[Hashable, dict[Summary, LevelCalibration]] = {}
    latest: dict[Hashable, Summary] = {}
    for summary in summaries:
        own = summary.calibration
        if reason := _unfit(summary):
            left_out[summary] = reason
        elif own is None or isinstance(own, EmotionCalibration):
            left_out[summary] = "no record of what was measured"
        else:
            aim = (summary.header.metric, summary.lower_is_better)
            groups.setdefault((aim, _comparable_by(own)), {})[summary] = own
            latest[aim] = summary
    trends = []
    for group in groups.values():
        last, own = list(group.items())[-1]
        outdated = isinstance(own, CombinedCalibration) and last not in latest.values()
        if outdated and len(group) < LEAST_SESSIONS:  # it can never become a trend
            reason = f"its combined calibration was replaced before {LEAST_SESSIONS} sessions"
            left_out |= dict.fromkeys(group, reason)
        elif dimensions := {s: c for s, c in group.items() if isinstance(c, HiguchiCalibration)}:
            trends.append(_dimension_trend(dimensions, left_out))
        else:
            trends.append(_stored_trend(group, left_out))
    return [trend for trend in trends if trend.points], left_out


def _comparable_by(calibration: LevelCalibration) -> Hashable:
    if isinstance(calibration, BandCalibration):  # each day's baseline moves only the level
        bands = frozenset(calibration.protocol.reward), frozenset(calibration.protocol.inhibit)
        return bands, frozenset(_sites(calibration)), calibration.window
    # Any two dimensions can be measured again in one way, but each model has a scale of its own.
    return calibration if isinstance(calibration, CombinedCalibration) else None


def _unfit(summary: Summary) -> str:
    if not summary.trained:
        return "only watched, with no training" if summary.watched else "emotion has no trend"
    if summary.origin:
        return summary.origin
    if f"{summary.header.metric}_fd" not in summary.header.level_columns:
        return "no raw measure was stored"
    if not summary.training.seconds:
        return "no game was played"
    return _TOO_LITTLE if math.isnan(summary.parts.training) else ""


def _stored_trend(group: Mapping[Summary, LevelCalibration], left_out: dict[Summary, str]) -> Trend:
    """Of the stored measure, on the headset of most sessions and of equals the latest."""
    headsets = Counter(own.headset for own in group.values())
    yardstick = max(reversed(list(group.values())), key=lambda own: headsets[own.headset])
    for summary, own in group.items():
        if not yardstick.headset.matches(own.headset):
            left_out[summary] = _OTHER_HEADSET
    return Trend(yardstick, False, {one: one.parts for one in group if one not in left_out})


def _dimension_trend(
    group: Mapping[Summary, HiguchiCalibration], left_out: dict[Summary, str]
) -> Trend:
    """Adds to ``left_out`` the sessions that the yardstick cannot be held to."""
    yardstick = _choose_yardstick(list(group.values()))
    for summary in group:
        channels = summary.header.channels
        if lacking := [name for name in yardstick.sites if site(name) not in map(site, channels)]:
            left_out[summary] = f"its headset has no channel {lacking[0]}"
        elif not yardstick.headset.matches(Headset(channels=channels)):
            # Another amplifier and reference give another dimension at the same place.
            left_out[summary] = _OTHER_HEADSET
    kept = [summary for summary in group if summary not in left_out]
    differ = len({(_measure(group[summary]), group[summary].limits) for summary in kept}) > 1
    parts = [summary.parts for summary in kept]
    if differ:
        with ThreadPoolExecutor(THREADS) as pool:
            parts = list(pool.map(lambda summary: _remeasured(summary, yardstick), kept))
    points = dict(zip(kept, parts, strict=True))
    for summary in kept:
        if math.isnan(points[summary].training):
            del points[summary]
            left_out[summary] = f"{_TOO_LITTLE} stored for channel {yardstick.channel}"
    return Trend(yardstick, differ, points)


def _remeasured(summary: Summary, yardstick: HiguchiCalibration) -> Parts:
    try:
        return remeasure(summary.session, yardstick)
    except OSError:
        return Parts()


def _sites(calibration: LevelCalibration) -> tuple[str, ...]:
    return tuple(map(site, calibration.sites))


def _measure(calibration: HiguchiCalibration) -> Hashable:
    return _sites(calibration), calibration.kmax, calibration.window


def _choose_yardstick(used: Sequence[HiguchiCalibration]) -> HiguchiCalibration:
    """The measure that most sessions used, and of equals the latest. No result has a say."""
    measures = Counter(map(_measure, used))
    directions = Counter((_measure(one), one.direction) for one in used)
    chosen = max(
        reversed(used),
        key=lambda one: (
            measures[_measure(one)],
            one.reliability is not None,  # a baseline only assumes its direction
            directions[_measure(one), one.direction],
        ),
    )
    alike = [one.limits for one in used if _measure(one) == _measure(chosen)]
    limits = {name: median(getattr(one, name) for one in alike) for name, _ in chosen.limits}
    return chosen.model_copy(update={"limits": ArtefactLimits(**limits)})
