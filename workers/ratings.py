from balance_api.ratings.jobs import RECOMPUTE_LABEL
from balance_api.ratings.labels import recompute_label
from workers.tasks import job_task

job_task(RECOMPUTE_LABEL, recompute_label)
