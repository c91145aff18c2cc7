import csv

import pytest

from scoring.ratings.consensus import Consensus, consensus


@pytest.mark.parametrize(
    ("ratings", "expected"),
    [
        ([3], Consensus(3, 1, tied=False)),
        ([1, 1, 5], Consensus(1, 3, tied=False)),
        ([1, 2, 5], Consensus(2, 3, tied=True)),
        ([2, 3], Consensus(3, 2, tied=True)),
        ([1, 1, 2, 5, 5], Consensus(1, 5, tied=True)),
    ],
)
def test_the_label_is_the_mode_then_nearest_the_median_then_the_higher(ratings, expected):
    assert consensus(ratings) == expected


def test_no_ratings_give_no_label():
    with pytest.raises(ValueError, match="at least one"):
        consensus([])


def test_three_neurologists_give_the_published_consensus_for_every_item(shared_data):
    with (shared_data / "ratings" / "finger_tapping.csv").open() as file:
        rows = list(csv.DictReader(file))
    ours = [consensus(int(row[f"expert_{k}"]) for k in (1, 2, 3)).rating for row in rows]
    assert len(rows) == 489
    assert ours == [int(row["consensus"]) for row in rows]
