from datetime import timedelta

from balance_api.privacy.erasure import resume_erasures, sweep
from balance_api.privacy.jobs import SWEEP_AFTER_ERASURE
from workers.tasks import job_task, periodic_task

job_task(SWEEP_AFTER_ERASURE, sweep)
periodic_task("resume_erasures", resume_erasures, timedelta(minutes=10))
