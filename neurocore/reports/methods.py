"""What the sessions themselves say about how the training was done."""

from collections.abc import Callable, Iterable, Sequence

from neurocore.models import LevelCalibration
from neurocore.models.emotion.calibration import EmotionCalibration
from neurocore.models.higuchi.calibration import HiguchiCalibration
from neurocore.reports import wording
from neurocore.reports.figures import Summary
from neurocore.reports.measures import measure_of


def facts_about(summaries: Sequence[Summary]) -> dict[str, list[str]]:
    """By topic, each distinct answer, with its sessions unless it holds for all of them."""
    facts: dict[str, list[str]] = {}
    for topic, answers in _TOPICS.items():
        sessions: dict[str, list[int]] = {}
        for summary in summaries:
            for answer in dict.fromkeys(answers(summary)):
                sessions.setdefault(answer, []).append(summary.number)
        facts[topic] = [
            answer + ("" if len(numbers) == len(summaries) else _in_sessions(numbers))
            for answer, numbers in sessions.items()
        ]
    return facts


def models_in(summaries: Sequence[Summary]) -> set[str]:
    return {own.model for summary in summaries for own in _levels(summary).values()}


def _in_sessions(numbers: list[int]) -> str:
    return f" (session{'s' * (len(numbers) > 1)} {wording.ranges(numbers)})"


def _levels(summary: Summary) -> dict[str, LevelCalibration]:
    """The calibration behind each level that the report shows."""
    own = summary.calibration
    levels: dict[str, LevelCalibration] = {}
    if own and not isinstance(own, EmotionCalibration):
        levels[summary.header.metric] = own
    return {**levels, **(summary.emotions.calibration.axes if summary.emotions else {})}


def _feature(summary: Summary) -> Iterable[str]:
    for name, own in _levels(summary).items():
        source, measure = own.describe(), measure_of(own, summary.protocol).name
        if isinstance(own, HiguchiCalibration):
            source = f"channel {' less '.join(own.sites)}, kmax {own.kmax}"
        yield (
            f"{name} from {source}, a window of {own.window / own.filtering.rate_hz:g} s and a "
            f"half-life of {own.half_life:g} s; the {measure} {own.direction} with the level"
        )


def _reward(summary: Summary) -> Iterable[str]:
    training = summary.header.parameters.get("training")
    if not summary.trained or not isinstance(training, dict):
        return
    if rate := training.get("reward_rate"):
        rule = f"a threshold that aims at success {wording.percent(rate)} of the time"
    else:
        fixed = training.get("threshold")
        level = 1 - fixed if summary.lower_is_better and isinstance(fixed, float) else fixed
        rule = f"a threshold fixed at level {wording.number(level, '.2f')}"
    yield f"{wording.aim(summary)}, with {rule}"


def _hardware(summary: Summary) -> Iterable[str]:
    header = summary.header
    yield f"{header.source}, {header.signal}, at {header.rate:g} Hz: {', '.join(header.channels)}"


def _software(summary: Summary) -> Iterable[str]:
    yield ", ".join(f"{name} {version}" for name, version in summary.header.software.items())


_TOPICS: dict[str, Callable[[Summary], Iterable[str]]] = {
    "feature": _feature,
    "reward": _reward,
    "games": lambda summary: (block.label for block, _ in summary.blocks if block.kind == "game"),
    "hardware": _hardware,
    "software": _software,
    "codes": lambda summary: filter(None, [summary.header.code]),
    "questions": lambda summary: (f"“{rating.question}”" for rating in summary.ratings),
}
