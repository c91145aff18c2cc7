from balance_api.recordings import jobs
from balance_api.recordings.services import processing, rescoring
from workers.tasks import job_task

job_task(jobs.PROCESS_REPETITION, processing.process_repetition, on_failed=processing.mark_failed)
job_task(jobs.SCORE_SET, rescoring.score_set)
job_task(jobs.RESCORE_LATER_REPETITIONS, rescoring.rescore_later_repetitions)
job_task(jobs.RESCORE_AFTER_PROMOTION, rescoring.rescore_after_promotion)
