import pytest

from tests.support.client import POISON, swaying_file
from tests.support.stack import Stack, configured_services


@pytest.mark.slow
def test_a_job_that_always_kills_its_worker_fails_and_blocks_nothing_else(tmp_path):
    services = configured_services()
    services.pop("BALANCE_S3_BUCKET", None)
    settings = {"DJANGO_SETTINGS_MODULE": "tests.end_to_end.poison", "BALANCE_JOB_LEASE_S": "2"}
    with Stack(tmp_path, services=services, settings=settings) as stack:
        stack.serve()
        api = stack.client()
        participant = api.new_participant()

        poisoned = api.upload(POISON, participant).json()["id"]
        behind_it = [api.upload(swaying_file(n), participant).json()["id"] for n in range(3)]

        assert api.settled(poisoned)["status"] == "failed"
        afterwards = api.upload(swaying_file(3), participant).json()["id"]
        assert {api.settled(other)["status"] for other in [*behind_it, afterwards]} == {"done"}
        assert stack.query("SELECT attempts FROM jobs_job WHERE state = 'failed'") == [(3,)]
        assert stack.output.count("worker scoring exited") == 3
