"""The Higuchi kernels beside antropy's, on one core."""

import timeit
from collections.abc import Callable

import antropy
import numpy as np

import neurocore as nc

WINDOW, KMAX = 1024, 8


def _seconds(work: Callable[[], object], calls: int) -> float:
    work()  # compile
    return min(timeit.repeat(work, number=calls, repeat=7)) / calls


def main() -> None:
    x = np.random.default_rng(0).normal(size=30_000).cumsum()
    x[5000] = 1e12

    def per_window() -> list[float]:
        return [antropy.higuchi_fd(x[i : i + WINDOW], KMAX) for i in range(x.size - WINDOW + 1)]

    difference = np.abs(nc.sliding_higuchi(x, WINDOW, KMAX) - per_window()).max()
    ratio = _seconds(per_window, 1) / _seconds(lambda: nc.sliding_higuchi(x, WINDOW, KMAX), 20)
    print(
        f"sliding_higuchi: {ratio:.0f} times antropy's speed; differs by at most {difference:.1e}"
    )
    one = x[:WINDOW]
    theirs = _seconds(lambda: antropy.higuchi_fd(one, KMAX), 5000)
    ratio = theirs / _seconds(lambda: nc.higuchi_fd(one, KMAX), 5000)
    print(f"higuchi_fd: {ratio:.1f} times antropy's speed")


if __name__ == "__main__":
    main()
