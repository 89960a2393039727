"""What the raw number behind a level is. Its column ends in ``_fd`` whatever it holds."""

from typing import NamedTuple

from neurocore.models import AnyCalibration
from neurocore.models.bands.protocols import Protocol
from neurocore.models.combined.calibration import CombinedCalibration


class Measure(NamedTuple):
    name: str
    # Of an axis: about the effect of mental work. On a tighter one, noise looks like change.
    least_range: float

    @property
    def variable(self) -> str:
        return self.name.replace(" ", "_")


_DIMENSION = Measure("dimension", 0.05)


def measure_of(calibration: AnyCalibration | None, protocol: Protocol | None) -> Measure:
    if isinstance(calibration, CombinedCalibration):
        return Measure("model output", 2 * calibration.spread)  # it has no unit of its own
    if protocol is None:
        return _DIMENSION
    if protocol.reward and protocol.inhibit:
        return Measure("log band ratio", 0.2)
    return Measure("log band amplitude" if protocol.reward else "negated log band amplitude", 0.2)
