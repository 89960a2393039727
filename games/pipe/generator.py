"""Making boards. A way through is laid first and then scrambled, so each can be solved."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from games.pipe.board import EAST, WEST, Board, Cell, Passage, Piece, Shape, beyond, opposite

_ATTEMPTS = 400
_BEND_SHARE = 0.55


class _Plan(NamedTuple):
    columns: int
    rows: int
    length: int
    crossings: int
    reservoirs: int


_PLANS = (
    _Plan(4, 3, 6, 0, 0),
    _Plan(5, 3, 8, 0, 0),
    _Plan(5, 4, 11, 0, 1),
    _Plan(6, 4, 13, 1, 1),
    _Plan(6, 5, 17, 1, 1),
    _Plan(7, 5, 21, 1, 2),
    _Plan(8, 6, 26, 2, 2),
)


def draft_board(number: int, rng: random.Random) -> Iterator[Board | None]:
    """Yield None after each bit of work, and then the board. They grow with ``number``, from 1."""
    plan = _PLANS[min(number, len(_PLANS)) - 1]
    straight_across = [Passage((column, 0), WEST, EAST) for column in range(plan.columns)]
    walks = []
    for _ in range(_ATTEMPTS):
        if walk := _walk(plan, rng):
            walks.append(walk)
        yield None
    solution = min(walks, key=lambda walk: _misfit(walk, plan), default=straight_across)
    yield _board_around(solution, plan, rng)


def _board_around(solution: list[Passage], plan: _Plan, rng: random.Random) -> Board:
    shapes: dict[Cell, Shape] = {}
    for cell, entry, way_out in solution:
        plain = Shape.STRAIGHT if way_out == opposite(entry) else Shape.BEND
        shapes[cell] = Shape.CROSSING if cell in shapes else plain
    straights = [cell for cell, shape in shapes.items() if shape is Shape.STRAIGHT]
    for cell in rng.sample(straights, min(plan.reservoirs, len(straights))):
        shapes[cell] = Shape.RESERVOIR
    spares = [Shape.BEND] * 6 + [Shape.STRAIGHT] * 4 + [Shape.CROSSING] * (plan.crossings > 0)
    pieces = {
        (column, row): Piece(shapes.get((column, row)) or rng.choice(spares))
        for column in range(plan.columns)
        for row in range(plan.rows)
    }
    board = Board(plan.columns, plan.rows, pieces, solution)
    while True:
        for piece in pieces.values():
            piece.turns = rng.randrange(4)
        if not board.solved:
            return board


def _walk(plan: _Plan, rng: random.Random) -> list[Passage] | None:
    """Wander from the left edge to the right, crossing earlier straights. None at a dead end."""
    walk: list[Passage] = []
    used: dict[Cell, Passage] = {}
    cell, heading = (0, rng.randrange(plan.rows)), EAST

    def is_open(side: int) -> bool:
        column, row = ahead = beyond(cell, side)
        if (earlier := used.get(ahead)) is not None:
            across = earlier.entry % 2 == earlier.exit % 2 != side % 2
            return across and plan.crossings > 0
        if column == plan.columns:
            return len(walk) >= plan.length - 3
        return column >= 0 and 0 <= row < plan.rows

    while cell[0] < plan.columns:
        turns = (0,) if cell in used else (0, 1, 3)
        sides = [side for turn in turns if is_open(side := (heading + turn) % 4)]
        if not sides:
            return None
        weights = [1 - _BEND_SHARE if side == heading else _BEND_SHARE / 2 for side in sides]
        [way_out] = rng.choices(sides, weights)
        walk.append(Passage(cell, opposite(heading), way_out))
        used[cell] = walk[-1]
        cell, heading = beyond(cell, way_out), way_out
    return walk


def _misfit(walk: list[Passage], plan: _Plan) -> int:
    crossings = len(walk) - len({passage.cell for passage in walk})
    return abs(len(walk) - plan.length) + 6 * abs(crossings - plan.crossings)
