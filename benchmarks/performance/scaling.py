"""How fast one scoring worker drains a backlog, and two. They share PostgreSQL, Redis and S3.

python -m benchmarks.performance.scaling [s3|services]
"""

import sys
import time

import psutil

from benchmarks.performance.installation import backlog, installation, senders
from benchmarks.performance.load import flood
from tests.support.processes import eventually

BACKLOG = 1500
WARM_UP = 300  # drained before the clock starts, by when every worker is up
LEFT_AT_END = 250


def main(mode: str) -> None:
    with installation(mode) as stack:
        stack.web()
        people, rates = senders(stack, BACKLOG // 6), []
        for count in (1, 2):
            flood(stack.port, people, BACKLOG - backlog(stack))
            workers = [stack.start("worker", "scoring") for _ in range(count)]
            eventually(lambda: backlog(stack) < BACKLOG - WARM_UP, "the workers to start")
            psutil.cpu_percent()
            first, started = backlog(stack), time.monotonic()
            while (left := backlog(stack)) > LEFT_AT_END:
                time.sleep(1)
            rates.append((first - left) / (time.monotonic() - started))
            busy = psutil.cpu_percent()
            print(f"{count} worker(s): {rates[-1]:.0f} a second, the cores {busy:.0f}% busy")
            for worker in workers:
                worker.popen.terminate()
                worker.popen.wait()
    print(f"The second worker multiplies the rate by {rates[1] / rates[0]:.2f}.")


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "s3")
