from balance_api.progress.declines import refresh_declines_job
from balance_api.recordings.jobs import REFRESH_PROGRESS
from workers.tasks import job_task

job_task(REFRESH_PROGRESS, refresh_declines_job)
