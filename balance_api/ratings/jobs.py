from balance_api.jobs.kinds import JobKind, Queue

# A therapist is waiting for it, and it takes a few milliseconds.
RECOMPUTE_LABEL = JobKind("recompute_label", Queue.SCORING)
