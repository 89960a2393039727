"""How often calibration passes: with no difference, with only a frown, and with a real task."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

import neurocore as nc
from benchmarks.datasets import by_turns, clip, eeg_folder, for_each, sessions_by_person, splits
from benchmarks.faults import with_frown
from neurocore.models import TRAINED_MODELS

States = tuple[list[nc.Recording], list[nc.Recording]]


def _one_activity(dataset: str) -> Iterator[nc.Recording]:
    """A recording of each person who did one thing for at least two minutes."""
    if dataset == "eegmat":
        files = sorted((eeg_folder() / "eegmat").glob("*_1.edf"))
    else:
        files = [sessions[0] for sessions in sessions_by_person(dataset).values()]
    return (one for one in map(nc.read_recording, files) if one.duration >= 120)


def _two_minutes(dataset: str) -> Iterator[States]:
    return (by_turns(recording, 60, 1) for recording in _one_activity(dataset))


def _two_minutes_in_halves(dataset: str) -> Iterator[States]:
    for recording in _one_activity(dataset):
        halves = [clip(recording, start, start + 30) for start in range(0, 120, 30)]
        yield halves[:2], halves[2:]


def _alternating(dataset: str) -> Iterator[States]:
    return (by_turns(recording, 20) for recording in _one_activity(dataset))


def _two_relaxing_trials() -> Iterator[States]:
    for split in list(splits("stroop"))[::3]:
        yield split.low[:1], split.low[1:]


def _relaxing_by_turns() -> Iterator[States]:
    for split in list(splits("stroop"))[::3]:
        trials = [*split.low, split.unseen_low]
        yield [clip(one, 0, 12.5) for one in trials], [clip(one, 12.5, 25) for one in trials]


def _frowning(cases: Callable[[], Iterator[States]], microvolts: float) -> Iterator[States]:
    for low, high in cases():
        yield low, [with_frown(one, microvolts, seed) for seed, one in enumerate(high)]


def _task(dataset: str) -> Iterator[States]:
    return ((split.low, split.high) for split in splits(dataset))


def cases() -> dict[str, Callable[[], Iterator[States]]]:
    by_turn = {name: partial(_alternating, name) for name in ("eegmat", "muse-memory")}
    same: dict[str, Callable[[], Iterator[States]]] = {
        **{f"two minutes, {name}": partial(_two_minutes, name) for name in by_turn},
        "two trials, sam40": _two_relaxing_trials,
        **{f"two minutes in halves, {n}": partial(_two_minutes_in_halves, n) for n in by_turn},
        **{f"by turns, {name}": blocks for name, blocks in by_turn.items()},
        "by turns, sam40": _relaxing_by_turns,
    }
    frowns = {
        f"{size} uV frown, {name}": partial(_frowning, states, size)
        for name, states in same.items()
        for size in ((4, 2) if "turns" in name else (4,))
        if "halves" not in name
    }
    tasks = {f"task, {name}": partial(_task, name) for name in ("stroop", "arithmetic", "eegmat")}
    return {f"no difference, {name}": states for name, states in same.items()} | frowns | tasks


def verdict(states: States, model: str) -> str:
    try:
        reliability = nc.calibrate(*states, model).reliability
    except nc.NeurocoreError:
        return "refused"
    assert reliability
    return "near chance" if reliability.near_chance else reliability.doubt or "passed"


def main(*words: str) -> None:
    """Give words to run only the cases that have them all."""
    columns = ("passed", "near chance", "drift", "muscle", "refused")
    print(f"{'':<52}{'model':<10}{'n':>3}", *(f"{name:>11}" for name in columns))
    for name, states in cases().items():
        for model in TRAINED_MODELS:
            if all(word in f"{name} {model}" for word in words):
                counts = Counter(for_each(partial(verdict, model=model), states()))
                shares = (f"{counts[column] / counts.total():>11.0%}" for column in columns)
                print(f"{name:<52}{model:<10}{counts.total():>3}", *shares, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
