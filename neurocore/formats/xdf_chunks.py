"""Checking an XDF file's chunks, since pyxdf sets memory aside for any count that it reads."""

import mmap
import struct
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from neurocore.formats.damage import damaged
from neurocore.formats.limits import MOST_CHANNELS

_MARK = b"XDF:"
_STREAM_HEADER, _SAMPLES, _CLOCK_OFFSET = 2, 3, 4
_BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")
_VALUE_BYTES = {"int8": 1, "int16": 2, "int32": 4, "int64": 8, "float32": 4, "double64": 8}
_SHORTEST_TEXT_BYTES = 2
_TIMESTAMP_BYTES = 8


@dataclass(eq=False)
class Stream:
    number: int
    header: ElementTree.Element
    chunks: list[slice] = field(default_factory=list)
    samples: int = 0

    def __post_init__(self) -> None:
        self.name = self.header.findtext("name", "")[:40]
        self.kind = self.header.findtext("type", "").strip().lower()
        self.rate = float(self.header.findtext("nominal_srate", "0"))
        self.channel_count = int(self.header.findtext("channel_count", "0"))
        self.value_type = self.header.findtext("channel_format", "")
        self.is_text = self.value_type == "string"

    def described(self, tag: str) -> list[str]:
        """Return each channel's label, unit or type; blanks if they are not all described."""
        channels = self.header.findall("desc/channels/channel")
        if len(channels) != self.channel_count:
            return [""] * min(self.channel_count, len(channels) + MOST_CHANNELS)
        return [channel.findtext(tag, "").strip() for channel in channels]

    def fits(self, samples: int, size: int) -> bool:
        if self.is_text:
            return samples * (1 + self.channel_count * _SHORTEST_TEXT_BYTES) <= size
        stamps = size - samples * (1 + self.channel_count * _VALUE_BYTES[self.value_type])
        return 0 <= stamps <= samples * _TIMESTAMP_BYTES and stamps % _TIMESTAMP_BYTES == 0


def survey(path: Path) -> tuple[list[Stream], bool]:
    """Return the streams with their sound chunks, and whether every chunk was sound."""
    streams: dict[int, Stream] = {}
    place, intact = len(_MARK), True
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        while place < len(content):
            try:
                place = _note_chunk(content, place, streams)
            except (ValueError, LookupError, struct.error):
                intact = False
                boundary = content.find(_BOUNDARY, place)
                place = len(content) if boundary < 0 else boundary + len(_BOUNDARY)
    if not intact and not any(stream.samples for stream in streams.values()):
        raise damaged("XDF file", "no samples match their header")
    return list(streams.values()), intact


def copy_streams(path: Path, streams: list[Stream], target: Path) -> None:
    with path.open("rb") as source, target.open("wb") as output:
        output.write(_MARK)
        for chunk in (chunk for stream in streams for chunk in stream.chunks):
            source.seek(chunk.start)
            output.write(source.read(chunk.stop - chunk.start))


def _note_chunk(content: mmap.mmap, start: int, streams: dict[int, Stream]) -> int:
    """Return where the next chunk starts."""
    length, place = _count(content, start)
    end = place + length
    if length < 2 or end > len(content):
        raise ValueError("a chunk runs past the end")
    [tag] = struct.unpack_from("<H", content, place)
    if tag not in (_STREAM_HEADER, _SAMPLES, _CLOCK_OFFSET):
        return end
    [number] = struct.unpack_from("<I", content, place + 2)
    place += 6
    if tag == _STREAM_HEADER:
        xml = content[place:end].decode(errors="replace")
        if "<!ENTITY" in xml or number in streams:
            raise damaged("XDF file", "a stream's header is not valid")
        streams[number] = Stream(number, ElementTree.fromstring(xml))
    elif tag == _SAMPLES:
        samples, place = _count(content, place)
        if streams[number].channel_count < 1 or not streams[number].fits(samples, end - place):
            raise ValueError("the samples do not fill their chunk")
        streams[number].samples += samples
    elif end - place != 2 * _TIMESTAMP_BYTES:
        raise ValueError("a clock offset has the wrong length")
    streams[number].chunks.append(slice(start, end))
    return end


def _count(content: mmap.mmap, place: int) -> tuple[int, int]:
    """Return a number whose first byte gives its width, and the place after it."""
    width = content[place]
    [count] = struct.unpack_from({1: "<B", 4: "<I", 8: "<Q"}[width], content, place + 1)
    return count, place + 1 + width
