"""Restoring a backup into an installation that has no data yet."""

from pathlib import Path

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from balance_api.clinics.models import Clinic
from balance_api.operations.backups.manifest import FILES, TABLES, Manifest
from balance_api.operations.backups.tables import Migration, load_table, models_as_of


def restore(folder: Path) -> Manifest:
    """Load the backup as of its own version, then migrate it. If cut short, run it again."""
    manifest = Manifest.read(folder)
    migrations = {(app, name) for app, name in manifest.migrations}
    executor = MigrationExecutor(connection)
    _check_fit(executor, migrations)
    manifest.check(folder)

    for name in manifest.stored_files:
        with (folder / FILES / name).open("rb") as file:
            default_storage.save(name, File(file))
    graph = executor.loader.graph
    latest = [key for key in sorted(migrations) if not graph.node_map[key].children & migrations]
    executor.migrate(latest)
    models = models_as_of(executor.loader, latest)
    # Foreign keys are checked at commit, so the order of the tables does not matter.
    with transaction.atomic(), connection.cursor() as cursor:
        for model in models:
            load_table(model, folder / TABLES / f"{model._meta.db_table}.jsonl")
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    return manifest


def _check_fit(executor: MigrationExecutor, migrations: set[Migration]) -> None:
    if migrations - set(executor.loader.graph.nodes):
        raise CommandError("This backup is from a later version. Upgrade, then restore it.")
    has_tables = Clinic._meta.db_table in connection.introspection.table_names()
    if has_tables and Clinic.objects.exists():
        raise CommandError(
            "This installation already has a clinic, and a restore never overwrites one. "
            "Set BALANCE_DATA_DIR or DATABASE_URL to an empty one."
        )
    if set(executor.loader.applied_migrations) - migrations:
        raise CommandError(
            "This database has been migrated past the backup. Restore into one with no tables."
        )
