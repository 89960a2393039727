"""The scenes that every game passes through, from title to results. Nothing here draws."""

import dataclasses
import warnings
from enum import Enum, auto
from functools import partial
from typing import Generic, NamedTuple

from games.kit.controls import Action, Choice, Input, Menu
from games.kit.feed import Feed
from games.kit.game import Game, RulesT
from games.kit.settings import Settings
from games.kit.tally import Tally
from neurocore.clinic.sessions import save_session
from neurocore.engine.messages import EngineConfig
from neurocore.errors import NeurocoreError, NeurocoreWarning
from neurocore.plugins import PlayRequest, PlayResult

STEP_SECONDS = 1 / 240
_LONGEST_FRAME_SECONDS = 0.25  # after a hitch, play resumes rather than racing to catch up
_HEADLESS_PATIENCE_SECONDS = 60.0  # nobody is there to mend the signal
_RESULTS_DEAF_SECONDS = 0.6  # a key meant for the game must not dismiss them


class Scene(Enum):
    TITLE = auto()
    WARM_UP = auto()
    PLAY = auto()
    PAUSE = auto()
    RESULTS = auto()


class Aim(NamedTuple):
    """What is rewarded, in a player's words."""

    noun: str
    adjective: str
    verb: str


_AIMS = {
    "concentration": Aim("concentration", "focused", "focus"),
    "relaxation": Aim("relaxation", "relaxed", "relax"),
    "stress": Aim("calm", "calm", "stay calm"),
}


def open_feed(request: PlayRequest, metric: str) -> Feed:
    calibration = request.player.profile.calibrations.get(metric) if request.player else None
    config = EngineConfig(request.source, {metric: calibration}, request.channel, held=True)
    return Feed(config, metric)


class Flow(Generic[RulesT]):
    """A stack of scenes, empty once the player has quit. Pause lies on top of what it paused."""

    def __init__(self, game: Game[RulesT], request: PlayRequest, feed: Feed) -> None:
        self.game = game
        self.request = request
        self.feed = feed
        self.aim = _AIMS["stress" if game.metric == "stress" else request.goal]
        self.settings = Settings.for_request(request)
        self.duration = request.duration or game.round_seconds
        self.rules = game.new_rules(request.seed)
        self.tally = Tally()
        self.result = PlayResult(game=game.name, goal=self.aim.noun)
        self.best_score: int | None = None  # of the earlier rounds in this sitting
        self.sounds: list[str] = []  # for the front end to play and clear
        self.scene_seconds = 0.0
        self.menu = Menu(self._choices)
        self._stack = [Scene.TITLE]
        self._rounds = 0
        self._unspent = 0.0
        self._last_arrival = 0.0
        if request.headless:
            self._start_round()

    @property
    def scene(self) -> Scene | None:
        return self._stack[-1] if self._stack else None

    @property
    def power(self) -> float | None:
        """The level, turned so that more is better."""
        return None if self.feed.level is None else self.to_power(self.feed.level)

    @property
    def in_round(self) -> bool:
        """Whether a round is under way, even if paused."""
        return Scene.PLAY in self._stack

    def to_power(self, level: float) -> float:
        return level if self.aim is _AIMS["concentration"] else 1 - level

    def handle(self, action: Input) -> None:
        self.settings.handle(action)
        if action is Action.QUIT:
            self.quit()
        elif self.scene is Scene.RESULTS and self.scene_seconds < _RESULTS_DEAF_SECONDS:
            return
        elif self.scene in (Scene.WARM_UP, Scene.PLAY):
            self._handle_in_play(action)
        elif self.scene is Scene.PAUSE and action in (Action.BACK, Action.PAUSE):
            self._resume()
        elif action is Action.BACK:
            self.quit()
        elif sound := self.menu.handle(action):
            self.sounds.append(sound)

    def update(self, dt: float) -> None:
        had_notice = self.feed.notice is not None
        self.feed.update(dt)
        self.scene_seconds += dt
        if self.scene is Scene.WARM_UP:
            self._warm_up()
        elif self.scene is Scene.PLAY:
            if self.feed.notice and not had_notice:
                self.sounds.append("trouble")
            self._play(dt)

    def frame_shown(self, dt: float, now: float) -> None:
        """Note that a frame reached the screen at ``now``, on the ``perf_counter`` clock."""
        arrival = self.feed.reading.arrival
        if self.scene is Scene.PLAY and self.scene_seconds > 0:
            self.tally.add_frame(dt, now - arrival if arrival > self._last_arrival else None)
        self._last_arrival = max(arrival, self._last_arrival)

    def quit(self) -> None:
        """Leave, keeping a round that was under way."""
        under_way = self.in_round
        self._stack = []
        if under_way:
            self._record_round()

    def _handle_in_play(self, action: Input) -> None:
        hands = self.game.hands
        if action in (Action.BACK, Action.PAUSE):
            self._show(*self._stack, Scene.PAUSE)
            self.sounds.append("move")
        elif action is Action.NEXT:
            self.feed.steer_next_control()
        elif action in (Action.MORE, Action.LESS) or (
            not hands and action in (Action.UP, Action.DOWN)
        ):
            self.feed.steer(1 if action in (Action.MORE, Action.UP) else -1)
        elif hands and self.scene is Scene.PLAY:
            hands.handle(self.rules, action)

    def _choices(self) -> list[Choice]:
        if self.scene is Scene.PAUSE:
            sound = "off" if self.settings.mute else "on"
            motion = "reduced" if self.settings.reduced_motion else "full"
            return [
                Choice("Keep playing", self._resume),
                Choice(f"Sound: {sound}", partial(self.settings.handle, Action.MUTE)),
                Choice(f"Motion: {motion}", partial(self.settings.handle, Action.MOTION)),
                Choice("End round", self._end_round),
            ]
        if self.scene in (Scene.TITLE, Scene.RESULTS):
            label = "Play" if self.scene is Scene.TITLE else "Play again"
            return [Choice(label, self._start_round), Choice("Quit", self.quit)]
        return []

    def _show(self, *stack: Scene) -> None:
        self._stack = list(stack)
        self.scene_seconds = 0.0
        self.menu.selected = 0
        self.feed.hold(self.scene not in (Scene.WARM_UP, Scene.PLAY))

    def _resume(self) -> None:
        self._show(*self._stack[:-1])

    def _start_round(self) -> None:
        if self.feed.ended:
            self.feed.reconnect()
        if self.tally.seconds:
            self.best_score = max(self.best_score or 0, self.rules.score)
            self._rounds += 1
            self.rules = self.game.new_rules(self.request.seed + self._rounds)
        self.tally = Tally()
        self._show(Scene.WARM_UP)

    def _warm_up(self) -> None:
        if self.feed.level is not None:
            self.sounds.append("start")
            self._show(Scene.PLAY)
            return
        if self.feed.status is None:
            self.scene_seconds = 0.0
        impatient = self.request.headless and self.scene_seconds > _HEADLESS_PATIENCE_SECONDS
        if self.feed.ended or impatient:
            raise NeurocoreError(
                "The signal was never clean enough to give a level. "
                + (
                    "See why with: neurocore inspect"
                    if self.feed.ended
                    else self.feed.reading.reason
                )
            )

    def _play(self, dt: float) -> None:
        self._unspent += min(dt, _LONGEST_FRAME_SECONDS)
        level, power = self.feed.level, self.power
        while self._unspent >= STEP_SECONDS and self.tally.seconds < self.duration:
            self._unspent -= STEP_SECONDS
            if self.request.headless and self.game.hands:
                self.game.hands.play_by_itself(self.rules, STEP_SECONDS)
            self.rules.step(STEP_SECONDS, power)
            self.tally.add(STEP_SECONDS, level, power)
        if self.tally.seconds >= self.duration or self.feed.ended:
            self._end_round()

    def _end_round(self) -> None:
        if self.request.headless:
            self.quit()
        elif self.in_round and self.tally.seconds:
            self._show(Scene.RESULTS)
            self._record_round()
            self.sounds.append("results")
        else:
            self._show(Scene.TITLE)

    def _record_round(self) -> None:
        tally, status, calibration = self.tally, self.feed.status, self.feed.calibration
        if not tally.seconds or status is None:
            return
        self.result = PlayResult(
            game=self.game.name,
            score=self.rules.score,
            seconds=round(tally.seconds, 2),
            mean_level=tally.mean_level,
            withheld=tally.withheld,
            fps=tally.fps,
            latency_ms_p95=tally.latency_ms_p95,
            goal=self.aim.noun,
            signal=status.kind,
            calibrated=self.feed.calibrated,
        )
        summary = dataclasses.asdict(self.result) | {
            "metric": self.game.metric,
            "source": status.name,
            "seed": self.request.seed + self._rounds,
            "calibration": calibration and calibration.model_dump(mode="json"),
        }
        del summary["session"]
        try:
            folder = save_session(self.request.player, tally.started, summary, tally.curve)
        except NeurocoreError as error:
            warnings.warn(f"The round was not saved. {error}", NeurocoreWarning, stacklevel=2)
        else:
            self.result = dataclasses.replace(self.result, session=str(folder))
