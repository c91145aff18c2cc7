from typing import Any

from django.core.management.base import BaseCommand, CommandError


class Command(BaseCommand):
    """Lists `score` in the help. The program runs it before Django is loaded."""

    help = "Scores one recording, with no server or database."

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError("Run this as `balance-api score` or `manage.py score`.")
