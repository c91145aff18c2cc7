from balance_api.jobs.kinds import JobKind, Queue

TRAIN = JobKind("train", Queue.TRAINING)
DELETE_ARTIFACT = JobKind("delete_artifact", Queue.BACKGROUND)
