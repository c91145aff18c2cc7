"""Find and load the model that serves a clinic."""

from dataclasses import dataclass
from functools import lru_cache
from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import Q

from balance_api.registry.models import ModelVersion
from scoring.learning.artifacts import ArtifactError, load_model
from scoring.learning.model import Model
from scoring.tasks import get_task

LOADED_MODELS_PER_PROCESS = 128


@dataclass(frozen=True)
class Serving:
    version: ModelVersion
    model: Model


def serving_version(clinic_id: UUID, task: str) -> ModelVersion | None:
    """Asked anew for every job, which is how workers see a promotion without a restart."""
    starter = get_task(task).starter()
    wanted = Q(clinic_id=clinic_id, serving=True)
    if starter:
        wanted |= Q(clinic=None, sha256=starter.sha256)
    found = ModelVersion.objects.filter(wanted, task=task).defer("card")
    return max(found, key=lambda version: version.serving, default=None) or starter_version(task)


def starter_version(task: str) -> ModelVersion | None:
    """The row for the starter in this release. Earlier starters keep theirs, for their scores."""
    starter = get_task(task).starter()
    if starter is None:
        return None
    starters = ModelVersion.objects.filter(clinic=None, task=task)
    return starters.get_or_create(
        sha256=starter.sha256,
        defaults={
            "task": task,
            "family": starter.card["family"],
            "version": starters.count() + 1,
            "card": starter.card,
            "provisional": True,
        },
    )[0]


def load(version: ModelVersion) -> Serving:
    """Raises ArtifactError when the stored artifact is missing or is not the registered one."""
    starter = get_task(version.task).starter()
    if starter and starter.sha256 == version.sha256:
        return Serving(version, starter)
    return Serving(version, _load_artifact(version.storage_key, version.sha256))


@lru_cache(maxsize=LOADED_MODELS_PER_PROCESS)
def _load_artifact(storage_key: str, sha256: str) -> Model:
    try:
        with default_storage.open(storage_key) as artifact:
            return load_model(artifact.read(), sha256)
    except FileNotFoundError:
        raise ArtifactError(f"The artifact {storage_key} is not in storage.") from None
