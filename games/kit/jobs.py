"""Work in a thread or a process of its own, so that the window stays alive and light."""

import contextlib
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from neurocore.engine.processes import SPAWN, end_process, start_process
from neurocore.errors import NeurocoreError, NeurocoreWarning, plain_warnings

Result = TypeVar("Result")


def in_background(work: Callable[[], Result]) -> Future[Result]:
    """Unlike an executor's, this thread does not hold up the program's end."""
    future: Future[Result] = Future()

    def attempt() -> None:
        try:
            future.set_result(work())
        except Exception as error:  # noqa: BLE001 - it is raised again where the result is taken
            future.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    return future


class Job(Generic[Result]):
    """``work`` is given a function to call with its progress, from 0 to 1.

    ``if_dead`` is the error to give if the process ends with no result.
    """

    def __init__(self, work: Callable[[Callable[[float], None]], Result], if_dead: str) -> None:
        self._if_dead = if_dead
        self.progress = 0.0
        self._result: Result | None = None
        self._pipe, far_end = SPAWN.Pipe(duplex=False)
        self._process = start_process("neurocore job", _serve, work, far_end)
        far_end.close()

    def poll(self) -> Result | None:
        """Return the result once there is one. Passes on the work's warnings and its error."""
        while self._result is None and self._pipe.poll():
            try:
                kind, content = self._pipe.recv()
            except (EOFError, OSError):
                kind, content = "error", self._if_dead
            if kind == "progress":
                self.progress = content
            elif kind == "warning":
                warnings.warn(content, NeurocoreWarning, stacklevel=2)
            elif kind == "error":
                raise NeurocoreError(content)
            else:
                self._result = content
        return self._result

    def close(self, patient: bool = False) -> None:
        end_process(self._process, patient)
        self._pipe.close()


def _serve(
    work: Callable[[Callable[[float], None]], object], pipe: "Connection[tuple[str, object], None]"
) -> None:
    with (
        contextlib.suppress(ConnectionError, KeyboardInterrupt),  # the window has gone
        plain_warnings(lambda text: pipe.send(("warning", text))),
    ):
        try:
            pipe.send(("result", work(lambda share: pipe.send(("progress", share)))))
        except NeurocoreError as error:
            pipe.send(("error", str(error)))
