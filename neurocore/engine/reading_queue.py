"""The multiprocessing queue that carries readings from the engine to a game."""

import dataclasses
from multiprocessing.connection import Connection
from operator import attrgetter
from typing import Any

from neurocore.engine.processes import SPAWN
from neurocore.reading import Reading, SignalState

_LENGTH = 4  # so few that they fit in a pipe on every system, and a write cannot block
_FIELDS = [field.name for field in dataclasses.fields(Reading) if field.name != "state"]
_values = attrgetter(*_FIELDS)


class ReadingQueue:
    """Bounded like ``Queue``, whose feeder thread would cost a fifth of the engine's time."""

    def __init__(self) -> None:
        self._queue = SPAWN.SimpleQueue()
        self._room = SPAWN.BoundedSemaphore(_LENGTH)

    @property
    def waitable(self) -> "Connection[Any, Any]":
        """For ``multiprocessing.connection.wait``."""
        return self._queue._reader  # type: ignore[attr-defined, no-any-return]

    def offer(self, reading: Reading) -> None:
        """Never blocks. A thread empties the queue, so it is full only if a game is frozen."""
        if self._room.acquire(False):
            self._queue.put((str(reading.state), _values(reading)))  # plain values pickle faster

    def take(self) -> Reading:
        state, values = self._queue.get()
        self._room.release()
        return Reading(state=SignalState(state), **dict(zip(_FIELDS, values, strict=True)))

    def close(self) -> None:
        self._queue.close()
