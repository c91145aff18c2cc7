from datetime import timedelta

from balance_api.operations.metrics.drift import forget_old_days
from workers.tasks import periodic_task

periodic_task("forget_old_score_counts", forget_old_days, timedelta(days=1))
