import pytest

from scoring.ybalance.summary import Figure, Limits, Reach, Source, summarise


def measured(name, percent):
    return Reach(f"measured {percent}", f"y_balance-{name}", Figure.measured(percent))


def estimated(name, percent, margin, needs_review=False):
    figure = Figure(percent, percent - margin, percent + margin, Source.ESTIMATED, needs_review)
    return Reach(f"estimated {percent}", f"y_balance-{name}", figure)


def summary_of(*reaches):
    return summarise(reaches, 100, Limits(anterior_asymmetry_cm=4, composite_percent=94))


@pytest.mark.parametrize(
    ("other", "best"),
    [
        (measured("left-anterior", 62), "measured 62"),
        (estimated("left-anterior", 63, 5), "measured 60"),
        (estimated("left-anterior", 70, 5), "estimated 70"),
        (estimated("left-anterior", 70, 5, needs_review=True), "measured 60"),
    ],
)
def test_a_measurement_gives_way_only_to_a_clearly_longer_reach(other, best):
    assert summary_of(measured("left-anterior", 60), other).best["left", "anterior"].id == best


@pytest.mark.parametrize(
    ("right", "state"),
    [
        (measured("right-anterior", 64.1), "clear"),
        (measured("right-anterior", 64.2), "raised"),
        (measured("right-anterior", 55), "raised"),
        (estimated("right-anterior", 66, 3), "uncertain"),
        (estimated("right-anterior", 60, 5), "uncertain"),
        (estimated("right-anterior", 61, 2), "clear"),
        (estimated("right-anterior", 68, 3), "raised"),
        (estimated("right-anterior", 68, 3, needs_review=True), "uncertain"),
    ],
)
def test_asymmetry_is_flagged_only_when_the_whole_interval_is_above_the_limit(right, state):
    (flag,) = summary_of(measured("left-anterior", 60.1), right).flags
    assert (flag.code, flag.state) == ("anterior_asymmetry", state)


@pytest.mark.parametrize(("last", "state"), [(100, "raised"), (110, "uncertain"), (120, "clear")])
def test_the_composite_is_the_mean_of_three_directions(last, state):
    two = measured("left-anterior", 64), measured("left-posteromedial", 106)
    assert summary_of(*two).composite == {}
    summary = summary_of(*two, estimated("left-posterolateral", last, 6))
    mean = (170 + last) / 3
    composite = summary.composite["left"]
    assert (composite.percent, composite.high) == pytest.approx((mean, mean + 2))
    assert (composite.source, summary.flags[0].state) == ("mixed", state)
