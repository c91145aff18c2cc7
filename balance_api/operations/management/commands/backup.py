from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from balance_api.operations.backups.backup import back_up
from balance_api.operations.commands import OperatorCommand


class Command(OperatorCommand):
    help = (
        "Copies the database and every stored file to a new folder. The service can keep running."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path)

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        manifest, lost = back_up(folder)
        self.stdout.write(f"Backed up {manifest} to {folder}.")
        if lost:
            raise CommandError(
                "The backup can be restored, but these files were missing or damaged in storage. "
                "Keep your earlier backups.\n" + "\n".join(lost)
            )
