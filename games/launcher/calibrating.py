"""Starting a calibration: guided, or from recordings."""

from functools import partial

import pygame_gui

from games.kit.frontend import Box
from games.kit.theme import PAPER
from games.launcher.app import Launcher
from games.launcher.files import file_entry, typed_path
from games.launcher.page import Page
from neurocore.clinic.players import load_player
from neurocore.models import model_of
from neurocore.reading import EMOTION, METRICS

_CHOICE, _LEFT, _RIGHT = Box(140, 92, 1000, 156), Box(140, 264, 420, 388), Box(576, 264, 564, 388)
_LENGTHS = [("Usual", "25"), ("Longer, and more reliable", "45")]
_MODELS = [
    ("One channel", "higuchi"),
    ("All channels", "combined"),
    ("Whichever is better", "best"),
]
_STIMULI = "Folder"
_TASK_CARDS = (
    ("Guided", "The player rests and does a task by turns, with the headset on."),
    ("From recordings", "At least 15 s of each, from the headset used for play."),
)
_EMOTION_CARDS = (
    ("Guided", "The player hears seven pieces of music, and says how each felt."),
    (
        "Your own sounds and pictures",
        "Optional. Name each file after its emotion, as in happy.mp3 or sad.jpg. The emotions are "
        "neutral, sad, frustrated, fear, satisfied, pleasant and happy.",
    ),
)


class CalibratePage(Page):
    def __init__(self, app: Launcher, metric: str = METRICS[0]) -> None:
        super().__init__(app)
        self._metric = metric
        self.back_button()
        metrics = [(name.capitalize(), name) for name in (*METRICS, EMOTION)]
        menu = self.menu("What to calibrate", (172, 138), 356, metrics, metric)
        self.on(
            pygame_gui.UI_DROP_DOWN_MENU_CHANGED,
            menu,
            lambda _: app.show(partial(CalibratePage, metric=menu.selected_option[1])),
        )
        self._model = self.menu("Which sensors to use", (608, 138), 356, _MODELS, "")
        self._length = self.menu("Length", (172, 506), 356, _LENGTHS, "")
        self.button("Start", (368, 586), 160, self._start_guided, "primary")
        if metric == EMOTION:
            self.entry(_STIMULI, (608, 506), 500, hint="Leave it empty for our music")
        else:
            self._rest = file_entry(self, "Recording of rest", (608, 424), 500)
            self._task = file_entry(self, "Recording of the task", (608, 506), 500)
            self.button("Use these files", (928, 586), 180, self._use_files)

    def draw(self, dt: float) -> None:
        self.title(f"Calibrate {self.visit.name}")
        self.card(_CHOICE)
        now = "Not calibrated yet. Until then, what games show is less exact."
        if known := self.visit.calibration(self._metric):
            now = f"Now, from {known.date:%d %b %Y}: {model_of(known).reliability_text}."
        self.text(now, (174, 214), 17, PAPER, width=940)
        cards = _EMOTION_CARDS if self._metric == EMOTION else _TASK_CARDS
        for box, (title, words) in zip((_LEFT, _RIGHT), cards, strict=True):
            self.card(box)
            self.text(title, (box.left + 32, box.top + 40), 24, bold=True)
            self.paragraph(words, (box.left + 32, box.top + 68), box.width - 64, 17)

    def _start_guided(self) -> None:
        own = [f"--stimuli={typed_path(folder)}"] if (folder := self.typed(_STIMULI)) else []
        self._run(*self.visit.options(), f"--block-seconds={self._length.selected_option[1]}", *own)

    def _use_files(self) -> None:
        rest, task = (typed_path(entry.get_text()) for entry in (self._rest, self._task))
        file_options = [o for o in self.visit.options() if not o.startswith("--source")]
        self._run(*file_options, f"--low={rest}", f"--high={task}")

    def _run(self, *options: str) -> None:
        metric, player = self._metric, self.visit.player

        def finish() -> None:
            known = load_player(player.path).profile.calibration(metric) if player else None
            if player and known and known != player.profile.calibration(metric):
                self.app.go_home()
                self.app.notify(f"Calibrated {metric}: {model_of(known).reliability_text}.")

        model = f"--model={self._model.selected_option[1]}"
        arguments = ["calibrate", metric, model, *options]
        self.app.command("Calibrating", arguments, finish, "No new calibration")
