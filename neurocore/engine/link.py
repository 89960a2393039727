"""The game's end of the background process."""

import atexit
import contextlib
import multiprocessing
import queue
import signal
import sys
import threading
import time
import types
import warnings
from collections.abc import Iterator
from multiprocessing.queues import Queue

from neurocore.engine import worker
from neurocore.engine.messages import Command, EngineConfig, Failure, Fitted, Notice, Report, Status
from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.reading import Reading, lost_reading

_QUEUE_LENGTH = 8
_STALE_SECONDS = 1.5
_LISTEN_SECONDS = 0.02
_STOP_SECONDS = 3.0


class EngineLink:
    """Starts the process at once, and returns without waiting for its source to open.

    A thread empties the queue and the pipe, so a slow game finds no backlog and never blocks.
    """

    def __init__(self, config: EngineConfig) -> None:
        self.status: Status | None = None
        self.fitted: Fitted | None = None
        self._newest: tuple[Reading, float] | None = None
        self._failure: str | None = None
        self._notices: list[str] = []
        self._settled = threading.Event()
        self._closing = threading.Event()

        context = multiprocessing.get_context("spawn")
        self._readings: Queue[Reading] = context.Queue(_QUEUE_LENGTH)
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(
            target=worker.run,
            args=(config, self._readings, far_end),
            name="neurocore engine",
            daemon=True,
        )
        with _main_module_hidden(), _interrupts_ignored():
            self._process.start()
        far_end.close()  # now each side sees the pipe close when the other dies
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        atexit.register(self.close)

    def wait_until_open(self) -> None:
        while not self._settled.wait(0.1):  # in slices, or Windows would not deliver Ctrl-C
            pass
        self.latest()

    def latest(self) -> Reading | None:
        """Return the newest reading. Raises if the engine has failed or died."""
        while self._notices:
            warnings.warn(self._notices.pop(0), NeurocoreWarning, stacklevel=2)
        if self._failure is not None:
            raise NeurocoreError(self._failure)
        if self._newest is None:
            return None
        reading, received = self._newest
        if time.perf_counter() - received > _STALE_SECONDS:
            return lost_reading(reading.time, "The signal has stalled. Wait a moment.")
        return reading

    def send(self, command: Command) -> None:
        with contextlib.suppress(OSError):  # latest() reports a dead engine
            self._pipe.send(command)

    def close(self) -> None:
        """Ask the process to stop, wait, and end it if it will not."""
        if self._closing.is_set():
            return
        self._closing.set()
        atexit.unregister(self.close)
        self._listener.join(_STOP_SECONDS)
        self._pipe.close()
        if self.status is not None:  # otherwise it is not yet listening to the pipe
            self._process.join(_STOP_SECONDS)
        for end in (self._process.terminate, self._process.kill):
            if self._process.is_alive():
                end()
                self._process.join(_STOP_SECONDS)
        self._readings.close()

    def _listen(self) -> None:
        try:
            while not self._closing.is_set():
                while self._pipe.poll():
                    self._take(self._pipe.recv())
                with contextlib.suppress(queue.Empty):
                    reading = self._readings.get(timeout=_LISTEN_SECONDS)
                    self._newest = reading, time.perf_counter()
        except (EOFError, OSError):
            self._failure = self._failure or (
                "The signal engine stopped unexpectedly. Start again; if it keeps happening, "
                "report any message above."
            )
        self._settled.set()

    def _take(self, report: Report) -> None:
        match report:
            case Status():
                self.status = report
                self._settled.set()
            case Fitted():
                self.fitted = report
            case Notice(text):
                self._notices.append(text)
            case Failure(text):
                self._failure = text


@contextlib.contextmanager
def _main_module_hidden() -> Iterator[None]:
    """Keep ``spawn`` from running the caller's script again, with its window and its imports."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


@contextlib.contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """The child inherits this, so Ctrl-C cannot make it print a traceback while it starts."""
    previous = signal.getsignal(signal.SIGINT)
    if previous is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
