"""The engine's readings, as a game needs them."""

from typing import NamedTuple

from games.kit.game import BLINK_SECONDS
from games.kit.theme import clamp
from neurocore.engine.link import EngineLink
from neurocore.engine.messages import EngineConfig, Hold, Status, Steer
from neurocore.reading import Reading, SignalState
from neurocore.recognition.calibration import Calibration
from neurocore.sources.spec import SIMULATOR_CONTROLS

_NOTICE_LINGERS_SECONDS = 0.5  # so that a stuttering signal cannot make it flash
_STEER_STEP = 0.1
_STARTING = Reading(
    time=0.0,
    state=SignalState.WARMING_UP,
    reason="Getting ready. The very first start takes a little longer.",
)


class Badge(NamedTuple):
    text: str
    caution: bool


class Feed:
    """Owns the engine. With ``metric`` None it reports contact and no level."""

    def __init__(self, config: EngineConfig, metric: str | None) -> None:
        self._config = config
        self.metric = metric
        self.steered = metric or SIMULATOR_CONTROLS[0]
        self._connect()

    def _connect(self) -> None:
        self.link = EngineLink(self._config)
        self.reading = _STARTING
        self.notice: Reading | None = None  # the trouble that the player should be told of
        self._bad_for = self._good_for = 0.0

    def reconnect(self) -> None:
        self.close()
        self._connect()

    def close(self) -> None:
        self.link.close()

    def update(self, dt: float) -> None:
        self.reading = self.link.latest() or _STARTING
        if self.reading.state is SignalState.GOOD:
            self._good_for += dt
            self._bad_for = 0.0
            if self._good_for > _NOTICE_LINGERS_SECONDS:
                self.notice = None
        else:
            self._bad_for += dt
            self._good_for = 0.0
            if self._bad_for > BLINK_SECONDS and self.reading.state is not SignalState.WARMING_UP:
                self.notice = self.reading

    @property
    def status(self) -> Status | None:
        return self.link.status

    @property
    def ended(self) -> bool:
        return self.status is not None and self.status.ended

    @property
    def level(self) -> float | None:
        return self.reading.level(self.metric) if self.metric else None

    @property
    def calibration(self) -> Calibration | None:
        """The one in use, which may be a baseline."""
        return self.status.calibrations[self.metric] if self.status and self.metric else None

    @property
    def calibrated(self) -> bool:
        return self.calibration is not None and self.calibration.reliability is not None

    @property
    def badges(self) -> list[Badge]:
        """What anyone watching must know about where the level comes from."""
        if self.status is None:
            return []
        source = {
            "simulated": Badge("Simulated signal", True),
            "replayed": Badge("Replayed recording", True),
            "live": Badge(f"Live: {self.status.name}", False),
        }[self.status.kind]
        if self.metric and not self.calibrated:
            return [source, Badge("Uncalibrated", True)]
        if self.calibration and self.calibration.weak:
            return [source, Badge("Weak calibration", True)]
        return [source]

    @property
    def steered_value(self) -> float | None:
        """Where the chosen control of the simulator stands, or None for any other source."""
        return self.status.simulator.get(self.steered) if self.status else None

    def hold(self, held: bool) -> None:
        self.link.send(Hold(held))

    def steer(self, direction: int) -> None:
        if self.status and (value := self.steered_value) is not None:
            value = round(clamp(value + direction * _STEER_STEP), 1)
            self.status.simulator[self.steered] = value  # quick presses must add up
            self.link.send(Steer(self.steered, value))

    def steer_next_control(self) -> None:
        following = SIMULATOR_CONTROLS.index(self.steered) + 1
        self.steered = SIMULATOR_CONTROLS[following % len(SIMULATOR_CONTROLS)]
