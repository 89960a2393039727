"""Reading recordings. A format is recognised by its content, never by the file's name."""

import os
from pathlib import Path

from neurocore.errors import NeurocoreError
from neurocore.formats.edf import is_edf, read_edf
from neurocore.recording import Recording, check_rate
from neurocore.text import decode

_LARGEST_FILE_BYTES = 4 * 2**30
_RATE_TOLERANCE = 0.01


def read_recording(path: str | os.PathLike[str], rate: float | None = None) -> Recording:
    """Read the EEG channels of an EDF, BDF, CSV or OpenBCI text file, in microvolts.

    ``rate``, in Hz, is needed only where the file does not give it.
    """
    file = Path(path)
    if rate is not None:
        rate = check_rate(rate)
    try:
        recording = _read(file, rate)
    except FileNotFoundError:
        raise NeurocoreError(f"{file}: no such file. Check the path.") from None
    except OSError as error:
        raise NeurocoreError(f"{file}: cannot be read: {error.strerror}.") from None
    except NeurocoreError as error:
        raise NeurocoreError(f"{file}: {error}") from None
    if rate is not None and abs(rate / recording.rate - 1) > _RATE_TOLERANCE:
        raise NeurocoreError(
            f"{file}: the file's own rate is {recording.rate:g} Hz, not {rate:g}. Leave out --rate."
        )
    return recording


def _read(file: Path, rate: float | None) -> Recording:
    size = file.stat().st_size
    if not file.is_file():
        raise NeurocoreError("this is not a file. Give the path of one recording.")
    if size == 0:
        raise NeurocoreError("the file is empty.")
    if size > _LARGEST_FILE_BYTES:
        raise NeurocoreError("the file is larger than the limit of 4 GiB. Split it up.")
    content = file.read_bytes()
    if is_edf(content):
        return read_edf(content)

    # pandas is slow to import, and EDF does without it.
    from neurocore.formats.openbci import is_openbci, read_openbci
    from neurocore.formats.plain_csv import read_plain_csv

    text = decode(content)
    if "\0" in text[:4096]:
        raise NeurocoreError("this is not an EDF, BDF or CSV file. Export it as one of those.")
    return read_openbci(text, rate) if is_openbci(text) else read_plain_csv(text, rate)
