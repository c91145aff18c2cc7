from datetime import timedelta
from uuid import uuid4

import pytest
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from balance_api.backends.errors import StorageUnavailableError
from balance_api.backends.outages import is_outage
from balance_api.backends.tracing import current_request_id, traced_as
from balance_api.clinics.models import Clinic
from balance_api.jobs import services, sweeper
from balance_api.jobs.kinds import Queue
from balance_api.jobs.leases import Lease
from balance_api.jobs.models import Job
from balance_api.jobs.runner import run_job

LONG_AGO = timezone.now() - timedelta(days=30)


def raising(error):
    def handler(_):
        raise error

    return handler


def run_now(job, handler, on_failed=None):
    Job.objects.update(run_after=LONG_AGO)
    run_job(job.id, handler, on_failed)
    job.refresh_from_db()


def expire_leases(on_failed=None):
    Job.objects.update(lease_expires_at=LONG_AGO)
    sweeper.release_expired(Queue.BACKGROUND, {"example": on_failed})
    Job.objects.update(run_after=LONG_AGO)


def test_the_message_is_sent_only_after_commit(owe, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = owe()
        assert sent == []
    assert sent == [job.id]


def test_a_job_is_rolled_back_with_the_work_that_asked_for_it(owe):
    with transaction.atomic():
        owe()
        transaction.set_rollback(True)
    assert not Job.objects.exists()


def test_a_second_delivery_runs_nothing(owe):
    job, runs = owe(), []
    run_now(job, runs.append)
    run_now(job, runs.append)
    assert (len(runs), job.state) == (1, "done")


def test_a_delayed_job_cannot_be_claimed_early(owe):
    assert Lease.claim(owe(delay_s=60).id) is None


def test_a_waiting_job_absorbs_another_and_keeps_the_earlier_time_and_faster_queue(owe):
    owe(delay_s=60)
    owe(queue=Queue.SCORING)
    job = owe(delay_s=60)
    assert Job.objects.count() == 1
    assert (job.queue, job.run_after <= timezone.now()) == ("scoring", True)


def test_a_job_asked_for_while_it_runs_is_not_claimed_twice_but_runs_again(owe):
    job, rivals = owe(), []
    run_now(job, lambda lease: rivals.append(Lease.claim(owe().id)))
    assert (rivals, job.state, job.attempts) == ([None], "queued", 0)
    run_now(job, lambda lease: None)
    assert job.state == "done"


def test_a_handler_can_schedule_its_own_next_try(owe):
    def handler(lease):
        with lease.finishing():
            owe(delay_s=60)

    job = owe()
    run_now(job, handler)
    assert job.state == "queued"
    assert job.run_after > timezone.now() + timedelta(seconds=50)


def test_a_finished_job_can_be_owed_again(owe):
    run_now(owe(), lambda lease: None)
    assert (owe().state, owe().attempts) == ("queued", 0)


def test_a_result_is_dropped_when_the_lease_has_passed_to_another_worker(owe):
    def slow_handler(lease):
        expire_leases()
        Lease.claim(lease.job.id)
        with lease.finishing():
            Clinic.objects.create(name="stale result")

    job = owe()
    run_now(job, slow_handler)
    assert not Clinic.objects.filter(name="stale result").exists()
    assert (job.state, job.attempts) == ("running", 2)


def test_three_errors_fail_a_job_and_it_can_be_retried(owe):
    job, failed, states = owe(), [], []
    for _ in range(3):
        run_now(job, raising(ValueError("rms 0.61 of P-17")), failed.append)
        states.append(job.state)
    assert (states, failed) == (["queued", "queued", "failed"], [job.subject_id])
    assert job.error.startswith("ValueError")
    assert "P-17" not in job.error

    assert services.retry(job)
    run_now(job, lambda lease: None)
    assert job.state == "done"
    assert not services.retry(job)


def test_three_dead_workers_fail_a_job_even_if_reporting_it_crashes(owe):
    job = owe()
    for _ in range(3):
        assert Lease.claim(job.id)
        expire_leases(on_failed=raising(KeyError()))
    assert Job.objects.get().state == "failed"


def test_a_live_lease_is_left_alone(owe):
    Lease.claim(owe().id)
    sweeper.release_expired(Queue.BACKGROUND, {})
    assert Job.objects.get().state == "running"


@pytest.mark.parametrize("outage", [StorageUnavailableError(), OperationalError()])
def test_an_outage_backs_off_and_uses_no_attempt(owe, outage):
    job = owe()
    for _ in range(5):
        run_now(job, raising(outage))
    assert (job.state, job.attempts, job.outages) == ("queued", 0, 5)
    assert job.run_after > timezone.now() + timedelta(seconds=5)


def test_faulty_sql_and_a_missing_file_are_not_outages(db):
    with pytest.raises(Exception, match="nowhere") as raised, connection.cursor() as cursor:
        cursor.execute("SELECT * FROM nowhere")
    assert not is_outage(raised.value)
    assert not is_outage(FileNotFoundError())


def test_the_sweep_resends_lost_and_due_jobs_once(owe, sent):
    lost, due, _fresh, _later = (
        owe(),
        owe(uuid4(), delay_s=1),
        owe(uuid4()),
        owe(uuid4(), delay_s=60),
    )
    Job.objects.filter(id=lost.id).update(published_at=LONG_AGO)
    Job.objects.filter(id=due.id).update(run_after=LONG_AGO)
    sweeper.republish(Queue.BACKGROUND, backlog=0)
    sweeper.republish(Queue.BACKGROUND, backlog=0)
    assert sent == [due.id, lost.id]


def test_the_sweep_does_not_double_a_long_backlog(owe, sent):
    owe()
    Job.objects.update(published_at=LONG_AGO)
    sweeper.republish(Queue.BACKGROUND, backlog=5000)
    assert sent == []


def test_a_lost_message_is_resent_even_if_the_backlog_never_clears(owe, sent):
    lost, in_line = owe(), owe(uuid4())
    Job.objects.filter(id=lost.id).update(published_at=LONG_AGO)
    Job.objects.filter(id=in_line.id).update(published_at=LONG_AGO + timedelta(minutes=2))
    sweeper.republish(
        Queue.BACKGROUND, backlog=5000, delivered_until=LONG_AGO + timedelta(minutes=1)
    )
    assert sent == [lost.id]


def test_the_request_id_follows_into_the_job(owe):
    seen = []
    with traced_as("request-1"):
        job = owe()
    run_now(job, lambda lease: seen.append(current_request_id.get()))
    assert seen == ["request-1"]


def test_only_old_done_jobs_are_forgotten(owe):
    for state, finished_at in [("done", LONG_AGO), ("failed", LONG_AGO), ("done", timezone.now())]:
        Job.objects.filter(id=owe(uuid4()).id).update(state=state, finished_at=finished_at)
    services.forget_done_jobs()
    assert sorted(Job.objects.values_list("state", flat=True)) == ["done", "failed"]
