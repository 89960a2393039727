"""Faults to add to a recording."""

import numpy as np

from benchmarks.faults import clipping, times_of
from tests.support import with_data


def off_the_skin(recording, channels, start=0, stop=np.inf):
    """Between these times, the channels clip on mains hum."""
    data, times = recording.data.copy(), times_of(recording)
    during = (times >= start) & (times < stop)
    for row in map(recording.channels.index, channels):
        data[row, during] = clipping(recording, row, 1000, 50)[during]
    return with_data(recording, data)
