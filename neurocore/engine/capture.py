"""The blocks of signal that a guided calibration is made from."""

import datetime

import numpy as np

from neurocore.arrays import Floats
from neurocore.engine.fitting import fit_models
from neurocore.engine.messages import Fit, Fitted
from neurocore.errors import NeurocoreError
from neurocore.models.calibration import Headset
from neurocore.models.interface import LabelledTrial, Run
from neurocore.recording import SIMULATED, Recording


class Captures:
    def __init__(self, rate: float, headset: Headset) -> None:
        self._rate = rate
        self._headset = headset
        self._blocks: dict[int, list[Floats]] = {}
        self._current: int | None = None

    def add(self, data: Floats) -> None:
        if self._current is not None:
            self._blocks[self._current].append(data)

    def switch_to(self, block: int | None) -> None:
        self._current = block
        if block is not None:
            self._blocks[block] = [np.empty((len(self._headset.channels), 0))]

    def fit(self, request: Fit) -> Fitted:
        blocks, self._blocks, self._current = self._blocks, {}, None
        channels, origin = self._headset.channels, [(0.0, SIMULATED)] * self._headset.simulated
        trials = [
            LabelledTrial(
                Recording(np.hstack(blocks[number]), self._rate, channels, origin), labels
            )
            for number, labels in enumerate(request.labels)
        ]
        try:
            run = Run(trials, datetime.date.today())
            return fit_models([run], request.model, request.channel, request.window)
        except NeurocoreError as error:
            return Fitted(problem=str(error))
