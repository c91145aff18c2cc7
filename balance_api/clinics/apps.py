from django.apps import AppConfig
from django.db.models.signals import post_migrate

from balance_api.clinics.append_only import protect


class ClinicsConfig(AppConfig):
    name = "balance_api.clinics"

    def ready(self) -> None:
        post_migrate.connect(protect, sender=self)
