"""A stand-in for a calibration, from a few seconds of the player's own rest."""

import numpy as np

from neurocore.dsp.artefacts import SETTLE_SAMPLES, fit_limits
from neurocore.dsp.conditioning import RATE
from neurocore.dsp.tracking import warm_up_samples
from neurocore.electrodes import find_channel, position
from neurocore.reading import Cause
from neurocore.recognition.blocks import half_life_for
from neurocore.recognition.calibration import (
    DEFAULT_WINDOW,
    ArtefactLimits,
    Headset,
    HiguchiCalibration,
)
from neurocore.recognition.measures import measure_for
from neurocore.recognition.protocols import BandCalibration, Protocol
from neurocore.recognition.screening import Screened
from neurocore.recognition.trials import Trial

BASELINE_SAMPLES = 10 * RATE

_KMAX = 8
_LEAST_SPREAD = 0.03  # about the size of the effect of mental work; a few seconds understate noise
_LEAST_BAND_SPREAD = 0.15  # an amplitude 23% above the baseline gives a level of 0.8
_BAND_FILTER_SECONDS = 0.2  # their delay
_LEAST_CLEAN_SHARE = 0.4
_BACK_OF_HEAD_BONUS = 0.15  # far from eyes and jaw, and where effort shows most reliably


def fit_baseline(
    rest: Screened, headset: Headset, channel: int | None
) -> HiguchiCalibration | Cause:
    """Centre the level on this rest, or say what spoilt it. ``channel`` fixes the row to use."""
    rows = slice(None) if channel is None else slice(channel, channel + 1)
    rest, names = rest.cut(rows), headset.channels[rows]
    limits = fit_limits([rest.signal])
    trial = Trial.judged(rest, limits)
    dimensions = trial.dimensions(DEFAULT_WINDOW, [_KMAX])[:, 0]
    clean = np.isfinite(dimensions).mean(axis=1)
    if clean.max() < _LEAST_CLEAN_SHARE:
        return trial.main_trouble()
    towards_nose = np.array([(position(name) or (0.0, 0.0))[1] for name in names])
    merit = np.where(clean >= _LEAST_CLEAN_SHARE, clean - _BACK_OF_HEAD_BONUS * towards_nose, -1)
    best = int(merit.argmax())
    mean = round(float(np.nanmean(dimensions[best])), 5)
    return HiguchiCalibration(
        channel=names[best],
        kmax=_KMAX,
        direction="rises",
        threshold=mean,
        spread=round(max(float(np.nanstd(dimensions[best])), _LEAST_SPREAD), 5),
        rest=mean,
        window=DEFAULT_WINDOW,
        half_life=half_life_for(DEFAULT_WINDOW),
        limits=ArtefactLimits(**limits[best]._asdict()),
        headset=headset,
    )


def fit_band_baseline(
    rest: Screened, headset: Headset, protocol: Protocol
) -> BandCalibration | Cause:
    """Centre a protocol's level on this rest, or say what spoilt it."""
    names = protocol.sites_on(headset.channels)
    at_sites = rest.cut([find_channel(name, headset.channels) for name in names])
    limits = fit_limits([at_sites.signal])
    uncentred = BandCalibration(
        protocol=protocol,
        channels=names,
        threshold=0,
        spread=_LEAST_BAND_SPREAD,
        window=DEFAULT_WINDOW,
        half_life=round(half_life_for(DEFAULT_WINDOW) - _BAND_FILTER_SECONDS, 3),
        limits=tuple(ArtefactLimits(**one._asdict()) for one in limits),
        headset=headset,
    )
    values, _ = measure_for(uncentred, headset).push(rest)
    values = values[SETTLE_SAMPLES + warm_up_samples(DEFAULT_WINDOW) :]
    if np.isfinite(values).mean() < _LEAST_CLEAN_SHARE:
        return Trial.judged(at_sites, limits).main_trouble()
    mean = round(float(np.nanmean(values)), 5)
    spread = round(max(float(np.nanstd(values)), _LEAST_BAND_SPREAD), 5)
    return uncentred.model_copy(update={"threshold": mean, "rest": mean, "spread": spread})
