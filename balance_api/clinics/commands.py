"""The base of commands that act on one clinic."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from balance_api.api.errors import Refused
from scoring.inputs import InvalidField


class ClinicCommand(BaseCommand):
    """Takes `--clinic`, works on a brand-new database, and shows a refusal without a traceback."""

    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--clinic", required=True, metavar="NAME")

    def execute(self, *args: Any, **options: Any) -> Any:
        _require_current_schema()
        try:
            return super().execute(*args, **options)
        except (Refused, InvalidField) as error:
            raise CommandError(str(error)) from None


def _require_current_schema() -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if executor.loader.applied_migrations:
        raise CommandError("The database is from an older version. Back it up and run `migrate`.")
    call_command("migrate", verbosity=0, interactive=False)
