from argparse import ArgumentParser
from typing import Any

from django.core.files.storage import storages
from django.core.management.base import BaseCommand, CommandError

from balance_api.backends.bucket import BucketStorage
from balance_api.backends.errors import StorageUnavailableError
from balance_api.backends.schema import migrate


class Command(BaseCommand):
    help = "Migrates the database. Unlike `migrate`, many copies can run at once."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--create-bucket", action="store_true", help="also make the bucket if it is missing"
        )

    def handle(self, *args: Any, create_bucket: bool, **options: Any) -> None:
        migrate()
        storage = storages["default"]
        if create_bucket and isinstance(storage, BucketStorage):
            try:
                storage.create_bucket()
            except StorageUnavailableError as error:
                raise CommandError(str(error)) from None
