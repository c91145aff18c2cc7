"""Where the real recordings for tests and benchmarks are."""

import os
from pathlib import Path

PROJECT_ROOT = Path(__file__).resolve().parent.parent


def configured_folder() -> Path:
    """Return the folder that BALANCE_TEST_DATA names, whether or not it exists."""
    return Path(os.environ.get("BALANCE_TEST_DATA") or PROJECT_ROOT.parent / "shared" / "data")


def data_folder() -> Path:
    """Return the folder of real recordings, or exit saying how to name it."""
    folder = configured_folder()
    if not folder.is_dir():
        raise SystemExit(f"No recordings at {folder}. Set BALANCE_TEST_DATA to their folder.")
    return folder.resolve()
