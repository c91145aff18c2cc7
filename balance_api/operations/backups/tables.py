"""A table as JSON lines: its column names, then one list for each row.

Models are taken as of the backup's migrations, so a backup still loads after they have changed.
"""

import json
from base64 import b64encode
from collections.abc import Iterable
from datetime import date, time
from itertools import islice
from pathlib import Path
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, JSONField, Model

ROWS_AT_ONCE = 500

Migration = tuple[str, str]


def models_as_of(loader: MigrationLoader, migrations: Iterable[Migration]) -> list[type[Model]]:
    models = loader.project_state(list(migrations)).apps.get_models(include_auto_created=True)
    return [model for model in models if model._meta.managed and not model._meta.proxy]


def write_table(model: type[Model], path: Path) -> int:
    """Write every row, and return how many there were."""
    columns = list(_columns(model))
    rows = model._base_manager.order_by("pk").values_list(*columns).iterator(ROWS_AT_ONCE)
    count = 0
    with path.open("w", encoding="ascii") as file:
        print(json.dumps(columns), file=file)
        for row in rows:
            print(json.dumps(row, default=_as_text, separators=(",", ":")), file=file)
            count += 1
    return count


def load_table(model: type[Model], path: Path) -> None:
    """Replace the table's rows. Plain SQL, because the ORM would stamp `auto_now` fields anew."""
    quote = connection.ops.quote_name
    table = quote(model._meta.db_table)
    with path.open(encoding="ascii") as file, connection.cursor() as cursor:
        if model._base_manager.exists():  # what `migrate` puts in, such as content types
            cursor.execute(f"DELETE FROM {table}")
        columns = _columns(model)
        fields = [columns[name] for name in json.loads(file.readline())]
        names = ", ".join(quote(str(field.column)) for field in fields)
        insert = f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(fields))})"
        while lines := list(islice(file, ROWS_AT_ONCE)):
            rows = [list(map(_as_stored, fields, json.loads(line))) for line in lines]
            cursor.executemany(insert, rows)


def _columns(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    fields = model._meta.local_concrete_fields
    return {field.attname: field for field in fields if not getattr(field, "generated", False)}


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _as_stored(field: "Field[Any, Any]", value: Any) -> Any:
    if value is None and isinstance(field, JSONField) and not field.null:
        return field.get_db_prep_value(None, connection)  # JSON's null, not SQL's
    return field.get_db_prep_save(field.to_python(value), connection)
