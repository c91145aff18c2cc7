from typing import Any

from django.core.management.commands import flush
from django.db import transaction

from balance_api.clinics import append_only


class Command(flush.Command):
    """Django's own. Emptying the whole database is the one thing that takes the audit trail too."""

    def handle(self, **options: Any) -> None:
        with transaction.atomic():
            append_only.unprotect()
            super().handle(**options)
            append_only.protect()
