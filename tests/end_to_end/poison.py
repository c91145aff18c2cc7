"""Settings under which reading one particular recording kills the process."""

import os
import signal

from balance_api.backends.folder import FolderStorage
from balance_api.settings import *  # noqa: F403
from balance_api.settings import STORAGES
from tests.support.client import POISON


class PoisonedStorage(FolderStorage):
    def _open(self, name, mode="rb"):
        with super()._open(name, mode) as file:
            if file.read() == POISON:
                os.kill(os.getpid(), signal.SIGKILL)
        return super()._open(name, mode)


STORAGES["default"]["BACKEND"] = f"{__name__}.PoisonedStorage"
