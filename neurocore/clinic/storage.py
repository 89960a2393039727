"""The data folder, and writing to it safely."""

import os
import tempfile
from pathlib import Path

import platformdirs

from neurocore.errors import NeurocoreError


def data_home() -> Path:
    chosen = os.environ.get("NEUROCORE_HOME")
    if chosen:
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_data_path("neurocore", appauthor=False)


def write_atomically(path: Path, text: str) -> None:
    """Replace a file whole or not at all, readable by this account alone."""
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor, temporary = tempfile.mkstemp(dir=path.parent, prefix=".writing-")
        try:
            with os.fdopen(descriptor, "w", encoding="utf-8", newline="\n") as file:
                file.write(text)
                file.flush()
                os.fsync(file.fileno())
            Path(temporary).replace(path.resolve())
        finally:
            Path(temporary).unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> NeurocoreError:
    return NeurocoreError(
        f"{path}: cannot be written: {error.strerror}. Check the folder and the free space."
    )
