"""A player's profile, and its YAML file."""

import unicodedata
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, field_validator

from neurocore.clinic.storage import write_atomically
from neurocore.clinic.typed_yaml import TypedYaml, dump
from neurocore.errors import NeurocoreError
from neurocore.reading import METRICS
from neurocore.recognition.calibration import Calibration
from neurocore.text import decode

PROFILE_VERSION = 1
LONGEST_NAME = 100
_LARGEST_BYTES = 2**20

Goal: TypeAlias = Literal["concentration", "relaxation"]


def tidy_player_name(name: str) -> str:
    tidy = " ".join(unicodedata.normalize("NFC", name).split())
    if not 0 < len(tidy) <= LONGEST_NAME or any(
        unicodedata.category(c) in ("Cc", "Cs") for c in tidy
    ):
        raise ValueError(f"a name needs 1 to {LONGEST_NAME} printable characters")
    return tidy


class Profile(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    version: int = PROFILE_VERSION
    name: Annotated[str, AfterValidator(tidy_player_name)]
    notes: str = ""
    goal: Annotated[Goal, BeforeValidator(lambda goal: str(goal).strip().lower())] = "concentration"
    calibrations: dict[str, Calibration] = {}

    @field_validator("calibrations")
    @classmethod
    def _known_metrics(cls, calibrations: dict[str, Calibration]) -> dict[str, Calibration]:
        if unknown := set(calibrations) - set(METRICS):
            raise ValueError(f"{unknown.pop()!r} should be {' or '.join(METRICS)}")
        return calibrations


def read_profile(path: Path) -> Profile:
    return _read(path)[1]


def write_new_profile(path: Path, profile: Profile) -> None:
    write_atomically(path, dump(profile.model_dump(mode="json", exclude={"calibrations"})))


def store_calibration(path: Path, metric: str, calibration: Calibration) -> None:
    """Set one calibration in the file as it is now, leaving the rest as it was typed."""
    document, profile = _read(path)
    if "version" not in document.values:
        document = TypedYaml(document.with_entry("version", PROFILE_VERSION))
    calibrations = {**profile.calibrations, metric: calibration}
    stored = {name: each.model_dump(mode="json") for name, each in calibrations.items()}
    write_atomically(path, document.with_entry("calibrations", stored))


def _read(path: Path) -> tuple[TypedYaml, Profile]:
    try:
        if path.stat().st_size > _LARGEST_BYTES:
            raise NeurocoreError("a profile can be at most 1 MiB. Is this the right file?")
        document = TypedYaml(decode(path.read_bytes()))
        version = str(document.values.get("version", PROFILE_VERSION))
        if version.isdecimal() and int(version[:9]) > PROFILE_VERSION:
            raise NeurocoreError(f"it is a version {version} profile. Update neurocore to open it.")
        return document, document.validate(Profile)
    except OSError as error:
        raise NeurocoreError(f"{path}: cannot be read: {error.strerror}.") from None
    except NeurocoreError as error:
        raise NeurocoreError(f"{path}: {error}") from None
