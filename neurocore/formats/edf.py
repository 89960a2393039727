"""EDF, EDF+ and BDF."""

import math
import warnings
from collections import Counter

import edfio
import numpy as np

from neurocore.arrays import Floats
from neurocore.electrodes import microvolts_per, pick_eeg, tidy_name
from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.recording import Recording

_EDF_MARK, _BDF_MARK = b"0       ", b"\xffBIOSEMI"
_HEADER_BYTES_PER_SIGNAL = 256


def is_edf(content: bytes) -> bool:
    return content.startswith((_EDF_MARK, _BDF_MARK, _EDF_MARK.replace(b" ", b"\0")))


def read_edf(content: bytes) -> Recording:
    try:
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            recording = _parse(content)
    except (ValueError, LookupError, ArithmeticError, UnboundLocalError) as error:
        # edfio has no error class of its own: a damaged field fails wherever it is first used.
        raise NeurocoreError(f"the EDF header is damaged ({error}). Export it again.") from None
    if any("data record" in str(complaint.message) for complaint in complaints):
        message = f"The file is not as long as its header says; read {recording.duration:g} s."
        warnings.warn(message, NeurocoreWarning, stacklevel=2)
    return recording


def _parse(content: bytes) -> Recording:
    # Some writers pad the header with NUL where the format asks for spaces.
    header_size = _HEADER_BYTES_PER_SIGNAL * (1 + int(content[252:256].strip(b"\0 ")))
    if not _HEADER_BYTES_PER_SIGNAL < header_size < len(content):
        raise NeurocoreError("the file ends before its first sample. Export it again.")
    if b"\0" in content[:header_size]:
        content = content[:header_size].replace(b"\0", b" ") + content[header_size:]
    file = (
        edfio.read_bdf(content, header_encoding="latin-1")
        if content.startswith(_BDF_MARK)
        else edfio.read_edf(content, header_encoding="latin-1")
    )
    voltages = [signal for signal in file.signals if _scale(signal.physical_dimension)]
    signals = [voltages[i] for i in pick_eeg([tidy_name(signal.label) for signal in voltages])]
    if not signals:
        labels = ", ".join(signal.label for signal in file.signals)
        raise NeurocoreError(f"it holds no EEG channel, only: {labels}.")
    [(rate, _)] = Counter(signal.sampling_frequency for signal in signals).most_common(1)
    signals = [signal for signal in signals if signal.sampling_frequency == rate]
    return Recording(
        np.array([_microvolts(signal) for signal in signals]),
        rate,
        [tidy_name(signal.label) for signal in signals],
        [(note.onset, note.text) for note in file.annotations],
    )


def _scale(unit: str) -> float:
    """A blank unit is taken as microvolts. Zero means that the unit is no voltage."""
    return microvolts_per(unit.replace("Â", "").strip() or "uV") or 0.0


def _microvolts(signal: edfio.EdfSignal | edfio.BdfSignal) -> Floats:
    # Given an unusable range, edfio returns the uncalibrated numbers.
    try:
        gain = (signal.physical_max - signal.physical_min) / (
            signal.digital_max - signal.digital_min
        )
    except (ValueError, ZeroDivisionError):
        gain = math.nan
    if gain == 0 or not math.isfinite(gain):
        raise NeurocoreError(
            f"the physical range of {signal.label} is damaged, so its microvolts cannot be "
            "recovered. Export the recording again."
        )
    return signal.data * _scale(signal.physical_dimension)
