import io

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from balance_api.operations.stored_files import verify_storage
from tests.balance_api.world import standing_csv


def test_missing_damaged_and_orphaned_files_are_each_named(world):
    keys = [world.upload(standing_csv(seed)).files.get().storage_key for seed in range(3)]
    assert verify_storage().intact == 3
    default_storage.delete(keys[0])
    default_storage.save(keys[1], ContentFile(standing_csv(1)[:-1] + b"0"))
    orphan = default_storage.save(f"{world.participant.storage_prefix}/stray", ContentFile(b"x"))

    report = verify_storage()

    assert (report.intact, report.missing, report.damaged) == (1, [keys[0]], [keys[1]])
    assert orphan in report.orphans
    assert not set(keys) & set(report.orphans)
    with pytest.raises(CommandError):
        call_command("verify_storage", stdout=io.StringIO())
