from datetime import timedelta

from balance_api.webhooks.delivery import deliver_next, fan_out, forget_old_deliveries, give_up
from balance_api.webhooks.jobs import DELIVER_WEBHOOKS, FAN_OUT_EVENT
from workers.tasks import job_task, periodic_task

job_task(FAN_OUT_EVENT, fan_out)
job_task(DELIVER_WEBHOOKS, deliver_next, on_failed=give_up)
periodic_task("forget_old_deliveries", forget_old_deliveries, timedelta(hours=6))
