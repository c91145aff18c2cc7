import json
import logging

import pytest

from balance_api.backends.logs import JsonFormatter, TextFormatter


def crash_record(measure="rms_deg=0.61"):
    try:
        try:
            float(measure)
        except ValueError as error:
            raise KeyError(measure) from error
    except KeyError as error:
        return logging.makeLogRecord({"msg": "Crashed.", "exc_info": (KeyError, error, None)})


@pytest.mark.parametrize("formatter", [JsonFormatter, TextFormatter])
def test_an_exception_is_logged_without_the_values_that_it_quotes(formatter):
    line = formatter().format(crash_record())

    assert all(word in line for word in ("ValueError", "KeyError", "crash_record"))
    assert "0.61" not in line
    assert "0.61" in formatter(error_messages=True).format(crash_record())


def test_a_secret_is_removed_and_a_line_break_stays_inside_its_line():
    record = logging.makeLogRecord({"msg": "Got %s\nand Bearer abc", "args": ("bal_" + "x" * 43,)})

    [line] = JsonFormatter().format(record).splitlines()

    assert json.loads(line)["message"] == "Got [secret]\nand Bearer [secret]"


@pytest.mark.parametrize(
    ("offered", "is_kept"), [("app-17", True), ("a b", False), ("x" * 65, False)]
)
def test_a_clients_request_id_is_kept_only_if_it_is_plain(client, offered, is_kept):
    answered = client.get("/nowhere", headers={"X-Request-ID": offered})["X-Request-ID"]

    assert answered
    assert (answered == offered) is is_kept
