import json
import re
import shlex
import signal
import socket
import subprocess

import pytest

from tests.support.client import swaying_file
from tests.support.processes import eventually, still_running
from tests.support.requirements import require_program


def test_an_upload_made_while_workers_are_stopped_is_scored_once_they_start(stack):
    stack.web()
    api = stack.client()
    accepted = api.upload(swaying_file(), api.new_participant(), headers={"Prefer": "wait=1"})
    assert (accepted.status_code, accepted.json()["status"]) == (202, "queued")

    stack.start("worker", "scoring")

    assert api.settled(accepted.json()["id"])["status"] == "done"


@pytest.mark.slow
def test_a_backlog_starts_a_second_scoring_worker(stack):
    stack.environment["BALANCE_SCORING_WORKERS"] = "2"
    stack.serve()
    api = stack.client()
    (first,) = stack.children("worker", "scoring")
    first.suspend()
    try:
        uploads = [api.upload(swaying_file(), api.new_participant()) for _ in range(15)]
        assert api.settled(uploads[-1].json()["id"])["status"] == "done"
    finally:
        first.resume()


@pytest.mark.slow
def test_the_demo_prints_a_curl_line_that_works_and_ctrl_c_leaves_no_process(stack):
    require_program("curl")
    serve = stack.serve("--demo")
    line = serve.wait_for(lambda: re.search(r"^\s*(curl (?:.*\\\n)*.*)\n", serve.output, re.M))[1]

    pasted = shlex.split(line.replace("\\\n", " "))
    answer = subprocess.run(pasted, cwd=stack.folder, capture_output=True, check=True).stdout
    assert '"rating"' in json.dumps(json.loads(answer))

    family = serve.family()
    serve.popen.send_signal(signal.SIGINT)
    assert serve.popen.wait(timeout=60) == 0
    assert len(family) > 4
    eventually(lambda: not still_running(family), "every process to end", timeout_s=2)
    assert "Traceback" not in serve.output


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_serve(stack, ending):
    serve = stack.serve()
    family = serve.family()

    serve.popen.send_signal(ending)

    eventually(lambda: not still_running(family), "every process to end")
    assert len(family) > 4


def test_a_busy_port_gets_a_plain_message(stack):
    with socket.create_server(("127.0.0.1", stack.port)):
        result = stack.run("serve", "--port", stack.port, check=False)

    assert result.returncode == 1
    assert f"Port {stack.port} is in use" in result.stderr
    assert "Traceback" not in result.stderr


def test_scoring_a_file_and_asking_for_help_leave_no_data_folder(stack):
    (stack.folder / "sway.csv").write_bytes(swaying_file())

    scored = stack.run("score", "sway.csv", "--json")
    listed = stack.run("help")

    assert json.loads(scored.stdout)["status"] == "done"
    assert {"serve", "score", "create_token"} <= set(listed.stdout.split())
    assert not (stack.folder / "data").exists()
