"""Which work gets threads: long channels do, and linear algebra on small matrices does not."""

import contextlib
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped, unused-ignore]

_controller = cache(ThreadpoolController)  # finding the libraries takes milliseconds


@contextlib.contextmanager
def one_blas_thread() -> Iterator[None]:
    """On small matrices, threads that wait for a busy core cost many times what they save."""
    with _controller().limit(limits=1, user_api="blas"):
        yield


def core_count() -> int:
    """Those that this process may use, where the system says."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def share_rows(work: Callable[[slice], None], n_rows: int, most_threads: int) -> None:
    """Give each core a run of rows. ``work`` must release the GIL to gain by it."""
    count = min(n_rows, most_threads, core_count()) if most_threads > 1 else 1
    if count <= 1:
        return work(slice(None))
    runs = [slice(n_rows * i // count, n_rows * (i + 1) // count) for i in range(count)]
    with ThreadPoolExecutor(count) as pool:
        list(pool.map(work, runs))
    return None
