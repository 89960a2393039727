"""A grid of pipe pieces. Water enters on the left edge and must leave on the right."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

Cell: TypeAlias = tuple[int, int]  # column and row

# Sides, clockwise, so that adding one is a quarter turn.
EAST, SOUTH, WEST, NORTH = range(4)
OFFSETS = ((1, 0), (0, 1), (-1, 0), (0, -1))


def opposite(side: int) -> int:
    return (side + 2) % 4


def beyond(cell: Cell, side: int) -> Cell:
    return cell[0] + OFFSETS[side][0], cell[1] + OFFSETS[side][1]


class Shape(Enum):
    STRAIGHT = auto()
    BEND = auto()
    CROSSING = auto()
    RESERVOIR = auto()  # straight, and slow to fill


@dataclass
class Piece:
    """Unturned, a bend joins east to south, and the others east to west."""

    shape: Shape
    turns: int = 0

    def way_out(self, entry: int) -> int | None:
        if self.shape is Shape.BEND:
            first, second = self.turns % 4, (self.turns + 1) % 4
            return {first: second, second: first}.get(entry)
        if self.shape is Shape.CROSSING or entry % 2 == self.turns % 2:
            return opposite(entry)
        return None


class Passage(NamedTuple):
    """The water's way through one cell, by the sides that it enters and leaves."""

    cell: Cell
    entry: int
    exit: int


@dataclass
class Board:
    columns: int
    rows: int
    pieces: dict[Cell, Piece]
    solution: list[Passage]  # one way through; there may be others

    @property
    def source(self) -> Passage:
        """The fixed pipe just outside the left edge."""
        return Passage(beyond(self.solution[0].cell, WEST), WEST, EAST)

    @property
    def drain(self) -> Passage:
        return Passage(beyond(self.solution[-1].cell, EAST), WEST, EAST)

    def after(self, passage: Passage) -> Passage | None:
        """Where the water goes next, or None if it would spill or has reached the drain."""
        cell, entry = beyond(passage.cell, passage.exit), opposite(passage.exit)
        if cell == self.drain.cell:
            return self.drain
        way_out = self.pieces[cell].way_out(entry) if cell in self.pieces else None
        return None if way_out is None else Passage(cell, entry, way_out)

    def route(self) -> Iterator[Passage]:
        """From the source, as far as the pieces now join up."""
        passage: Passage | None = self.source
        while passage is not None:
            yield passage
            passage = self.after(passage)

    @property
    def solved(self) -> bool:
        return self.drain in self.route()
