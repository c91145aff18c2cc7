from balance_api.recordings.jobs import PROCESS_REPETITION
from balance_api.recordings.services.processing import mark_failed, process_repetition
from workers.tasks import job_task

job_task(PROCESS_REPETITION, process_repetition, on_failed=mark_failed)
