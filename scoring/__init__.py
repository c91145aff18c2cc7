"""The science of the service as a plain library: no Django, no Celery, no database."""
