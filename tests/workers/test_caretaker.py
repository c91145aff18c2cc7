import time
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from balance_api.jobs.leases import Lease
from balance_api.jobs.models import Job
from tests.balance_api.world import World
from workers import caretaker
from workers.caretaker import Caretaker


@pytest.fixture
def worker(monkeypatch):
    state = SimpleNamespace(all_total_count=[0], active_requests=[], reserved_requests=[])
    monkeypatch.setattr(caretaker, "worker_state", state)
    return state


def test_a_worker_is_deaf_only_if_it_stays_idle_while_messages_wait(worker, monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(caretaker, "time", SimpleNamespace(monotonic=lambda: clock.now))
    watching = Caretaker(["scoring"])

    def is_deaf_a_minute_later(messages_wait):
        clock.now += 60
        return watching.is_deaf(messages_wait=messages_wait)

    assert not is_deaf_a_minute_later(messages_wait=False)
    worker.all_total_count[0] += 1
    assert not is_deaf_a_minute_later(messages_wait=True)
    worker.active_requests.append(object())
    assert not is_deaf_a_minute_later(messages_wait=True)
    worker.active_requests.clear()
    assert is_deaf_a_minute_later(messages_wait=True)


def test_an_hour_is_a_hang_for_scoring_but_not_for_training(worker):
    worker.active_requests.append(SimpleNamespace(time_start=time.time() - 3600))

    assert Caretaker(["scoring"]).is_hung()
    assert not Caretaker(["training"]).is_hung()


def test_a_lease_that_ran_out_during_a_database_outage_is_not_held_against_its_job(
    worker, db, monkeypatch
):
    def refuse(*_):
        raise OperationalError

    World("north").upload(settle=False)
    Lease.claim(Job.objects.get().id)
    Job.objects.update(lease_expires_at=timezone.now() - timedelta(seconds=1))
    monkeypatch.setattr(connection, "close", lambda: None)
    watching = Caretaker(["scoring"])
    with connection.execute_wrapper(refuse):
        watching.sweep({"scoring": None})

    watching.sweep({"scoring": None})
    assert Job.objects.get().state == "running"

    Caretaker(["scoring"]).sweep({"scoring": None})
    assert Job.objects.get().state == "queued"
