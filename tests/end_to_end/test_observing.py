import json

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.client import swaying_file
from tests.support.processes import eventually
from tests.support.stack import Stack

pytestmark = pytest.mark.slow

SETTINGS = {"BALANCE_METRICS_TOKEN": "for-prometheus", "BALANCE_WEB_PROCESSES": "2"}


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    """Two web processes and two workers, which have settled ten uploads and rejected one."""
    with Stack(tmp_path_factory.mktemp("observed"), settings=SETTINGS) as stack:
        stack.web()
        stack.start("worker", "scoring")
        stack.start("worker", "scoring")
        api = stack.api = stack.client()
        participant = api.new_participant(external_id="patient-4711")
        for number, content in enumerate([*map(swaying_file, range(10)), b"no recording"]):
            headers = {"X-Request-ID": f"upload-{number}", "Connection": "close"}
            api.settled(api.upload(content, participant, headers=headers).json()["id"])
        api.get("participants/", params={"external_id": "patient-4711"})
        yield stack


def total(stack, name, **labels):
    page = httpx.get(
        f"{stack.url}/metrics", headers={"Authorization": "Bearer for-prometheus"}, trust_env=False
    )
    return sum(
        sample.value
        for family in text_string_to_metric_families(page.raise_for_status().text)
        for sample in family.samples
        if sample.name == name and labels.items() <= sample.labels.items()
    )


def test_metrics_add_up_across_processes(stack):
    expected = [
        (11, "balance_http_responses_total", {"method": "POST", "status": "202"}),
        (11, "balance_job_latency_seconds_count", {"kind": "process_repetition"}),
        (10, "balance_upload_outcomes_total", {"status": "done"}),
        (1, "balance_upload_outcomes_total", {"status": "rejected"}),
        (10, "balance_scores_total", {"assessment": "standing"}),
    ]

    def is_as_expected():
        return all(total(stack, name, **labels) == count for count, name, labels in expected)

    eventually(is_as_expected, "the counts to be saved", timeout_s=30)
    assert is_as_expected()


def test_the_request_id_follows_an_upload_into_its_job(stack):
    lines = [json.loads(line) for line in stack.output.splitlines() if line]

    traced = [line for line in lines if line.get("request_id") == "upload-3"]

    assert [line["status"] for line in traced if "route" in line] == [202]
    assert "process_repetition" in [line.get("kind") for line in traced]


def test_logs_hold_no_token_and_no_external_id(stack):
    assert "patient-4711" not in stack.output
    assert stack.api.token not in stack.output
