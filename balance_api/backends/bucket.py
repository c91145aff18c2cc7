"""Files in an S3 bucket."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from tempfile import SpooledTemporaryFile
from typing import Any, BinaryIO, cast

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError, ParamValidationError
from django.core.files import File
from storages.backends.s3 import S3Storage
from storages.utils import ReadBytesWrapper, clean_name

from balance_api.backends.errors import StorageUnavailableError
from balance_api.backends.listing import StoredFile

KEYS_PER_PAGE = 1000
IN_MEMORY_BYTES = 8 * 1024 * 1024
# botocore's defaults, 60 s and three attempts, would hold an upload for minutes in an outage.
CLIENT_CONFIG = Config(
    connect_timeout=2,
    read_timeout=5,
    retries={"mode": "standard", "total_max_attempts": 2},
    max_pool_connections=32,
)


class BucketStorage(S3Storage):  # type: ignore[misc]
    """S3Storage with one client for all threads, and one request for each read or write.

    The base class builds a boto3 session in every thread and a pool of threads for every
    transfer, and asks for an object's size before it reads it.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(client_config=CLIENT_CONFIG, **options)
        self._client_lock = threading.Lock()
        self._client: Any = None

    @property
    def client(self) -> Any:
        with self._client_lock:
            if self._client is None:
                self._client = self.connection.meta.client
            return self._client

    def check_available(self) -> None:
        """Raise StorageUnavailableError unless the bucket answers to our credentials."""
        try:
            self.client.head_bucket(Bucket=self.bucket_name)
        except (BotoCoreError, ClientError) as error:
            raise _unavailable(error) from error

    def create_bucket(self) -> None:
        """Make the bucket, unless it is there."""
        with suppress(StorageUnavailableError):
            self.check_available()
            return
        region = self.client.meta.region_name
        # S3 refuses a location in its default region, and demands one in every other.
        is_default = region in (None, "us-east-1", "aws-global")
        place = {} if is_default else {"CreateBucketConfiguration": {"LocationConstraint": region}}
        with _translated_errors(self.bucket_name):
            self.client.create_bucket(Bucket=self.bucket_name, **place)

    def walk(self, folder: str = "") -> Iterator[StoredFile]:
        root = f"{self.location}/".lstrip("/")
        pages = self.client.get_paginator("list_objects_v2").paginate(
            Bucket=self.bucket_name,
            Prefix=root + f"{folder.rstrip('/')}/".lstrip("/"),
            PaginationConfig={"PageSize": KEYS_PER_PAGE},
        )
        with _translated_errors(folder):
            for page in pages:
                for found in page.get("Contents", ()):
                    if not found["Key"].endswith("/"):  # how consoles mark a folder
                        name = found["Key"].removeprefix(root)
                        yield StoredFile(name, found["Size"], found["LastModified"])

    def _save(self, name: str, content: "File[Any]") -> str:
        content.seek(0)
        with _translated_errors(name):
            self.client.put_object(Body=ReadBytesWrapper(content), **self._address(name))
        return name

    def _open(self, name: str, mode: str = "rb") -> "File[Any]":
        if mode != "rb":
            raise ValueError("Stored files open as 'rb' only. Write them with save().")
        copy = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115 - the caller closes it
        with (
            _translated_errors(name),
            closing(self.client.get_object(**self._address(name))["Body"]) as body,
        ):
            shutil.copyfileobj(body, copy)
        file = File(copy, name)
        file.size = copy.tell()
        copy.seek(0)
        return file

    def open_range(self, name: str, start: int, length: int) -> BinaryIO:
        span = f"bytes={start}-{start + length - 1}"
        with _translated_errors(name):
            return cast(BinaryIO, self.client.get_object(Range=span, **self._address(name))["Body"])

    def size(self, name: str) -> int:
        with _translated_errors(name):
            return int(self.client.head_object(**self._address(name))["ContentLength"])

    def exists(self, name: str) -> bool:
        try:
            self.size(name)
        except FileNotFoundError:
            return False
        return True

    def delete(self, name: str) -> None:
        with _translated_errors(name):
            self.client.delete_object(**self._address(name))

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with _translated_errors(name):
            folders, files = super().listdir(name)
        return folders, files

    def _address(self, name: str) -> dict[str, str]:
        return {"Bucket": self.bucket_name, "Key": self._normalize_name(clean_name(name))}


@contextmanager
def _translated_errors(name: str) -> Iterator[None]:
    """Raise what the folder storage would. Refused credentials count as an outage."""
    try:
        yield
    except ParamValidationError:
        raise
    except ClientError as error:
        if error.response.get("Error", {}).get("Code") in {"NoSuchKey", "404"}:
            raise FileNotFoundError(f"No stored file is named {name}.") from error
        raise _unavailable(error) from error
    except BotoCoreError as error:
        raise _unavailable(error) from error


def _unavailable(error: Exception) -> StorageUnavailableError:
    return StorageUnavailableError(f"The bucket cannot be used: {error}")
