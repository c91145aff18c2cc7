"""Celery tasks and their schedule. Every module here is loaded by every worker."""
