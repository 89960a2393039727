"""Headsets, through BrainFlow."""

import contextlib
import difflib
import re
import time

from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams
from brainflow.exit_codes import BrainFlowError, BrainFlowExitCodes

from neurocore.electrodes import tidy_name
from neurocore.errors import NeurocoreError
from neurocore.recording import check_rate
from neurocore.sources.base import Chunk
from neurocore.sources.spec import BOARD_OPTIONS, BoardSpec, SourceKind

_NOT_HEADSETS = ("NO_BOARD", "STREAMING_BOARD", "PLAYBACK_FILE_BOARD")


def find_board(name: str) -> int:
    """Return the number of a board named like ``muse-2``, ``Muse2`` or ``MUSE_2_BOARD``."""
    boards = {
        board.name.removesuffix("_BOARD").lower().replace("_", "-"): int(board)
        for board in BoardIds
        if board.name not in _NOT_HEADSETS
    }
    wanted = re.sub(r"[\s_-]|board$", "", name.lower())
    for known, number in boards.items():
        if known.replace("-", "") == wanted:
            return number
    close = difflib.get_close_matches(name, ["simulator", *boards], n=3)
    raise NeurocoreError(
        f"{name!r} is not a file, a BrainFlow board or the simulator. "
        + (f"Did you mean {' or '.join(close)}?" if close else "Try muse-2, cyton or simulator.")
    )


class Board:
    def __init__(self, spec: BoardSpec) -> None:
        number = find_board(spec.name)
        self.name = spec.name
        self.kind: SourceKind = "simulated" if number == BoardIds.SYNTHETIC_BOARD else "live"
        try:
            BoardShim.disable_board_logger()
            description = BoardShim.get_board_descr(number)
        except OSError as error:
            raise NeurocoreError(f"BrainFlow's library did not load: {error}") from None
        self._rows = description.get("eeg_channels")
        if not self._rows:
            raise NeurocoreError(f"{spec.name} records no EEG. Choose an EEG headset.")
        self.rate = check_rate(description["sampling_rate"])
        names = description.get("eeg_names", "").split(",")
        if len(set(names)) != len(self._rows) or not all(names):
            names = [f"Ch{row + 1}" for row in range(len(self._rows))]
        self.channels = tuple(map(tidy_name, names))
        self._shim = self._connect(number, spec)
        self._last_read = time.perf_counter()

    def read(self) -> Chunk:
        # The samples came at some time since the last read: assume the earliest.
        arrival, self._last_read = self._last_read, time.perf_counter()
        try:
            return Chunk(self._shim.get_board_data()[self._rows], arrival)
        except BrainFlowError as error:
            raise NeurocoreError(
                f"{self.name} stopped working ({_code(error)}). Switch it off and on again."
            ) from None

    def close(self) -> None:
        _release(self._shim)

    @staticmethod
    def _connect(number: int, spec: BoardSpec) -> BoardShim:
        parameters = BrainFlowInputParams()
        for option, value in spec.options.items():
            setattr(parameters, BOARD_OPTIONS[option], value)
        shim = BoardShim(number, parameters)
        try:
            shim.prepare_session()
            shim.start_stream()
        except BrainFlowError as error:
            _release(shim)
            raise NeurocoreError(
                f"Could not connect to {spec.name} ({_code(error)}). Check that it is on and not "
                f"in use by another app. A board with a dongle needs {spec.name}:port=PORT."
            ) from None
        return shim


def _release(shim: BoardShim) -> None:
    with contextlib.suppress(BrainFlowError):  # a board that has gone has nothing to release
        if shim.is_prepared():
            shim.release_session()


def _code(error: BrainFlowError) -> str:
    return str(BrainFlowExitCodes(error.exit_code).name).lower().replace("_", " ")
