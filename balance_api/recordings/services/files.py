"""Raw bytes in and out of storage."""

import hashlib
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage

from balance_api.backends.rows import select
from balance_api.recordings.models import Participant, RecordingFile, Repetition
from scoring.inputs import SourceFile


def describe_file(participant: Participant, file: "File[Any]") -> RecordingFile:
    """An unsaved row for a file, which is hashed a chunk at a time."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return RecordingFile(
        name=(file.name or "recording")[-255:],
        sha256=digest.hexdigest(),
        size_bytes=file.size,
        storage_key=f"{participant.storage_prefix}/{digest.hexdigest()}",
    )


def store_file(row: RecordingFile, file: "File[Any]") -> None:
    file.seek(0)
    default_storage.save(row.storage_key, file)


def delete_files(rows: Iterable[RecordingFile]) -> None:
    for row in rows:
        default_storage.delete(row.storage_key)


def rename_files(repetition: Repetition, resent: Iterable[RecordingFile]) -> bool:
    """Take the names that the same bytes came under again: a name can say what a file holds."""
    by_content = attrgetter("sha256", "name")
    pairs = zip(
        sorted(repetition.files.all(), key=by_content), sorted(resent, key=by_content), strict=True
    )
    changed = [(row, new.name) for row, new in pairs if row.name != new.name]
    for row, name in changed:
        row.name = name
        row.save(update_fields=["name"])
    return bool(changed)


class DamagedFile(Exception):
    """Storage gave back other bytes than it was given."""


def read_files(repetition: Repetition) -> list[SourceFile]:
    parts = sorted(select(RecordingFile, repetition_id=repetition.id), key=attrgetter("id"))
    return [read_file(part) for part in parts]


def read_file(row: RecordingFile) -> SourceFile:
    with default_storage.open(row.storage_key) as stored:
        content = stored.read()
    if hashlib.sha256(content).hexdigest() != row.sha256:
        raise DamagedFile(f"{row.storage_key} does not match its digest.")
    return SourceFile(row.name, content)
