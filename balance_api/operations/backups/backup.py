"""Taking a backup while the service runs."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.files.storage import default_storage
from django.core.management.base import CommandError
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from balance_api.backends.folder import flush_to_disk
from balance_api.backends.listing import inspectable_storage
from balance_api.operations.backups.manifest import FILES, MANIFEST, TABLES, Manifest, file_sha256
from balance_api.operations.backups.tables import models_as_of, write_table
from balance_api.operations.stored_files import expected_files


def back_up(folder: Path) -> tuple[Manifest, list[str]]:
    """Write a backup. Return its manifest, and the files that the storage lacks or has damaged."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise CommandError(f"{folder} is not empty. Name a new folder for each backup.")
    created_at = timezone.now().isoformat()
    with _snapshot():
        loader = MigrationLoader(connection)
        migrations = _applied_migrations(loader)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / TABLES).mkdir(mode=0o700)
        rows = {
            model._meta.db_table: write_table(
                model, folder / TABLES / f"{model._meta.db_table}.jsonl"
            )
            for model in models_as_of(loader, migrations)
        }
        # Before an upgrade's migrations have run, today's models cannot read the tables.
        is_current = set(migrations) >= set(loader.graph.leaf_nodes())
        expected = {file.name: file.sha256 for file in expected_files()} if is_current else {}
    # Files come after rows here because they come before rows in an upload.
    _copy_files(folder / FILES)
    digests = {
        path.relative_to(folder).as_posix(): file_sha256(path)
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    }
    manifest = Manifest(created_at, [list(key) for key in migrations], rows, digests)
    for path in folder.rglob("*"):
        flush_to_disk(path)
    manifest.write(folder)
    for path in (folder / MANIFEST, folder, folder.parent):
        flush_to_disk(path)
    lost = [name for name, sha256 in expected.items() if digests.get(f"{FILES}/{name}") != sha256]
    return manifest, lost


def _applied_migrations(loader: MigrationLoader) -> list[tuple[str, str]]:
    if not loader.applied_migrations:
        raise CommandError("The database is empty. Check BALANCE_DATA_DIR or DATABASE_URL.")
    if set(loader.applied_migrations) - set(loader.disk_migrations):
        raise CommandError("The database is from a later version. Back it up with that version.")
    return sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)


@contextmanager
def _snapshot() -> Iterator[None]:
    """See the database as of one moment, and block no writer."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _copy_files(folder: Path) -> None:
    folder.mkdir(mode=0o700)
    for stored in inspectable_storage.walk():
        path = folder / stored.name
        if path.name.startswith(".partial-") or not path.resolve().is_relative_to(folder.resolve()):
            continue
        try:
            source = default_storage.open(stored.name)
        except FileNotFoundError:
            continue  # erased since it was listed
        path.parent.mkdir(parents=True, exist_ok=True)
        with source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
