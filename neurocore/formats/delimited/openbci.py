"""The OpenBCI GUI's text files: comment lines, then a counter and the channels in each row."""

import re

from neurocore.errors import NeurocoreError
from neurocore.formats.channels import numbered
from neurocore.formats.delimited.cells import is_clock
from neurocore.formats.delimited.layout import Layout
from neurocore.formats.delimited.plain import holds_unix_time, marker_columns
from neurocore.formats.delimited.table import Table

_TITLE = re.compile(r"%\s?(OpenBCI|OBCI)", re.IGNORECASE)
_RATE = re.compile(r"Sample Rate\s*=\s*(\d+(?:\.\d+)?)", re.IGNORECASE)
_CHANNEL_COUNT = re.compile(r"Number of channels\s*=\s*(\d{1,4})", re.IGNORECASE)
_BOARD_RATES = {16: (125, 250, 1000), 8: (250, 1000), 4: (200, 1600)}


def openbci_layout(table: Table) -> Layout | None:
    columns: list[int] | range = table.find_numbered("EXG[ _]?Channel[ _]?")
    if not columns and not _TITLE.search(table.preamble):
        return None
    stated = _RATE.search(table.preamble)
    rate = float(stated[1]) if stated else None
    columns = columns or range(1, _channel_count(table, rate) + 1)
    others = range(max(columns) + 1, table.width)
    markers = marker_columns(table.header)
    times = table.find("Timestamp") or _unnamed_times(table, others)
    # Version 5 calls its marker column, which follows the timestamp, "Other".
    markers += [column for column in table.find("Other") if column - 1 in times]
    return Layout(
        numbered(columns),
        scales=dict.fromkeys(columns, 1.0),
        time=next(iter(times), None),
        markers=markers,
        stated_rate=rate,
        device_rates=_BOARD_RATES.get(len(columns), ()),
        ragged=True,
    )


def _channel_count(table: Table, rate: float | None) -> int:
    if stated := _CHANNEL_COUNT.search(table.preamble):
        count = int(stated[1])
    elif rate in _BOARD_RATES[4]:  # a Ganglion's row is as wide as a Cyton's without motion
        count = 4
    else:
        count = next((count for count in _BOARD_RATES if count < table.width), 0)
    if not 0 < count < table.width:
        raise NeurocoreError(
            f"its rows have {table.width} values, too few for its channels. Export it again."
        )
    return count


def _unnamed_times(table: Table, columns: range) -> list[int]:
    cells = dict(enumerate(table.typical_row))
    unix = [column for column in columns[-3:] if holds_unix_time(table, column)]
    return unix or [column for column in columns[-3:] if is_clock(cells.get(column, ""))]
