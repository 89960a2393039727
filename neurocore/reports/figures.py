"""One session, boiled down to the figures that a report shows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from neurocore.arrays import Floats, Mask
from neurocore.clinic.sessions import Block, Header, Session
from neurocore.errors import NeurocoreError
from neurocore.formats.session import LEVEL_RATE
from neurocore.models import AnyCalibration
from neurocore.models.bands.calibration import BandCalibration
from neurocore.models.bands.protocols import Protocol
from neurocore.reading import EMOTION, Cause, lower_is_better
from neurocore.recording import Event
from neurocore.reports.averages import known_mean, step_means
from neurocore.reports.emotions import Emotions, emotions_of
from neurocore.reports.measures import Measure, measure_of
from neurocore.reports.startles import Startle, startles_of, stimuli_of

LEAST_CLEAN_SECONDS = 10  # for a mean to be compared with another
HOLD_GRACE_SECONDS = 1.5  # a blink does not end a hold
_POOR_SIGNAL_SHARE = 0.5

_UNLISTED_EVENTS = ("block", "block_end", "game", "rating", "end", "piece", "startle", "stimulus")
_REWARD_EVENTS = ("threshold", "drift")  # the engine logs them for emotion too, to no effect
_CAUSE_NAMES = {
    Cause.BLINK: "blinks or movement",
    Cause.MUSCLE: "tight muscles",
    Cause.SPIKE: "bumps",
    Cause.FLAT: "no contact",
    Cause.MISSING: "lost signal",
    Cause.SETTLING: "warming up",
    Cause.BASELINE: "warming up",
}


class Parts(NamedTuple):
    """The mean raw measure in each part of a session; NaN where it had too little clean signal."""

    opening_rest: float = math.nan
    training: float = math.nan
    transfer: float = math.nan
    closing_rest: float = math.nan

    @property
    def training_minus_rest(self) -> float:
        return self.training - self.opening_rest


@dataclass(frozen=True)
class Figures:
    """Of a stretch of time. Shares and means are NaN where there is nothing to take them of."""

    seconds: float
    clean_share: float
    level: float
    measure: float
    zone_share: float  # of the clean time
    longest_hold: float  # seconds


class Rating(NamedTuple):
    question: str
    before: float
    after: float  # NaN if it was asked only once


class _Timeline(NamedTuple):
    """Equal steps of time, each of shape (n_points,)."""

    level: Floats
    threshold: Floats  # NaN outside the rounds that have a target
    withheld: Floats  # a share
    seconds: float


@dataclass(frozen=True, eq=False)
class Summary:
    number: int  # its place in the course
    session: Session
    status: str
    note: str
    seconds: float
    calibration: AnyCalibration | None
    blocks: list[tuple[Block, Figures]]
    overall: Figures  # every block but the breaks
    training: Figures
    parts: Parts
    troubles: dict[str, float]  # the share of ``overall`` lost to each cause
    ratings: list[Rating]
    changes: list[dict[str, Any]]
    timeline: _Timeline
    emotions: Emotions | None
    stimuli: list[Event]
    startles: list[Startle]

    @property
    def header(self) -> Header:
        return self.session.header

    @property
    def lower_is_better(self) -> bool:
        return lower_is_better(self.header.metric, self.header.goal)

    @property
    def of_emotion(self) -> bool:
        """Whether emotion was its metric. A stream may follow emotion beside another."""
        return self.header.metric == EMOTION and self.emotions is not None

    @property
    def watched(self) -> bool:
        return {block.kind for block, _ in self.blocks} == {"stream"}

    @property
    def trained(self) -> bool:
        """Whether it had a goal, and so a threshold, a zone and holds."""
        return not self.watched and self.header.metric != EMOTION

    @property
    def live(self) -> bool:
        return self.header.signal == "live" and not self.header.simulated

    @property
    def protocol(self) -> Protocol | None:
        if isinstance(self.calibration, BandCalibration):
            return self.calibration.protocol
        asked = self.header.calibrations.get(self.header.metric)  # its baseline never came
        return asked if isinstance(asked, Protocol) else None

    @property
    def substitution(self) -> str:
        own = self.calibration
        return own.substitution if isinstance(own, BandCalibration) else ""

    @property
    def measure(self) -> Measure:
        return measure_of(self.calibration, self.protocol)

    @property
    def calibration_flag(self) -> str:
        if self.protocol:  # it needs none
            return ""
        if self.calibration is None or self.calibration.reliability is None:
            return "uncalibrated"
        return "near chance" if self.calibration.weak else ""

    @property
    def poor_signal(self) -> bool:
        return self.overall.clean_share < _POOR_SIGNAL_SHARE

    @property
    def origin(self) -> str:
        """Why it is no ordinary live session, if it is not."""
        if self.header.simulated or self.header.signal == "simulated":
            return "simulated signal"
        if self.header.signal != "live":
            return "replayed recording"
        if self.header.code:  # either arm of a study, or the report would tell them apart
            return f"study code {self.header.code}"
        return "sham feedback" if self.header.sham else ""


def summarise(session: Session, number: int) -> Summary:
    try:
        return _summarise(session, number)
    except OSError as error:
        raise NeurocoreError(f"{session.path}: cannot be read: {error.strerror}.") from None
    except (ValueError, TypeError, AttributeError, LookupError, OverflowError):
        raise NeurocoreError(f"{session.path}: its record is damaged.") from None


def blocks_by_part(blocks: Iterable[Block]) -> dict[str, list[int]]:
    """The block numbers behind each of ``Parts``."""
    kinds = [block.kind for block in blocks]
    games, transfers, rests = (
        [number for number, kind in enumerate(kinds) if kind == wanted]
        for wanted in ("game", "transfer", "rest")
    )
    rounds = sorted(games + transfers)
    return {
        "opening_rest": [n for n in rests if not rounds or n < rounds[0]][:1],
        "training": games,
        "transfer": transfers,
        "closing_rest": [n for n in rests if rounds and n > rounds[-1]][-1:],
    }


class Rows(NamedTuple):
    """The trained metric's stored columns."""

    level: Floats
    measure: Floats
    cause: Floats
    threshold: Floats
    block: Floats

    @classmethod
    def of(cls, session: Session) -> Self:
        columns, metric = session.levels(), session.header.metric
        absent = np.full(columns["time"].size, np.nan)
        if metric == EMOTION:  # here its level only marks what is clean; see ``emotions``
            cause = columns["emotion_cause"]
            level = np.where(cause == Cause.NONE, columns["arousal"], np.nan)
            return cls(level, absent, cause, absent, columns["block"])
        own = metric if metric in columns else "shown"
        names = (own, f"{metric}_fd", f"{metric}_cause", "threshold", "block")
        return cls._make(columns.get(name, absent) for name in names)


def _summarise(session: Session, number: int) -> Summary:
    rows, blocks = Rows.of(session), session.blocks
    lower = lower_is_better(session.header.metric, session.header.goal)
    numbers = blocks_by_part(blocks)
    parts = {part: np.isin(rows.block, members) for part, members in numbers.items()}
    rounds = parts["training"] | parts["transfer"]
    rows = rows._replace(threshold=np.where(rounds, rows.threshold, np.nan))
    measured = np.isin(rows.block, [n for n, block in enumerate(blocks) if block.kind != "break"])
    if not all(isinstance(block.outcome, dict) for block in blocks):
        raise TypeError("an outcome is not a mapping")
    unlisted = _UNLISTED_EVENTS + _REWARD_EVENTS * (session.header.metric == EMOTION)
    return Summary(
        number=number,
        session=session,
        status=session.status,
        note=session.note,
        seconds=session.seconds,
        calibration=session.calibration,
        blocks=[(block, _figures(rows, rows.block == n, lower)) for n, block in enumerate(blocks)],
        overall=_figures(rows, measured, lower),
        training=_figures(rows, parts["training"], lower),
        parts=Parts._make(
            known_mean(rows.measure[parts[part]], least=LEAST_CLEAN_SECONDS * LEVEL_RATE)
            for part in Parts._fields
        ),
        troubles=_troubles(rows, measured),
        ratings=_ratings(session),
        changes=[event for event in session.events if event["kind"] not in unlisted],
        timeline=_timeline(rows),
        emotions=emotions_of(session, measured),
        stimuli=stimuli_of(session),
        startles=startles_of(session),
    )


def _figures(rows: Rows, chosen: Mask, lower: bool) -> Figures:
    clean = np.flatnonzero(chosen & np.isfinite(rows.level))
    aimed = clean[np.isfinite(rows.threshold[clean])]
    level, threshold = rows.level[aimed], rows.threshold[aimed]
    in_zone = level < threshold if lower else level > threshold
    unbroken = (np.diff(aimed) <= HOLD_GRACE_SECONDS * LEVEL_RATE) & in_zone[:-1]
    unbroken &= np.diff(rows.block[aimed]) == 0
    holds = np.bincount(np.cumsum(np.append(False, ~unbroken)[: aimed.size]), weights=in_zone)
    length = int(chosen.sum())
    return Figures(
        seconds=length / LEVEL_RATE,
        clean_share=clean.size / length if length else math.nan,
        level=known_mean(rows.level[clean]),
        measure=known_mean(rows.measure[clean]),
        zone_share=float(in_zone.mean()) if aimed.size else math.nan,
        longest_hold=float(holds.max()) / LEVEL_RATE if aimed.size else math.nan,
    )


def _troubles(rows: Rows, measured: Mask) -> dict[str, float]:
    causes = rows.cause[measured & ~np.isfinite(rows.level)]
    shares: dict[str, float] = {}
    for cause, count in zip(*np.unique(causes, return_counts=True), strict=True):
        name = _CAUSE_NAMES.get(cause, "other")
        shares[name] = shares.get(name, 0.0) + float(count / measured.sum())
    return dict(sorted(shares.items(), key=lambda item: -item[1]))


def _ratings(session: Session) -> list[Rating]:
    answers: dict[str, list[float]] = {}
    for event in session.events_of("rating"):
        value = event.get("value")
        answer = float(value) if isinstance(value, int | float) and 1 <= value <= 5 else math.nan
        answers.setdefault(str(event.get("label", "")), []).append(answer)
    return [
        Rating(question, given[0], given[-1] if len(given) > 1 else math.nan)
        for question, given in answers.items()
    ]


def _timeline(rows: Rows) -> _Timeline:
    warming_up = np.isin(rows.cause, (Cause.SETTLING, Cause.BASELINE))
    withheld = (~np.isfinite(rows.level) & ~warming_up).astype(np.float64)
    level, threshold, lost = map(step_means, (rows.level, rows.threshold, withheld))
    return _Timeline(level, threshold, lost, rows.level.size / LEVEL_RATE)
