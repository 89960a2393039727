"""Brain Chi's entry point."""

from games.brain_chi.rules import BrainChi
from games.brain_chi.view import BrainChiView
from games.kit.flat.run import run_game
from games.kit.game import Game
from neurocore.plugins import PlayRequest, PlayResult

GAME = Game(
    name="brain-chi",
    title="Brain Chi",
    metric="concentration",
    how_to_play={
        "concentration": "Sit still and focus. Your chi grows and beats off the bats.",
        "relaxation": "Sit still and relax. Your chi grows and beats off the bats.",
    },
    round_seconds=180,
    new_rules=BrainChi,
)


def play(request: PlayRequest) -> PlayResult:
    return run_game(GAME, BrainChiView, request)
