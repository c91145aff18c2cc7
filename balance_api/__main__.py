"""The `balance-api` program."""

import gc
import os
import sys
from collections.abc import Sequence

STATELESS_COMMANDS = {"evaluate", "help", "version", "--help", "-h", "--version"}
SERVICE_COMMANDS = {"serve", "web", "worker", "beat"}
THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command that `argv` names, and return its exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv) or ["help"]
    # Arrays here are small: a pool of BLAS threads in each process costs more than it saves.
    for variable in THREAD_LIMITS:
        os.environ.setdefault(variable, "1")

    if arguments[:2] == ["help", "score"]:
        arguments = ["score", "--help"]
    if arguments[0] == "score":
        from scoring.cli import main as score

        return score(arguments[1:])
    return _run_django_command(arguments)


def _run_django_command(arguments: list[str]) -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "balance_api.settings")
    if arguments[0] in STATELESS_COMMANDS or "--help" in arguments:
        os.environ["BALANCE_STATELESS"] = "true"
    if arguments[0] not in SERVICE_COMMANDS:  # a person reads these, and wants no line per job
        os.environ.setdefault("BALANCE_LOG_LEVEL", "warning")
        os.environ.setdefault("BALANCE_LOG_FORMAT", "text")

    # What is loaded at start-up lives as long as the process, so the collector can skip it.
    gc.disable()
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        django.setup()
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return 1
    gc.freeze()
    gc.enable()
    execute_from_command_line(["balance-api", *arguments])
    return 0


if __name__ == "__main__":
    sys.exit(main())
