from django.utils import timezone

from balance_api.jobs.models import Job
from balance_api.progress.declines import refresh_declines
from balance_api.progress.worklist import getting_worse, stopped_uploading
from tests.support.jobs import run_due_jobs


def record_days(record, sway_by_days_ago):
    for days_ago, size_deg in sway_by_days_ago.items():
        for factor in (0.9, 1, 1 / 0.9):
            record(days_ago, size_deg * factor)


def test_an_upload_puts_someone_getting_worse_on_their_own_clinics_list(
    world, outsiders, record, django_assert_num_queries
):
    record_days(record, {9: 0.5, 2: 1.0})
    world.upload()
    Job.objects.update(run_after=timezone.now())
    run_due_jobs()
    with django_assert_num_queries(1):
        (concern,) = getting_worse(world.actor)
        assert concern.participant == world.participant
    assert "RMS sway went from 0.5° to 1°" in concern.reason
    assert getting_worse(outsiders.actor) == []


def test_someone_who_recovers_leaves_the_list(world, record):
    record_days(record, {12: 0.5, 11: 0.5, 10: 0.5, 9: 1.0, 8: 1.0, 7: 1.0})
    refresh_declines(world.participant)
    assert len(getting_worse(world.actor)) == 1
    record_days(record, {3: 0.5, 2: 0.5, 1: 0.5})
    refresh_declines(world.participant)
    assert getting_worse(world.actor) == []


def test_a_week_of_silence_is_listed_until_it_is_two_months_old(
    world, outsiders, record, django_assert_num_queries
):
    for days_ago in (6, 8, 30, 61):
        person = world.add_participant(f"silent-{days_ago}")
        record(days_ago, participant=person)
        record(days_ago + 10, participant=person)
        refresh_declines(person)
    resumed = world.add_participant("resumed")
    record(20, participant=resumed)
    refresh_declines(resumed)
    record(0, participant=resumed)
    with django_assert_num_queries(1):
        listed = [(c.participant.external_id, c.reason) for c in stopped_uploading(world.actor)]
    assert listed == [
        ("silent-8", "No recording for 8 days."),
        ("silent-30", "No recording for 30 days."),
    ]
    assert stopped_uploading(outsiders.actor) == []
