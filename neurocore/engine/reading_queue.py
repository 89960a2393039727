"""The multiprocessing queue that carries readings from the engine to a game."""

import dataclasses
import pickle
from multiprocessing.connection import Connection
from multiprocessing.queues import SimpleQueue
from operator import attrgetter
from typing import Any

from neurocore.engine.processes import SPAWN
from neurocore.reading import Reading, SignalState

_LENGTH = 4  # so few that they fit in a pipe on every system, and a write cannot block
_FIELDS = [field.name for field in dataclasses.fields(Reading) if field.name != "state"]
_values = attrgetter(*_FIELDS)


class ReadingQueue(SimpleQueue[tuple[Any, ...]]):
    """For one writer. Bounded like ``Queue``, whose thread would cost the engine a fifth more."""

    _reader: "Connection[Any, Any]"
    _writer: "Connection[Any, Any]"

    def __init__(self) -> None:
        super().__init__(ctx=SPAWN)
        self._room = SPAWN.BoundedSemaphore(_LENGTH)

    def __getstate__(self) -> Any:  # noqa: ANN401 - whatever the base class keeps
        return super().__getstate__(), self._room

    def __setstate__(self, state: Any) -> None:  # noqa: ANN401
        inherited, self._room = state
        super().__setstate__(inherited)

    @property
    def waitable(self) -> "Connection[Any, Any]":
        """For ``multiprocessing.connection.wait``."""
        return self._reader

    def offer(self, reading: Reading) -> None:
        """Never blocks. A thread empties the queue, so it is full only if a game is frozen."""
        if self._room.acquire(False):
            # Plain values need neither ``put``'s own pickler nor, with one writer, its lock.
            self._writer.send_bytes(pickle.dumps((str(reading.state), _values(reading))))

    def take(self) -> Reading:
        state, values = self.get()
        self._room.release()
        return Reading(state=SignalState(state), **dict(zip(_FIELDS, values, strict=True)))
