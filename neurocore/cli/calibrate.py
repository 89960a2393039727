"""``neurocore calibrate``."""

import datetime
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from neurocore.cli import options
from neurocore.errors import NeurocoreError, NeurocoreWarning

if TYPE_CHECKING:
    from neurocore.engine.messages import Fitted

_Labels = dict[str, float | str]


def calibrate(
    metric: Annotated[options.Metric, Argument(help="The level to calibrate.")],
    player: Annotated[str, Option(help=f"{options.PLAYER_HELP} A new name adds a player.")],
    low: Annotated[list[Path] | None, Option(help="A recording of rest. Repeatable.")] = None,
    high: Annotated[list[Path] | None, Option(help="A recording of the task. Repeatable.")] = None,
    rated: Annotated[
        list[str] | None,
        Option(
            metavar="FILE=VALENCE,AROUSAL",
            help="For emotion: a recording and its ratings, 1 to 9; or FILE=happy. Repeatable.",
        ),
    ] = None,
    source: options.Source = None,
    stimuli: Annotated[
        Path | None, Option(help="For emotion: a folder of sounds and pictures, as in sad.mp3.")
    ] = None,
    model: Annotated[
        str, Option(help="higuchi (one channel), combined (all), or best for the recommended one.")
    ] = "higuchi",
    channel: Annotated[str | None, Option(help="Use this channel. [default: the best]")] = None,
    window: Annotated[
        int | None, Option(help="Samples at 128 Hz, 128 to 2048. [default: 128; for emotion 1024]")
    ] = None,
    block_seconds: Annotated[
        float, Option(max=300, help="Length of each of the guided run's blocks.")
    ] = 25,
    rate: options.Rate = None,
    montage: options.Montage = None,
    seed: options.Seed = None,
    headless: options.Headless = False,
    fullscreen: options.Fullscreen = False,
    mute: options.Mute = False,
    json: options.Json = False,
) -> None:
    """Learn a player's own signal: guided on screen, or from recordings."""
    from neurocore.engine.equipment import choose_source
    from neurocore.models import check_model
    from neurocore.models.calibration import (
        DEFAULT_WINDOW,
        EMOTION_WINDOW,
        least_seconds,
    )
    from neurocore.models.interface import LabelledTrial, Run
    from neurocore.plugins import CalibrationRequest, load_screen
    from neurocore.sources.spec import ReplaySpec

    is_emotion = metric is options.Metric.emotion
    window = (EMOTION_WINDOW if is_emotion else DEFAULT_WINDOW) if window is None else window
    check_model("higuchi" if model == "best" else model, window)
    if is_emotion and channel is not None:
        raise NeurocoreError(
            "Emotion uses the nearest electrodes to FC6, AF3 and F4. Leave out --channel."
        )
    keeper = _Keeper(player, metric.value)
    if files := _labelled_files(is_emotion, low or [], high or [], rated or []):
        from neurocore.engine.fitting import fit_models

        if source is not None:
            raise NeurocoreError("To calibrate from files, leave out --source.")
        trials = [
            LabelledTrial(options.read(file, rate, montage, keeper.player), given)
            for file, given in files
        ]
        fitted = fit_models([Run(trials, datetime.date.today())], model, channel, window)
        keeper.store(fitted, fitted.chosen)
    else:
        seed = options.seed_or_random(seed)
        spec = choose_source(source, keeper.player, rate=rate, seed=seed, montage=montage)
        if isinstance(spec, ReplaySpec):
            instead = "--rated" if is_emotion else "--low or --high"
            raise NeurocoreError(f"A recording cannot do the tasks. Give it with {instead}.")
        if not block_seconds >= (shortest := least_seconds(window)[0] + (3 if is_emotion else 1)):
            raise NeurocoreError(f"--block-seconds must be at least {shortest:g} for this window.")
        load_screen("calibration")(
            CalibrationRequest(
                source=spec,
                seed=seed,
                channel=channel,
                headless=headless,
                fullscreen=fullscreen,
                mute=mute,
                metric=metric.value,
                model=model,
                window=window,
                block_seconds=block_seconds,
                stimuli=stimuli,
                replaces=keeper.player.profile.calibration(metric.value) if keeper.player else None,
                store=keeper.store,
            )
        )
    keeper.report(json)


def _labelled_files(
    is_emotion: bool, low: list[Path], high: list[Path], rated: list[str]
) -> list[tuple[Path, _Labels]]:
    if is_emotion:
        if low or high:
            raise NeurocoreError("Emotion takes its recordings as --rated FILE=VALENCE,AROUSAL.")
        return list(map(_rated_file, rated))
    if rated or bool(low) != bool(high):
        raise NeurocoreError("To calibrate from files, give both --low and --high.")
    return [(f, {"label": name}) for name, files in (("low", low), ("high", high)) for f in files]


def _rated_file(text: str) -> tuple[Path, _Labels]:
    from neurocore.feelings import PLACES, rating_for

    file, _, feeling = text.rpartition("=")
    ratings = [rating_for(place) for place in PLACES.get(feeling.strip().lower(), ())]
    if numbers := re.fullmatch(r"\s*(\d(?:\.\d+)?)\s*[,; ]\s*(\d(?:\.\d+)?)\s*", feeling):
        ratings = list(map(float, numbers.groups()))
    if not file or not ratings or not all(1 <= rating <= 9 for rating in ratings):
        raise NeurocoreError(
            f"--rated takes FILE=VALENCE,AROUSAL, each from 1 to 9, or FILE= and one of "
            f"{', '.join(PLACES)}; got {text!r}."
        )
    return Path(file), {"valence": ratings[0], "arousal": ratings[1]}


class _Keeper:
    """Stores a result as soon as there is one, and says at the end what was stored."""

    def __init__(self, name_or_path: str, metric: str) -> None:
        from neurocore.clinic.players import find_player

        self.player = find_player(name_or_path)
        self._name = name_or_path
        self._metric = metric
        self._fitted: Fitted | None = None
        self._model = ""

    def store(self, fitted: "Fitted", model: str) -> None:
        from neurocore.clinic.players import add_player
        from neurocore.clinic.profile import check_replacement, store_calibration
        from neurocore.clinic.trials import store_trials

        replaced = self.player.profile.calibration(self._metric) if self.player else None
        check_replacement(replaced, fitted.candidates[model].headset.simulated)
        self.player = self.player or add_player(self._name)
        store_calibration(self.player.path, self._metric, fitted.candidates[model])
        try:
            if fitted is not self._fitted:
                store_trials(self.player, self._metric, fitted.trials)
        except NeurocoreError as error:
            warnings.warn(f"Its recordings were not kept. {error}", NeurocoreWarning, stacklevel=2)
        self._fitted, self._model = fitted, model

    def report(self, json: bool) -> None:
        from neurocore.models import model_of

        fitted, player, metric = self._fitted, self.player, self._metric
        if fitted is None or player is None:
            raise NeurocoreError("Calibration was stopped before the end, so nothing was changed.")
        stored, name = fitted.candidates[self._model], player.profile.name
        if json:
            tested = {model: one.reliability for model, one in fitted.candidates.items()}
            options.print_json(
                {"player": name, "profile": str(player.path), "metric": metric, "weak": stored.weak}
                | {"recommended": fitted.recommended}
                | {"models": {model: one and one.model_dump() for model, one in tested.items()}}
                | stored.model_dump(mode="json", exclude_none=True)
            )
        else:
            print(f"Calibrated {metric} for {name}: {stored.describe()}.")
            for model, one in fitted.candidates.items():
                print(f"Reliability of {model}: {model_of(one).reliability_text}.")
            switch = f" To use it, add --model {fitted.recommended}."
            print(
                f"Recommended: {fitted.recommended}.{switch * (fitted.recommended != self._model)}"
            )
            print(f"Saved in {player.path}")
        if stored.weak:
            warnings.warn(
                f"This calibration is near chance, so the level may not follow {metric}. "
                "Check the contact, then calibrate again with longer blocks.",
                NeurocoreWarning,
                stacklevel=2,
            )
