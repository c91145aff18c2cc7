"""These run on the folder or the bucket, whichever this run is configured with."""

import os
from uuid import uuid4

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from balance_api.backends.bucket import BucketStorage
from balance_api.backends.errors import StorageUnavailableError
from balance_api.backends.folder import FolderStorage
from tests.support.processes import free_port


def test_a_file_is_stored_under_its_own_name_and_replaced_by_the_next():
    folder = str(uuid4())
    name = f"{folder}/a/b.csv"
    assert default_storage.save(name, ContentFile(b"first")) == name
    assert default_storage.save(name, ContentFile(b"second!")) == name
    with default_storage.open(name) as file:
        assert (file.read(), file.size) == (b"second!", 7)
    assert default_storage.listdir(f"{folder}/a") == ([], ["b.csv"])


def test_a_deleted_file_is_missing_and_can_be_deleted_again():
    name = default_storage.save(str(uuid4()), ContentFile(b""))
    assert default_storage.exists(name)
    default_storage.delete(name)
    default_storage.delete(name)
    assert not default_storage.exists(name)
    with pytest.raises(FileNotFoundError):
        default_storage.open(name)


def test_a_write_that_fails_halfway_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    storage = FolderStorage(location=tmp_path)
    storage.save("a.csv", ContentFile(b"old"))
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(StorageUnavailableError, match="No space left"):
        storage.save("a.csv", ContentFile(b"new"))
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a.csv", b"old")]


def test_a_bucket_that_does_not_answer_is_an_outage_and_not_a_missing_file():
    storage = BucketStorage(
        bucket_name="balance",
        endpoint_url=f"http://127.0.0.1:{free_port()}",
        access_key="key",
        secret_key="secret",
        region_name="us-east-1",
    )
    with pytest.raises(StorageUnavailableError):
        storage.exists("a.csv")


def test_a_listing_runs_past_one_page_and_stays_inside_its_folder(monkeypatch):
    monkeypatch.setattr("balance_api.backends.bucket.KEYS_PER_PAGE", 2)
    folder = str(uuid4())
    names = [default_storage.save(f"{folder}/{n % 2}/{n}", ContentFile(b"abc")) for n in range(5)]
    default_storage.save(f"{folder}-neighbour/a", ContentFile(b""))

    listed = {file.name: file.size_bytes for file in default_storage.walk(folder)}

    assert listed == dict.fromkeys(names, 3)


def test_part_of_a_file_can_be_read():
    name = default_storage.save(str(uuid4()), ContentFile(b"0123456789"))
    with default_storage.open_range(name, 3, 4) as part:
        assert part.read(4) == b"3456"
