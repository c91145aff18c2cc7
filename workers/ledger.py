from datetime import timedelta

from balance_api.jobs.services import forget_done_jobs
from workers.tasks import periodic_task

periodic_task("forget_done_jobs", forget_done_jobs, timedelta(hours=1))
