import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from games.pipe.board import OFFSETS, Shape
from games.pipe.generator import draft_board
from games.pipe.layout import path_point


def make_board(number, rng):
    return next(filter(None, draft_board(number, rng)))


@settings(max_examples=200)
@given(st.integers(1, 12), st.integers())
def test_every_board_starts_unsolved_and_can_be_solved_by_turning(number, seed):
    board = make_board(number, random.Random(seed))
    assert not board.solved
    for cell, entry, way_out in board.solution:
        for _ in range(3):
            board.pieces[cell].turns += board.pieces[cell].way_out(entry) != way_out
    assert list(board.route()) == [board.source, *board.solution, board.drain]


def test_boards_grow_and_come_to_need_crossings_and_reservoirs():
    for seed in range(10):
        first, late = (make_board(number, random.Random(seed)) for number in (1, 7))
        assert len(late.solution) > 2 * len(first.solution)
        assert {late.pieces[cell].shape for cell, _, _ in late.solution} == set(Shape)


@pytest.mark.parametrize(
    ("entry", "way_out"), [(a, b) for a in range(4) for b in range(4) if a != b]
)
def test_water_runs_from_side_to_side_inside_its_cell(entry, way_out):
    for share, side in ((0, entry), (1, way_out)):
        assert path_point(entry, way_out, share) == pytest.approx([x / 2 for x in OFFSETS[side]])
    assert math.hypot(*path_point(entry, way_out, 0.5)) < 0.25
