"""Accuracy and coverage on recordings that calibration did not see."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import neurocore as nc
from benchmarks.datasets import DATASETS, Split, splits
from neurocore.arrays import Floats

SCORED_FROM_SECONDS = 8


def levels_of(recording: nc.Recording, calibration: nc.Calibration) -> Floats:
    trace = nc.score(recording, calibration)
    return trace.level[trace.times >= SCORED_FROM_SECONDS]


def evaluate(split: Split) -> tuple[float, float, bool]:
    calibration = nc.calibrate(split.low, split.high)
    accuracies, coverages = [], []
    for recording, is_high in ((split.unseen_low, False), (split.unseen_high, True)):
        levels = levels_of(recording, calibration)
        given = levels[np.isfinite(levels)]
        accuracies.append(np.mean((given > 0.5) == is_high) if given.size else 0.5)
        coverages.append(given.size / levels.size)
    return float(np.mean(accuracies)), float(np.mean(coverages)), calibration.weak


def main() -> None:
    print("dataset     accuracy (s.e.)  coverage  warned near chance  accuracy if warned / if not")
    with ProcessPoolExecutor() as pool:
        for dataset in DATASETS:
            every = list(splits(dataset))
            accuracy, coverage, warned = map(np.array, zip(*pool.map(evaluate, every), strict=True))
            people = np.array([split.person for split in every])
            by_person = [accuracy[people == person].mean() for person in set(people)]
            error = np.std(by_person, ddof=1) / np.sqrt(len(by_person))
            print(
                f"{dataset:<11} {accuracy.mean():.3f} ({error:.3f})    {coverage.mean():<9.3f} "
                f"{warned.mean():<19.0%} {accuracy[warned].mean():.3f} / "
                f"{accuracy[~warned].mean():.3f}"
            )


if __name__ == "__main__":
    main()
