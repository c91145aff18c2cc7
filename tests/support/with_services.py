"""Run a command in services mode, starting each server that the environment does not name.

python -m tests.support.with_services COMMAND...
"""

import os
import subprocess
import sys
from contextlib import ExitStack

from tests.support.servers import PostgresServer, RedisServer, S3Server


def main(command):
    servers = {
        "DATABASE_URL": PostgresServer(durable=False),
        "REDIS_URL": RedisServer(),
        "BALANCE_S3_BUCKET": S3Server(),
    }
    environment = dict(os.environ)
    with ExitStack() as running:
        for variable, server in servers.items():
            if not environment.get(variable):
                environment |= running.enter_context(server).environment
        return subprocess.call(command, env=environment)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
