from balance_api.jobs.kinds import JobKind, Queue

PROCESS_REPETITION = JobKind("process_repetition", Queue.SCORING)
