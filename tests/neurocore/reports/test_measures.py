"""Sessions of the combined model and of protocols, whose raw measure is no dimension."""

import re

import numpy as np
import pytest

import neurocore as nc
from benchmarks.course import record
from neurocore.models.bands.protocols import Protocol
from neurocore.models.combined.packed import Packed
from neurocore.reports.course import whole_course
from tests.neurocore.reports.written import (
    game_at,
    page,
    play_session,
    table,
    values,
    without_contact,
    write_session,
)
from tests.support import simulated

PROGRAM = [("rest", "rest", 20, 0.3), ("game", "pipe", 16, 0.8), ("rest", "rest", 14, 0.3)]


@pytest.fixture(scope="module")
def combined():
    low, high = simulated(30, 1, concentration=0.2), simulated(30, 2, concentration=0.8)
    return nc.calibrate([low], [high], "combined")


def protocol_session(player, typed, steps=PROGRAM, day=0):
    return record(player, Protocol.model_validate(typed), steps, day, metric="protocol")


def without_the_map(text):
    """The scalp map is of the dimension, whatever was trained."""
    return re.sub(r'(?s)<section id="scalp".*?</section>|The scalp map is.*?\n', "", text)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        (None, "model output"),
        ("theta/beta", "log band ratio"),
        ("alpha", "log band amplitude"),
        ({"name": "alpha", "response": "fast"}, "band amplitude"),
    ],
)
def test_the_measure_is_named_rightly_and_not_called_uncalibrated(
    player, combined, tmp_path, typed, name
):
    session = protocol_session(player, typed) if typed else record(player, combined, PROGRAM, 0)
    for one in (session, None):
        text = without_the_map(page(player, tmp_path, one)).lower()
        assert f"the {name} rises with the level" in text
        assert not re.search("dimension|uncalibrated|calibrate again", text)
    rows, levels = table(player, tmp_path), session.levels()
    expected = np.nanmean(levels[f"{session.header.metric}_fd"][levels["block"] == 1])
    found = values(rows, scope="block", block="2")
    assert found[name.replace(" ", "_")] == pytest.approx(expected, abs=1e-6)
    assert {row["measure"] for row in rows if row["scope"] in ("own_measure", "trend")} == {name}


def test_a_new_combined_calibration_cannot_fake_progress(player, combined):
    weights = (Packed.of(gain * combined.weights.unpacked()) for gain in (2, 3))
    second, third = (combined.model_copy(update={"weights": one}) for one in weights)
    course = [(combined, 0.2)] * 5 + [(second, 0.5)] * 2 + [(third, 0.8)] * 3
    for day, (calibration, level) in enumerate(course):
        write_session(player, calibration, game_at(level), day)
    report = whole_course(player)
    assert [trend.numbers.tolist() for trend in report.trends] == [[1, 2, 3, 4, 5], [8, 9, 10]]
    assert [trend.verdict("training") for trend in report.trends] == ["unclear", "too few"]
    assert [summary.number for summary in report.left_out] == [6, 7]


def test_a_protocols_trend_outlasts_daily_baselines_but_not_other_bands_or_sites(player):
    usual = {"name": "theta/beta", "sites": "O1"}
    renamed = {"name": "mine", "sites": "O1", "reward": "13-21", "inhibit": "theta"}
    course = [usual] * 5 + [renamed, usual | {"sites": "O2"}, usual | {"reward": "smr"}]
    for day, typed in enumerate(course):
        protocol_session(player, typed, [("game", "pipe", 24, 0.2 + 0.1 * day)], day)
    trends = whole_course(player).trends
    assert [trend.numbers.tolist() for trend in trends] == [[1, 2, 3, 4, 5, 6], [7], [8]]
    assert trends[0].verdict("training") == "towards"


def test_a_substituted_site_is_shown(player, tmp_path):
    session = protocol_session(player, "smr")
    for one in (session, None):
        assert "Another site stood in:</b> <bdi>FC6 for C4" in page(player, tmp_path, one)


def test_a_protocol_that_ends_before_its_baseline_asks_for_no_calibration(player, tmp_path):
    text = page(player, tmp_path, protocol_session(player, "smr", [("game", "pipe", 2, 0.5)]))
    assert "reward 12-15 Hz" in text
    assert "ncalibrated" not in text


def test_a_fast_protocol_has_its_unit_and_a_trend_of_its_own(player, tmp_path):
    protocol_session(player, "alpha")
    session = protocol_session(player, {"name": "alpha", "response": "fast"}, day=1)
    assert "Band amplitude (µV)" in page(player, tmp_path, session)
    assert [trend.numbers.tolist() for trend in whole_course(player).trends] == [[1], [2]]


def test_a_combined_day_on_one_channel_starts_no_trend_of_its_own(player, combined):
    sound = bad = simulated(60, 3)
    for name in sound.channels[:5]:
        bad = without_contact(bad, name)
    for day, recording in enumerate((sound, bad, sound)):
        play_session(player, combined, recording, [("rest", 30), ("game", 30)], day)
    report = whole_course(player)
    assert [one.measure.name for one in report.sessions[:2]] == ["model output", "dimension"]
    assert [trend.numbers.tolist() for trend in report.trends] == [[1, 3]]
    assert report.calibrations == [report.sessions]
