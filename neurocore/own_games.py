"""Finding and checking a ``Game`` that someone else wrote."""

import importlib.util
import inspect
import math
import sys
from pathlib import Path
from typing import TypeGuard

from neurocore.errors import NeurocoreError
from neurocore.game import Game
from neurocore.reading import METRICS


def is_game(thing: object) -> TypeGuard[type[Game]]:
    return isinstance(thing, type) and issubclass(thing, Game)


def checked(kind: type[Game]) -> type[Game]:
    name = kind.__name__
    if missing := sorted(kind.__abstractmethods__):
        raise NeurocoreError(f"The game {name} needs a method {' and a method '.join(missing)}.")
    if kind.metric not in METRICS:
        raise NeurocoreError(f"{name}.metric must be {' or '.join(METRICS)}, got {kind.metric!r}.")
    if not (isinstance(kind.seconds, int | float) and 0 < kind.seconds < math.inf):
        raise NeurocoreError(f"{name}.seconds must be a number above 0, got {kind.seconds!r}.")
    return kind


def game_in_file(path: Path) -> type[Game]:
    """Run a Python file, and return the one game that it defines."""
    spec = importlib.util.spec_from_file_location("_own_game", path)
    if not (path.is_file() and spec and spec.loader):
        raise NeurocoreError(f"{path}: no such file.")
    sys.path.append(str(path.resolve().parent))  # last, or a random.py there would stop the engine
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    own = {k for k in vars(module).values() if is_game(k) and k.__module__ == spec.name}
    found = [kind for kind in own if not inspect.isabstract(kind)] or list(own)
    if len(found) != 1:
        raise NeurocoreError(
            f"{path} must define one subclass of neurocore.Game, and has {len(found)}."
        )
    return found[0]
