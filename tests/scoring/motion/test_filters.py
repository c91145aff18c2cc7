import numpy as np
import pytest

from scoring.motion.filters import band_limit, derivative, integral


def sine(frequency_hz, rate_hz, duration_s=10):
    time_s = np.arange(round(duration_s * rate_hz) + 1) / rate_hz
    return np.sin(2 * np.pi * frequency_hz * time_s)[:, None]


@pytest.mark.parametrize("rate_hz", [20, 25, 51.2, 100, 400])
def test_sway_is_resampled_with_no_loss_or_delay(rate_hz):
    resampled = band_limit(sine(4, rate_hz) + 90, rate_hz, to_rate_hz=50)
    assert resampled == pytest.approx(sine(4, 50) + 90, abs=0.002)


@pytest.mark.parametrize("rate_hz", [50, 100, 400])
@pytest.mark.parametrize(("frequency_hz", "gain"), [(8, 0.973), (10, 0.5), (15, 0.0015)])
def test_gain_is_a_squared_butterworth_at_every_rate(rate_hz, frequency_hz, gain):
    wave = sine(frequency_hz, rate_hz)
    assert band_limit(wave, rate_hz) == pytest.approx(gain * wave, abs=0.002)


def test_a_ramp_keeps_both_its_ends():
    ramp = np.linspace(-3, 40, 301)[:, None]
    assert band_limit(ramp, 100, to_rate_hz=50) == pytest.approx(ramp[::2])


def test_calculus_matches_the_closed_form():
    phase = 2 * np.pi * 3 * np.arange(501)[:, None] / 50
    assert derivative(np.sin(phase), 50) == pytest.approx(6 * np.pi * np.cos(phase), abs=0.001)
    assert integral(np.sin(phase), 50) == pytest.approx((1 - np.cos(phase)) / (6 * np.pi), abs=1e-4)
