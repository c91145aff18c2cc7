"""A backup is a folder: tables/TABLE.jsonl, files/NAME, and a manifest that is written last."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path, PurePosixPath
from typing import Self

from django.core.management.base import CommandError

FORMAT = 1
MANIFEST = "manifest.json"
TABLES = "tables"
FILES = "files"


@dataclass(frozen=True)
class Manifest:
    created_at: str
    # The migrations that the tables conform to, as [app, name].
    migrations: list[list[str]]
    rows: dict[str, int]
    # The digest of every other file in the folder, by its path there.
    sha256: dict[str, str]

    @property
    def stored_files(self) -> list[str]:
        prefix = f"{FILES}/"
        return [path.removeprefix(prefix) for path in self.sha256 if path.startswith(prefix)]

    def __str__(self) -> str:
        return f"{sum(self.rows.values()):,} rows and {len(self.stored_files):,} files"

    def write(self, folder: Path) -> None:
        (folder / MANIFEST).write_text(json.dumps({"format": FORMAT, **asdict(self)}, indent=1))

    @classmethod
    def read(cls, folder: Path) -> Self:
        try:
            content = json.loads((folder / MANIFEST).read_bytes())
            if content.pop("format") != FORMAT:
                raise CommandError("This backup is in a later format. Upgrade, then restore it.")
            return cls(**content)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            raise CommandError(
                f"{folder} has no readable {MANIFEST}, so it is not a finished backup."
            ) from None

    def check(self, folder: Path) -> None:
        """Raise CommandError unless the folder holds all that was written, unchanged."""
        for name, expected in self.sha256.items():
            path = PurePosixPath(name)
            if path.is_absolute() or ".." in path.parts or not (folder / path).is_file():
                raise CommandError(f"The backup lacks {name}. Nothing was restored.")
            if file_sha256(folder / path) != expected:
                raise CommandError(f"The backup's {name} is damaged. Nothing was restored.")


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
