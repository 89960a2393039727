"""Sessions with exactly known levels, by the real writer, and reading reports back."""

import csv
import datetime

import numpy as np

from neurocore.clinic.journal import Journal
from neurocore.clinic.sessions import Header, Session, sessions_folder
from neurocore.reports import write_report

RATE = 128


def steady(*stretches):
    """Rows from pairs of seconds and level."""
    return np.concatenate([np.full(round(32 * seconds), level) for seconds, level in stretches])


def write_session(player, calibration, blocks, day=0, *, events=(), eeg=None, **header):
    """``blocks`` are pairs of kind and levels. The dimension is 1 + level; the threshold, 0.5."""
    metric = header.get("metric", "concentration")
    usual = {
        "started": datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC) + datetime.timedelta(day),
        "activity": "pipe",
        "metric": metric,
        "goal": "concentration",
        "signal": "live",
        "simulated": False,
        "source": "muse-2",
        "rate": RATE,
        "channels": calibration.headset.channels if calibration else ("O1",),
        "calibrations": {metric: calibration},
        "level_columns": (metric, f"{metric}_fd", f"{metric}_cause", "shown", "threshold", "block"),
        "parameters": {"training": {"reward_rate": 0.7}},
        "software": {"neurocore": "0.1.0"},
    }
    header = Header(**usual | header)
    journal, time = Journal(sessions_folder(player) / f"day-{day}", header), 0.0
    for number, (kind, levels) in enumerate(blocks):
        journal.add_event(time, "block", type=kind, label=header.activity)
        same = np.ones(levels.size)
        columns = [levels, 1 + levels, np.isnan(levels), levels, same / 2, same * number]
        for row in np.transpose(columns).tolist():
            journal.add_level_row(row)
        time += levels.size / 32
        journal.add_event(time, "block_end", outcome={"score": 12, "stars": 2})
    silence = np.zeros((len(header.channels), round(time * header.rate)))
    journal.add_samples(silence if eeg is None else eeg)
    for event in events:
        journal.add_event(time, **event)
    journal.add_event(time, "end", label="complete")
    journal.close()
    return Session(journal.folder)


def game_at(level):
    return [("game", steady((12, level)))]


def page(player, folder, session=None):
    write_report(player, folder / "report.html", session)
    return (folder / "report.html").read_text(encoding="utf-8")


def table(player, folder, session=None):
    write_report(player, folder / "report.csv", session)
    with (folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def values(rows, **where):
    chosen = (row for row in rows if where.items() <= row.items())
    return {row["variable"]: float(row["value"]) for row in chosen}
