"""How large a recording may be. Counts are checked before memory is set aside for them."""

from neurocore.errors import NeurocoreError

_MOST_BYTES = 16 * 2**30
MOST_CHANNELS = 1024
LONGEST_LABEL = 80
_MOST_VALUES = 2**30  # 8 GiB in memory: nine hours of 64 channels at 500 Hz
_MOST_EXPANSION = 100  # recordings shrink to between a half and a twentieth
HARMLESS_BYTES = 32 * 2**20


def check_file_size(size: int) -> None:
    if size > _MOST_BYTES:
        raise NeurocoreError(
            f"it is larger than the limit of {_MOST_BYTES >> 30} GiB. Split it up."
        )


def check_shape(channels: int, samples: int) -> None:
    if channels > MOST_CHANNELS or channels * samples > _MOST_VALUES:
        raise NeurocoreError(
            f"{channels:,} channels of {samples:,} samples are beyond the limit of "
            f"{MOST_CHANNELS:,} channels and {_MOST_VALUES:,} values. Split it up."
        )
    if samples <= 0:
        raise NeurocoreError("the file ends before its first sample. Export it again.")


def check_expansion(packed: int, unpacked: int) -> None:
    check_file_size(unpacked)
    if unpacked > max(HARMLESS_BYTES, _MOST_EXPANSION * packed):
        raise NeurocoreError(
            f"it unpacks to more than the limit of {_MOST_EXPANSION} times its size. "
            "If it really is a recording, give it uncompressed."
        )
