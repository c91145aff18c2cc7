import pytest

from tests.support.stack import Stack

POSTGRESQL = {"DATABASE_URL": "postgresql://127.0.0.1/never_reached"}
KEY = {"BALANCE_SECRET_KEY": "0123456789abcdef" * 4}
HOSTS = {"BALANCE_ALLOWED_HOSTS": "balance.example.org"}


@pytest.mark.parametrize(
    ("variables", "named"),
    [
        (POSTGRESQL | HOSTS, "BALANCE_SECRET_KEY"),
        (POSTGRESQL | HOSTS | {"BALANCE_SECRET_KEY": "changeme"}, "BALANCE_SECRET_KEY"),
        (POSTGRESQL | KEY, "BALANCE_ALLOWED_HOSTS"),
        ({"DATABASE_URL": "mysql://127.0.0.1/balance"}, "DATABASE_URL"),
        ({"BALANCE_WEB_THREADS": "many"}, "BALANCE_WEB_THREADS"),
    ],
)
def test_the_service_refuses_to_start_and_names_the_setting(tmp_path, variables, named):
    result = Stack(tmp_path, services=variables).run("serve", check=False)

    assert result.returncode == 1
    assert named in result.stderr
    assert "Traceback" not in result.stderr


def test_the_generated_key_is_kept_and_private(tmp_path):
    stack = Stack(tmp_path, services={})
    show = (
        "shell",
        "--no-imports",
        "-c",
        "from django.conf import settings as s; print(s.SECRET_KEY)",
    )

    first, second = stack.run(*show).stdout, stack.run(*show).stdout

    assert first == second
    assert len(first) > 50
    assert (tmp_path / "data" / "secret_key").stat().st_mode & 0o077 == 0
