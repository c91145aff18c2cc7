"""What the storage backends raise."""


class StorageUnavailableError(OSError):
    """The storage cannot be used just now. The same call may work later."""
