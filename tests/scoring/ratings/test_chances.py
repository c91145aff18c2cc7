import pytest

from scoring.ratings.chances import chance_text


@pytest.mark.parametrize(
    ("probability", "text"),
    [(0, "<1%"), (0.004, "<1%"), (0.01, "1%"), (0.99, "99%"), (0.996, ">99%"), (1, ">99%")],
)
def test_no_chance_reads_as_a_certainty(probability, text):
    assert chance_text(probability) == text
