from balance_api.jobs.kinds import JobKind, Queue

FAN_OUT_EVENT = JobKind("fan_out_event", Queue.WEBHOOKS)
# Its subject is the endpoint, so one receiver never holds more than one thread.
DELIVER_WEBHOOKS = JobKind("deliver_webhooks", Queue.WEBHOOKS)
