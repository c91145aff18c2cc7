"""Tells higher layers what the ledger did, so that they can count it."""

from django.dispatch import Signal

# Sent with `job`, and an `outcome` of done, outage, crashed or failed.
attempt_ended = Signal()
