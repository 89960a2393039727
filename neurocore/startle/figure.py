"""A picture of one channel's reactions, with the method beside Higuchi's."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from neurocore.dsp.higuchi import SlidingHiguchi
from neurocore.dsp.modified_amplitude import KMAX, RATE, WINDOW, Search
from neurocore.dsp.resample import DELAY_SECONDS
from neurocore.errors import NeurocoreError
from neurocore.recording import Event, Recording
from neurocore.startle.analysis import standardised, trace_of
from neurocore.startle.reaction import Reaction
from neurocore.startle.tracing import FRAME_SAMPLES, time_of

_INK, _BLUE, _GOLD, _GREY = "#14102e", "#1f6fb2", "#ffca54", "#8d8ba3"
_MOST_LABELS = 6
_LEAST_RISE = 1.5  # of the median: on a tighter axis, noise would look like a reaction


def save_figure(
    path: Path,
    recording: Recording,
    channel: str,
    reactions: list[Reaction],
    stimuli: list[Event],
    multiplier: float,
    search: Search | None,
) -> None:
    samples = standardised(recording, channel)
    modified = trace_of(samples, multiplier)
    higuchi = SlidingHiguchi(WINDOW, KMAX).push(samples)[FRAME_SAMPLES - 1 :: FRAME_SAMPLES]
    times = np.array([time_of(frame) for frame in range(modified.size)])
    own = [each for each in reactions if each.channel == channel]

    figure = Figure((10, 8.6 if search else 6.6), layout="constrained")
    axes = figure.subplots(4 if search else 3)
    eeg, ours, theirs = axes[:3]
    eeg.plot(np.arange(samples.size) / RATE - DELAY_SECONDS, samples, color=_INK, lw=0.3)
    _name(eeg, f"EEG at {_literal(channel)}", "µV")
    ours.plot(times, modified, color=_BLUE, lw=1.4)
    _name(ours, f"Modified amplitude, m = {multiplier:.2g}", "Fractal dimension")
    if (known := modified[np.isfinite(modified)] - 1).size:
        top = max(1.25 * known.max(), (1 + _LEAST_RISE) * np.median(known), 1e-12)
        ours.set_ylim(1 + min(known.min(), 0), 1 + top)
    theirs.plot(times, higuchi, color=_INK, lw=1.0)
    _name(theirs, "Higuchi, same windows", "Fractal dimension")
    theirs.set_xlabel("Seconds")
    for plot in (eeg, ours, theirs):
        plot.set_xlim(0, max(recording.duration, 1))
        _mark(plot, own, stimuli)
    for each in own[:_MOST_LABELS]:
        words = f"{each.duration:.1f} s, impulse {each.impulse:.3g}"
        words += f" ({each.artefact})" if each.artefact else ""
        at = each.onset + each.duration / 2
        ours.text(at, 0.96, words, transform=ours.get_xaxis_transform(), ha="center", va="top")
    handles, labels = ours.get_legend_handles_labels()
    if key := dict(zip(labels, handles, strict=True)):
        figure.legend(key.values(), key, loc="outside upper right", ncols=3, frameon=False)
    if search:
        _draw_search(axes[3], search, multiplier)
    try:
        figure.savefig(path, format="png", dpi=100)
    except OSError as error:
        raise NeurocoreError(f"{path}: the figure was not saved: {error.strerror}.") from None


def _literal(text: str) -> str:
    return text.replace("$", r"\$")  # matplotlib would read it as a formula


def _name(plot: Axes, title: str, unit: str) -> None:
    plot.set_title(title, loc="left", weight="bold", size=11)
    plot.set_ylabel(unit)
    plot.spines[["top", "right"]].set_visible(False)
    plot.ticklabel_format(axis="y", useOffset=False)


def _mark(plot: Axes, reactions: list[Reaction], stimuli: list[Event]) -> None:
    for each in reactions:
        colour, label = (_GREY, "With an artefact") if each.artefact else (_GOLD, "Reaction")
        plot.axvspan(
            each.onset, each.onset + each.duration, color=colour, alpha=0.35, lw=0, label=label
        )
    for stimulus in stimuli:
        plot.axvline(stimulus.onset, color=_INK, ls="--", lw=1, label="Stimulus")


def _draw_search(plot: Axes, search: Search, chosen: float) -> None:
    _name(plot, "Search for the multiplier", "z / largest z")
    for equation, words, colour in (
        (5, "Differences (5 to 7)", _BLUE),  # they are proportional to each other
        (8, "Ratio (8)", _INK),
        (9, "(FD - 1) / m (9)", _GREY),
    ):
        z = np.nan_to_num(search.separation(equation))
        shares = z / (np.abs(z).max() or 1)
        plot.semilogx(search.multipliers, shares, color=colour, label=words)
    plot.axvline(chosen, color=_GOLD, lw=3, zorder=0)
    plot.set_xlabel("Multiplier m")
    plot.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, frameon=False)
