from typing import Any, ClassVar
from uuid import UUID

from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from balance_api.clinics.roles import Right
from balance_api.clinics.views import ClinicViewSet
from balance_api.privacy.erasure import erase_participant
from balance_api.privacy.export import export_participant
from balance_api.privacy.models import Erasure
from balance_api.recordings.api.participants import ParticipantViewSet


class ErasureSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    participant = serializers.UUIDField(source="participant_id")
    created_at = serializers.DateTimeField(help_text="When the rows were removed.")
    files_removed_at = serializers.DateTimeField(allow_null=True)


class ErasableParticipantViewSet(ParticipantViewSet):
    __doc__ = ParticipantViewSet.__doc__

    rights: ClassVar = {
        **ParticipantViewSet.rights,
        **dict.fromkeys(("destroy", "export"), Right.ADMINISTER),
    }

    @extend_schema(responses={202: ErasureSerializer})
    def destroy(self, request: Request, pk: UUID) -> Response:
        """Erase the participant for good. The rows are gone at once, and the files follow."""
        erasure = erase_participant(self.actor, self.get_object())
        location = request.build_absolute_uri(reverse("erasure-detail", args=[erasure.id]))
        receipt = ErasureSerializer(erasure).data
        return Response(receipt, status.HTTP_202_ACCEPTED, headers={"Location": location})

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=True)
    def export(self, request: Request, pk: UUID) -> FileResponse:
        """Everything about the participant: recordings, results, ratings, videos and access."""
        return export_participant(self.actor, self.get_object())


class ErasureViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ClinicViewSet):
    """Receipts for erased participants."""

    rights: ClassVar = dict.fromkeys(("list", "retrieve"), Right.ADMINISTER)
    queryset = Erasure.objects.all()
    serializer_class = ErasureSerializer
