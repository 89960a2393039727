"""A linear model of spatial, spectral and fractal features of all the channels."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from neurocore.models.calibration import Headset
from neurocore.models.combined.calibration import CombinedCalibration
from neurocore.models.interface import FitOptions, LevelModel, Measure, Run, Scorer
from neurocore.reading import Tolerance

if TYPE_CHECKING:
    from neurocore.models import AnyCalibration
    from neurocore.models.rest import Rest


class CombinedModel(LevelModel[CombinedCalibration]):
    name, title, stored_form = "combined", "all channels", CombinedCalibration

    @classmethod
    def fit(cls, runs: Sequence[Run], options: FitOptions) -> CombinedCalibration:
        from neurocore.models.combined.fitting import fit_combined
        from neurocore.models.trials import TwoStates

        return fit_combined(TwoStates.of(runs, options))

    def scorer(self, headset: Headset, tolerance: Tolerance = "normal") -> Scorer:
        from neurocore.models.combined.scorer import CombinedScorer

        return CombinedScorer(self.calibration, headset, tolerance)

    def for_today(self, rest: "Rest") -> list["AnyCalibration"]:
        from neurocore.models.combined.today import for_today

        return [*for_today(self.calibration, rest)]

    @property
    def warm_up(self) -> int:
        from neurocore.models.blocks import first_level_samples
        from neurocore.models.combined.features import first_feature_samples

        return first_level_samples(first_feature_samples(self.calibration.window))

    @property
    def measure(self) -> Measure:
        return Measure("model output", "", 2 * self.calibration.spread)

    @property
    def key(self) -> Hashable:
        """Each fit has a scale of its own."""
        return self.name, self.calibration.weights, self.calibration.window

    @property
    def key_text(self) -> str:
        return f"combined model of {self.calibration.date.isoformat()}"

    @property
    def explanation(self) -> str:
        return (
            "The model output is a weighted sum of fractal, spectral and spatial features, fitted "
            "to the player. It has no unit, and two calibrations' outputs cannot be compared. "
            "A model can also fit less well as its calibration ages."
        )

    @property
    def shortfall(self) -> str:
        names = self.calibration.left_out or ()
        which = ", ".join(names) if len(names) < 4 else f"{len(names)} sensors"
        return f"Without {which}" if names else ""
