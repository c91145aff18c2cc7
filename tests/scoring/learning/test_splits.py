from hypothesis import given
from hypothesis import strategies as st

from scoring.learning.splits import participant_folds


@given(st.lists(st.sampled_from("abcdefgh"), max_size=40), st.integers(2, 10), st.integers(0, 99))
def test_each_example_is_tested_once_by_a_model_that_never_saw_the_person(people, count, seed):
    folds = participant_folds(people, count, seed)

    if len(set(people)) < 2:
        assert folds == []
        return
    assert len(folds) == min(count, len(set(people)))
    assert sorted(index for fold in folds for index in fold.test) == list(range(len(people)))
    for train, test in folds:
        assert len(test) > 0
        assert len(train) + len(test) == len(people)
        assert not {people[index] for index in train} & {people[index] for index in test}
