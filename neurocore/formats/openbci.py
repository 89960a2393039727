"""The OpenBCI GUI's text files: comment lines, then a counter and the channels in each row."""

import re

from neurocore.errors import NeurocoreError
from neurocore.formats.plain_csv import NO_RATE
from neurocore.formats.table import Table
from neurocore.recording import Recording

_HEADER_CHARACTERS = 4096
_TITLE = re.compile(r"%\s*OpenBCI", re.IGNORECASE)
_RATE = re.compile(r"Sample Rate\s*=\s*(\d+(?:\.\d+)?)", re.IGNORECASE)
_CHANNEL_COUNT = re.compile(r"Number of channels\s*=\s*(\d{1,4})", re.IGNORECASE)
_BOARD_CHANNELS = (16, 8, 4)


def is_openbci(text: str) -> bool:
    return bool(_TITLE.search(text[:_HEADER_CHARACTERS]))


def read_openbci(text: str, rate: float | None) -> Recording:
    header = text[:_HEADER_CHARACTERS]
    if stated_rate := _RATE.search(header):
        rate = float(stated_rate[1])
    if rate is None:
        raise NeurocoreError(NO_RATE)
    table = Table(text)
    if stated_count := _CHANNEL_COUNT.search(header):
        count = int(stated_count[1])
    else:
        count = next((count for count in _BOARD_CHANNELS if count < table.width), 0)
    if not 0 < count < table.width:
        raise NeurocoreError(f"its rows have {table.width} values, too few for its channels.")
    data = table.numbers(range(1, count + 1))
    if not data[:, 0].any():  # some versions put a row of zeros where the column names belong
        data = data[:, 1:]
    return Recording(data, rate, [f"Ch{number + 1}" for number in range(count)])
