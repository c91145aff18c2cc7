"""TSFEL's 14 temporal features (Barandas et al. 2020), for all windows at once and without it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scoring.arrays import Floats

_NEIGHBOURS = 10


def temporal_features(windows: Floats, rate_hz: float) -> Floats:
    """(windows, 14) from (windows, samples), in TSFEL's order."""
    index = np.arange(windows.shape[1])
    centred_index = index - index.mean()
    steps = np.diff(windows)
    sizes, rises, falls = np.abs(steps), steps > 0, steps < 0
    energy = windows**2
    total_energy = energy.sum(axis=1)
    features = {
        "area under the curve": np.abs(windows[:, 1:] + windows[:, :-1]).sum(axis=1) / 2 / rate_hz,
        "autocorrelation": _decorrelation_lag(windows),
        "centroid": energy @ index / rate_hz / np.where(total_energy > 0, total_energy, 1),
        "mean absolute diff": sizes.mean(axis=1),
        "mean diff": steps.mean(axis=1),
        "median absolute diff": np.median(sizes, axis=1),
        "median diff": np.median(steps, axis=1),
        "negative turning points": (falls[:, :-1] & rises[:, 1:]).sum(axis=1),
        "neighbourhood peaks": _neighbourhood_peaks(windows),
        "positive turning points": (rises[:, :-1] & falls[:, 1:]).sum(axis=1),
        "signal distance": np.sqrt(1 + steps**2).sum(axis=1),
        "slope": windows @ centred_index / (centred_index @ centred_index),
        "sum absolute diff": sizes.sum(axis=1),
        "zero crossing rate": np.count_nonzero(np.diff(np.sign(windows)), axis=1),
    }
    return np.column_stack(list(features.values()))


def _decorrelation_lag(windows: Floats) -> Floats:
    """The first lag at which the autocorrelation is below 1/e; NaN if none is, within a third."""
    length = windows.shape[1]
    lags = np.arange(length // 3 + 1)
    spectrum = np.fft.rfft(windows - windows.mean(axis=1, keepdims=True), 256 * (length // 128 + 1))
    covariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, lags] / (length - lags)
    is_below = covariance < covariance[:, :1] / np.e
    lag = np.where(is_below.any(axis=1), is_below.argmax(axis=1), np.nan)
    return np.where(np.ptp(windows, axis=1) == 0, 1.0, lag)


def _neighbourhood_peaks(windows: Floats) -> Floats:
    """How many samples are higher than the ten on each side."""
    highest = sliding_window_view(windows, _NEIGHBOURS, axis=1).max(axis=2)
    around = np.maximum(highest[:, : -_NEIGHBOURS - 1], highest[:, _NEIGHBOURS + 1 :])
    return np.asarray((windows[:, _NEIGHBOURS:-_NEIGHBOURS] > around).sum(axis=1))
