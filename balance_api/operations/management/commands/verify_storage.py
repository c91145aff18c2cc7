import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandError

from balance_api.operations.commands import OperatorCommand
from balance_api.operations.stored_files import StorageReport, verify_storage


class Command(OperatorCommand):
    help = (
        "Checks every stored file against its digest, and lists files that no row names. "
        "Exits 1 if a file is missing or damaged."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print the report as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        report = verify_storage()
        self.stdout.write(json.dumps(asdict(report)) if options["json"] else _as_text(report))
        if report.missing or report.damaged:
            raise CommandError("Copy these files back from the files/ folder of a backup.")


def _as_text(report: StorageReport) -> str:
    found = {"missing": report.missing, "damaged": report.damaged, "orphaned": report.orphans}
    lines = [f"{state}  {name}" for state, names in found.items() for name in names]
    counts = ", ".join(f"{len(names):,} {state}" for state, names in found.items())
    return "\n".join([*lines, f"{report.intact:,} intact, {counts}."])
