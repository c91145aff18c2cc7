"""Where recordings and model artifacts are kept: a bucket, or a folder in the data folder."""

from typing import Any

from balance_api.settings.environment import env, in_data_dir


def _default_storage() -> dict[str, Any]:
    if bucket := env.str("BALANCE_S3_BUCKET", default=""):
        return {
            "BACKEND": "balance_api.backends.bucket.BucketStorage",
            "OPTIONS": {"bucket_name": bucket},
        }
    return {
        "BACKEND": "balance_api.backends.folder.FolderStorage",
        "OPTIONS": {"location": str(in_data_dir("files"))},
    }


STORAGES = {
    "default": _default_storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
