import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import neurocore as nc
from tests.neurocore.surface import surface


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(nc, name).__doc__ for name in nc.__all__)


def test_what_was_released_is_still_there_and_nothing_joins_it_unnoticed():
    listed = set(Path(__file__).with_name("surface.txt").read_text().splitlines())
    assert not listed - surface(), "programs written against a release would break"
    assert not surface() - listed, "add these to surface.txt, to be supported from now on"


def test_the_command_line_loads_nothing_heavy_until_it_runs():
    probe = "import sys, neurocore.cli; print({'numpy', 'pydantic', 'pygame'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("data", "rate", "channels", "named"),
    [
        (np.zeros((500, 2)), 128, ["O1", "O2"], "shape"),
        (np.zeros((1, 500)), float("nan"), ["O1"], "rate"),
        ([["a"]], 128, ["O1"], "numbers"),
    ],
)
def test_a_bad_recording_is_named(data, rate, channels, named):
    with pytest.raises(nc.NeurocoreError, match=named):
        nc.Recording(data, rate, channels)


def test_listing_players_loads_no_numerics():
    probe = "import sys, neurocore.clinic.players; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True) == "False\n"
