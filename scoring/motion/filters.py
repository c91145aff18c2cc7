"""Band-limiting, resampling and calculus on evenly spaced series, with time on the first axis."""

import math

import numpy as np
from scipy import fft, ndimage

from scoring.arrays import Floats

BAND_HZ = 10.0
_BUTTERWORTH_ORDER = 8
_PADDING_CYCLES = 10  # of the cut-off frequency: the filter's ringing has died out by then
_SAMPLES_PER_CYCLE = 10  # of the cut-off frequency: enough for a cubic to interpolate between
_SLOPE_STENCIL = np.array([-1, 9, -45, 0, 45, -9, 1]) / 60
_INTERVAL_MEAN_STENCIL = np.array([-1, 13, 13, -1]) / 24


def band_limit(
    values: Floats, rate_hz: float, *, cutoff_hz: float = BAND_HZ, to_rate_hz: float | None = None
) -> Floats:
    """Low-pass (n, k) series with no phase shift, and resample them from their first sample on.

    The gain is that of an order 8 Butterworth filter run forwards and backwards. It is applied to
    the spectrum, so that it is the same at every sampling rate, even one under twice the cut-off.
    """
    count = len(values)
    lead = math.ceil(_PADDING_CYCLES * rate_hz / cutoff_hz)
    length = fft.next_fast_len(count + 2 * lead, real=True)
    series = _extend(values, lead, length - count - lead).T
    # The transform joins the two ends, so the ramp between them goes around it.
    start, rise = series[:, :1], series[:, -1:] - series[:, :1]
    spectrum = fft.rfft(series - start - rise * (np.arange(length) / (length - 1)))
    spectrum /= 1 + (fft.rfftfreq(length, 1 / rate_hz) / cutoff_hz) ** (2 * _BUTTERWORTH_ORDER)

    factor = math.ceil(_SAMPLES_PER_CYCLE * cutoff_hz / rate_hz - 0.1) if to_rate_hz else 1
    factor = max(factor, 1)
    if factor > 1 and length % 2 == 0:
        spectrum[:, -1] /= 2  # the Nyquist term splits in two once it is no longer the last
    smooth = fft.irfft(spectrum, length * factor) * factor
    smooth += start + rise * (np.arange(length * factor) / (factor * (length - 1)))
    if to_rate_hz is None:
        return np.ascontiguousarray(smooth[:, lead : lead + count].T)
    new_count = math.floor((count - 1) / rate_hz * to_rate_hz + 1e-3) + 1
    positions = factor * (lead + np.arange(new_count) * (rate_hz / to_rate_hz))
    return np.ascontiguousarray(_cubic_at(smooth, positions).T)


def derivative(values: Floats, rate_hz: float) -> Floats:
    """Per second. Central differences of order 6 lose under 2% up to a fifth of the rate."""
    slopes = ndimage.correlate1d(_extend(values, 3, 3), _SLOPE_STENCIL * rate_hz, axis=0)
    return np.asarray(slopes[3:-3])


def interval_means(values: Floats) -> Floats:
    """The mean over the interval that ends at each sample, and zero for the first."""
    means = ndimage.correlate1d(_extend(values, 2, 2), _INTERVAL_MEAN_STENCIL, axis=0)[2:-2]
    means[0] = 0
    return np.asarray(means)


def integral(values: Floats, rate_hz: float) -> Floats:
    """From the first sample, in the values' unit times seconds."""
    return np.cumsum(interval_means(values), axis=0) / rate_hz


def moving_mean(values: Floats, rate_hz: float, window_s: float) -> Floats:
    size = 2 * round(window_s * rate_hz / 2) + 1
    return np.asarray(ndimage.uniform_filter1d(values, size, axis=0, mode="reflect"))


def _extend(values: Floats, before: int, after: int) -> Floats:
    """Continue each end by point reflection, which keeps both its value and its slope."""
    widths = [(before, after)] + [(0, 0)] * (values.ndim - 1)
    return np.pad(values.astype(float, copy=False), widths, mode="reflect", reflect_type="odd")


def _cubic_at(series: Floats, positions: Floats) -> Floats:
    """Lagrange interpolation of (k, n) series through the four nearest samples."""
    index = positions.astype(np.intp)
    x = positions - index
    return np.asarray(
        series.take(index - 1, axis=1) * (x * (x - 1) * (2 - x) / 6)
        + series.take(index, axis=1) * ((x + 1) * (x - 1) * (x - 2) / 2)
        + series.take(index + 1, axis=1) * ((x + 1) * x * (2 - x) / 2)
        + series.take(index + 2, axis=1) * ((x + 1) * x * (x - 1) / 6)
    )
