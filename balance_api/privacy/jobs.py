from balance_api.jobs.kinds import JobKind, Queue

SWEEP_AFTER_ERASURE = JobKind("sweep_after_erasure", Queue.BACKGROUND)
