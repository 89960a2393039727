"""The engine's readings, as a game needs them."""

import math
from typing import NamedTuple, Self

from games.kit.game import BLINK_SECONDS
from games.kit.theme import clamp
from neurocore.engine.link import EngineLink, Line, Link
from neurocore.engine.messages import EngineConfig, Hold, Nudge, Status, Steer
from neurocore.models import AnyCalibration
from neurocore.models.bands.calibration import BandCalibration
from neurocore.models.bands.protocols import PROTOCOL
from neurocore.models.emotion.calibration import EmotionCalibration
from neurocore.reading import EMOTION, Goal, Reading, SignalState, lower_is_better
from neurocore.scoring.reward import relative_to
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
    """Starts an engine, or uses a line to one. With ``metric`` None it gives contact alone."""

    def __init__(
        self, engine: EngineConfig | Line, metric: str | None, goal: Goal = "concentration"
    ) -> None:
        self._engine = engine
        self._flipped = lower_is_better(metric or "", goal)
        self.metric = metric
        self.since_nudge = math.inf
        self.steered = {EMOTION: "valence", "stress": "stress"}.get(metric or "", "concentration")
        self._connect()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self.link.close("interrupted" if failure else "complete")

    def _connect(self) -> None:
        engine = self._engine
        self.link = Link(engine) if isinstance(engine, Line) else EngineLink(engine)
        self.reading = _STARTING
        self.notice: Reading | None = None  # the trouble that the player should be told of
        self._bad_for = self._good_for = 0.0

    def reconnect(self) -> None:
        """Start a replay again, as a new session."""
        if isinstance(self._engine, EngineConfig):
            self.link.close()
            self._connect()

    def update(self, dt: float) -> None:
        self.reading = self.link.latest() or _STARTING
        self.since_nudge += dt
        if self.reading.state is SignalState.GOOD:
            self._good_for += dt
            self._bad_for = 0.0
            if self._good_for > _NOTICE_LINGERS_SECONDS:
                self.notice = None
        else:
            self._bad_for += dt
            self._good_for = 0.0
            lasting = self._bad_for > BLINK_SECONDS or self.reading.state is SignalState.LOST
            if lasting and (self.notice or self.reading.state is not SignalState.WARMING_UP):
                self.notice = self.reading

    @property
    def status(self) -> Status | None:
        return self.link.status

    @property
    def ended(self) -> bool:
        return self.status is not None and self.status.ended

    @property
    def level(self) -> float | None:
        """For emotion it is the valence, or on a headset that cannot give it, the arousal."""
        if isinstance(known := self.calibration, EmotionCalibration):
            return self.reading.valence if known.valence else self.reading.arousal
        return self.reading.level(self.metric) if self.metric and known else None

    @property
    def power(self) -> float | None:
        """The level, turned so that more is better, with the reward threshold at 0.5."""
        if (level := self.level) is None or self.status is None:
            return None
        return relative_to(1 - level if self._flipped else level, self.status.threshold)

    @property
    def cut_off(self) -> bool:
        """Whether there is no signal to judge at all, so that clocks should stop."""
        return self.reading.state in (SignalState.LOST, SignalState.WARMING_UP)

    @property
    def calibration(self) -> AnyCalibration | None:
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
        badges = [
            {
                "simulated": Badge("Simulated signal", True),
                "replayed": Badge("Replayed recording", True),
                "live": Badge(f"Live: {self.status.name}", False),
            }[self.status.kind]
        ]
        if isinstance(bands := self.calibration, BandCalibration):
            where = bands.substitution or ", ".join(bands.sites)
            badges.append(Badge(f"{bands.protocol.name} at {where}"[:36], bool(bands.substitution)))
        elif self.metric not in (None, PROTOCOL) and not self.calibrated:
            badges.append(Badge("Uncalibrated", True))
        elif self.calibration and self.calibration.weak:
            badges.append(Badge("Weak calibration", True))
        if self.status.unsaved:
            badges.append(Badge(f"Not saving: {self.status.unsaved[:28]}", True))
        return badges

    @property
    def steered_value(self) -> float | None:
        """Where the chosen control of the simulator stands, or None for any other source."""
        return self.status.simulator.get(self.steered) if self.status else None

    def hold(self, held: bool) -> None:
        self.link.send(Hold(held))

    def nudge(self, direction: int) -> None:
        self.since_nudge = 0.0
        self.link.send(Nudge(direction))

    def steer(self, direction: int) -> None:
        if self.status and (value := self.steered_value) is not None:
            value = round(clamp(value + direction * _STEER_STEP), 1)
            self.status.simulator[self.steered] = value  # quick presses must add up
            self.link.send(Steer(self.steered, value))

    def steer_next_control(self) -> None:
        if self.metric == EMOTION:  # the other controls do nothing to it
            self.steered = "arousal" if self.steered == "valence" else "valence"
            return
        following = SIMULATOR_CONTROLS.index(self.steered) + 1
        self.steered = SIMULATOR_CONTROLS[following % len(SIMULATOR_CONTROLS)]
