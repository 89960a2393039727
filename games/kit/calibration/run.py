"""Guided calibration's entry point."""

import contextlib

from games.kit.calibration.guide import Guide, Step
from games.kit.calibration.view import GuideView
from games.kit.feed import Feed
from games.kit.flat.audio import Audio
from games.kit.flat.window import Window
from neurocore.engine.messages import EngineConfig
from neurocore.errors import NeurocoreError
from neurocore.plugins import CalibrationRequest
from neurocore.recognition.calibration import Calibration


def calibrate(request: CalibrationRequest) -> Calibration | None:
    """Return the calibration that was stored, or None if the player left before the end."""
    feed = Feed(EngineConfig(request.source, {}, request.channel), None)
    with contextlib.closing(feed), Window("neurocore calibration", request) as window:
        guide = Guide(request, feed)
        view, audio = GuideView(guide), Audio(guide.settings)
        while guide.step is not Step.DONE:
            dt = window.next_frame()
            for action in window.actions(guide.menu, view.buttons):
                guide.handle(action)
            guide.update(dt)
            while guide.sounds:
                audio.play(guide.sounds.pop(0))
            view.draw(window.canvas)
            window.show()
    if guide.calibration is None and guide.problem:
        raise NeurocoreError(guide.problem)
    return guide.calibration
