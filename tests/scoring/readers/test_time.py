import numpy as np
import pytest

from tests.scoring.readers.motion import (
    PLAIN,
    assert_is_the_sway,
    even,
    plain,
    read,
    refusal,
    sway,
    table,
)


def jittered(rate_hz, share=0.4):
    time_s = even(rate_hz)
    time_s[1:-1] += np.random.default_rng(1).uniform(-share, share, len(time_s) - 2) / rate_hz
    return time_s


@pytest.mark.parametrize("rate_hz", [20, 25, 100, 400])
def test_samples_taken_at_uneven_times_are_put_on_an_even_grid(rate_hz):
    recording = read(plain(jittered(rate_hz)))
    assert_is_the_sway(recording)
    assert np.diff(recording.time_s) == pytest.approx(1 / rate_hz, rel=0.01)
    assert recording.gaps_s == ()


@pytest.mark.parametrize("rate_hz", [20, 25, 100, 400])
@pytest.mark.parametrize("share", [0.2, 0.45, 0.9])
def test_even_samples_with_jittered_stamps_are_not_distorted(rate_hz, share):
    recording = read(plain(even(rate_hz), stamps=jittered(rate_hz, share)))
    assert_is_the_sway(recording, tolerance=0.01)
    assert recording.sample_rate_hz == pytest.approx(rate_hz, rel=0.01)


def test_a_4_hz_tremor_keeps_its_size_at_20_hz():
    motion = sway(jittered(20), fast_hz=4)
    recording = read(table(PLAIN, motion.time_s, motion.acc, motion.gyro))
    true = sway(recording.time_s, fast_hz=4).gyro[:, 0]
    assert recording.gyro_radps[:, 0].std() == pytest.approx(true.std(), rel=0.02)


def test_a_gap_is_listed_and_does_not_change_the_rate():
    time_s = even()
    recording = read(plain(time_s[(time_s < 4.01) | (time_s > 5.49)]))
    assert np.array(recording.gaps_s) == pytest.approx(np.array([[4.0, 5.5]]))
    assert (recording.sample_rate_hz, recording.duration_s) == pytest.approx((50, 12))


def test_scattered_lost_samples_are_restored_and_reported():
    time_s = even(100)
    kept = np.random.default_rng(2).random(len(time_s)) > 0.2
    kept[[0, -1]] = True
    recording = read(plain(time_s[kept]))
    assert_is_the_sway(recording)
    assert recording.sample_rate_hz == pytest.approx(100)
    assert [finding.code for finding in recording.findings] == ["dropped_samples"]


@pytest.mark.parametrize("wild_s", [1e12, -5e3, 0.0])
def test_one_wild_stamp_is_left_out(wild_s):
    stamps = even()
    stamps[300] = wild_s
    recording = read(plain(stamps=stamps))
    assert_is_the_sway(recording)
    assert recording.duration_s == pytest.approx(12)


def test_a_clock_that_leaps_for_good_is_refused_before_resampling():
    assert refusal(plain(stamps=even() + 1e9 * (even() > 6))).code == "too_long"


def test_a_clock_that_starts_again_is_refused():
    assert refusal(plain(stamps=even() % 7)).code == "bad_clock"
