import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from django.db import connection, transaction

from balance_api.clinics.models import Clinic
from balance_api.jobs.leases import Lease
from balance_api.jobs.models import Job
from balance_api.jobs.runner import run_job
from balance_api.jobs.waiting import wait_until
from tests.support.processes import eventually

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def in_thread():
    def then_disconnect(function):
        try:
            return function()
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        yield lambda function: pool.submit(then_disconnect, function)


def test_one_of_eight_racing_workers_claims_a_job(owe, in_thread):
    job, start = owe(), threading.Barrier(8)

    def claim():
        start.wait()
        return Lease.claim(job.id)

    claims = [in_thread(claim) for _ in range(8)]
    assert sum(claim.result() is not None for claim in claims) == 1


def test_a_job_that_absorbed_another_sees_what_its_transaction_wrote(owe, in_thread):
    job, seen = owe(), []
    with transaction.atomic():
        Clinic.objects.update(name="changed")
        owe()
        worker = in_thread(
            lambda: run_job(job.id, lambda _: seen.append(Clinic.objects.get().name))
        )
        wait([worker], timeout=0.2)
    worker.result()
    assert seen == ["changed"]


def test_a_long_job_renews_its_lease(owe, settings):
    settings.JOB_LEASE_S = 1

    def handler(lease):
        later = Job.objects.filter(lease_expires_at__gt=lease.job.lease_expires_at)
        eventually(later.exists, "a renewal", timeout_s=20)

    assert run_job(owe().id, handler) is None


def test_a_waiter_wakes_when_the_job_finishes(owe, in_thread):
    job = owe()
    waiter = in_thread(
        lambda: wait_until(Job.objects.filter(state="done").exists, job.subject_id, 30)
    )
    run_job(job.id, lambda lease: None)
    assert waiter.result() is True


def test_a_waiter_gives_up_at_its_time_out(owe):
    assert wait_until(lambda: False, owe().subject_id, 0.05) is False


def test_waiters_beyond_the_cap_are_answered_at_once(owe, in_thread, settings):
    settings.MAX_WAITING_REQUESTS = 1
    subject_id, is_seated, may_leave = owe().subject_id, threading.Event(), threading.Event()
    seated = in_thread(
        lambda: wait_until(lambda: is_seated.set() or may_leave.is_set(), subject_id, 30)
    )
    is_seated.wait(30)
    asked = []

    assert not wait_until(lambda: asked.append(1), subject_id, 30)

    may_leave.set()
    assert (asked, seated.result()) == ([1], True)
