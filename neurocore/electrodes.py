"""Electrode names: tidying them, telling EEG from other signals, and matching them up."""

import re
from collections.abc import Sequence

from neurocore.errors import NeurocoreError

_ROWS = {
    row.lower(): row
    for row in ("Fp", "AF", "F", "FT", "FC", "T", "C", "TP", "CP", "P", "PO", "O", "I", "A", "M")
}
_POSITION = re.compile(rf"({'|'.join(_ROWS)})(z|[1-9]|10)", re.IGNORECASE)
_PREFIX = re.compile(r"^(EEG|RAW)[\s._:-]+(?=[A-Za-z])", re.IGNORECASE)
_UNIT = re.compile(r"\s*[(\[_]\s*([uµμmn]?V)\s*[)\]]?$", re.IGNORECASE)
_REFERENCE = re.compile(r"\s*-\s*(REF|LE|AVG?|AR|[AM][12])$", re.IGNORECASE)
_NUMBERED = re.compile(r"([A-H]|ch|chan|channel|eeg|electrode)[\s_-]*\d+", re.IGNORECASE)
_NOT_EEG = re.compile(
    r"ecg|ekg|eog|emg|ppg|gsr|resp|temp|pulse|status|trig|stim|mark|event|annot|label|class|"
    r"time|date|sample|index|count|acc|gyro|batt|aux|quality|^cq|^t$|^unnamed|^a[12]-a[12]$|^m[12]$",
    re.IGNORECASE,
)
_OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
_MICROVOLTS_PER = {"nv": 1e-3, "uv": 1.0, "µv": 1.0, "μv": 1.0, "mv": 1e3, "v": 1e6}


def microvolts_per(unit: str) -> float | None:
    """Return the factor from ``unit`` to microvolts, or None if it is no voltage."""
    return _MICROVOLTS_PER.get(unit.strip().lower())


def unit_in_label(label: str) -> str:
    """Return the unit of a label such as ``O1 (mV)``, or microvolts if it gives none."""
    match = _UNIT.search(label)
    return match[1] if match else "uV"


def tidy_name(label: str) -> str:
    """Turn a label such as ``EEG FP1-REF`` into ``Fp1``. Unknown names are only trimmed."""
    name = _UNIT.sub("", _PREFIX.sub("", label.strip(" .\t\0\xa0")))
    bare = _REFERENCE.sub("", name)
    match = _POSITION.fullmatch(bare)
    if match is None or (bare != name and match[1].upper() in "AM"):
        return name
    return _ROWS[match[1].lower()] + match[2].lower()


def pick_eeg(names: Sequence[str]) -> list[int]:
    """Return the positions of the EEG channels among a file's tidied signal names."""
    possible = [i for i, name in enumerate(names) if name and not _NOT_EEG.search(name)]
    named = [
        i
        for i in possible
        if _NUMBERED.fullmatch(names[i]) or all(map(_POSITION.fullmatch, names[i].split("-")))
    ]
    return named or possible


def site(name: str) -> str:
    """Return a key that is equal for two names of one place on the head, such as T3 and T7."""
    key = tidy_name(name).lower()
    return _OLD_NAMES.get(key, key)


def find_channel(name: str, channels: Sequence[str]) -> int:
    if name in channels:
        return channels.index(name)
    for index, channel in enumerate(channels):
        if site(channel) == site(name):
            return index
    raise NeurocoreError(f"There is no channel {name!r}. Choose one of: {', '.join(channels)}.")


def position(name: str) -> tuple[float, float] | None:
    """Return a rough place on a head map of radius 1 (x to the right, y to the nose)."""
    match = _POSITION.fullmatch(site(name))
    if match is None:
        return None
    y = _ROW_HEIGHT[match[1]]
    if match[2] == "z":
        return 0.0, y
    number = int(match[2])
    side, rank = (-1 if number % 2 else 1), (number + 1) // 2
    if match[1] in ("a", "m"):
        return side * 1.1, y
    if match[1] in ("fp", "o", "i"):
        return side * 0.26, y * 0.96
    outwards = rank / 4
    y *= 1 + 0.17 * outwards**2
    return side * outwards * max(0.8**2 - y**2, 0.2) ** 0.5, y


_ROW_HEIGHT = {
    **{"fp": 0.82, "af": 0.62, "f": 0.39, "ft": 0.2, "fc": 0.2, "t": 0.0, "c": 0.0, "a": 0.0},
    **{"tp": -0.2, "cp": -0.2, "m": -0.3, "p": -0.4, "po": -0.62, "o": -0.82, "i": -1.0},
}
