from typing import Any, ClassVar
from uuid import UUID

from django.db import models
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from balance_api.api.fields import FiniteFloatField
from balance_api.clinics.models import Token
from balance_api.clinics.roles import Right, Role
from balance_api.clinics.serializers import NewTokenSerializer, TokenSerializer
from balance_api.clinics.tokens import issue_token, revoke_token
from balance_api.clinics.views import ClinicViewSet
from balance_api.recordings.models import Participant
from balance_api.recordings.services.participants import create_participant, update_participant


class ParticipantSerializer(serializers.ModelSerializer[Participant]):
    serializer_field_mapping: ClassVar = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: FiniteFloatField,
    }

    class Meta:
        model = Participant
        fields = (
            *("id", "external_id", "height_cm", "mass_kg", "leg_length_cm", "time_zone"),
            "created_at",
        )


class ParticipantViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ClinicViewSet):
    """The people who exercise. Send a pseudonym as `external_id`, never a name."""

    rights: ClassVar = {
        **dict.fromkeys(("list", "retrieve"), Right.READ),
        **dict.fromkeys(("create", "partial_update"), Right.MANAGE),
        **dict.fromkeys(("tokens", "issue_token", "revoke_token"), Right.MANAGE),
    }
    queryset = Participant.objects.all()
    serializer_class = ParticipantSerializer
    filterset_fields = ("external_id",)

    def create(self, request: Request) -> Response:
        participant = create_participant(self.actor, **self.validated(ParticipantSerializer))
        return self.created(ParticipantSerializer(participant))

    def partial_update(self, request: Request, pk: UUID) -> Response:
        participant = self.get_object()
        update_participant(
            self.actor, participant, **self.validated(ParticipantSerializer, partial=True)
        )
        return Response(ParticipantSerializer(participant).data)

    @extend_schema(responses=TokenSerializer(many=True), filters=False)
    @action(detail=True)
    def tokens(self, request: Request, pk: UUID) -> Response:
        """The participant's tokens, without their secrets."""
        return self.page_of(self._tokens(), TokenSerializer)

    @extend_schema(request=NewTokenSerializer, responses={201: NewTokenSerializer})
    @tokens.mapping.post
    def issue_token(self, request: Request, pk: UUID) -> Response:
        """Make the token that the participant's app holds. It is shown once."""
        participant = self.get_object()
        token, secret = issue_token(
            participant.clinic_id,
            Role.PARTICIPANT,
            participant_id=participant.id,
            **self.validated(NewTokenSerializer),
        )
        return Response(NewTokenSerializer.show(token, secret), status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    @action(detail=True, methods=["delete"], url_path="tokens/<uuid:token_id>")
    def revoke_token(self, request: Request, pk: UUID, token_id: UUID) -> Response:
        revoke_token(get_object_or_404(self._tokens(), id=token_id))
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _tokens(self) -> Any:
        return Token.objects.visible_to(self.actor).filter(participant_id=self.get_object().id)
