from typing import ClassVar, cast

from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.request import Request
from rest_framework.response import Response

from balance_api.api.filters import Filters
from balance_api.clinics import audit
from balance_api.clinics.authentication import bearer_secret
from balance_api.clinics.models import AuditEvent, Token
from balance_api.clinics.roles import Right
from balance_api.clinics.serializers import (
    AuditEntrySerializer,
    NewTokenSerializer,
    RotationSerializer,
    TokenSerializer,
)
from balance_api.clinics.tokens import revoke_token, rotate_token
from balance_api.clinics.views import ClinicViewSet


class OwnTokenViewSet(ClinicViewSet):
    rights: ClassVar = dict.fromkeys(("retrieve", "destroy", "rotate"), Right.READ)
    queryset = Token.objects.all()
    serializer_class = TokenSerializer

    def retrieve(self, request: Request) -> Response:
        """The token that made this request: its role, and when it expires."""
        return Response(TokenSerializer(self._token()).data)

    def destroy(self, request: Request) -> Response:
        """Revoke the token that made this request, as when signing out."""
        revoke_token(self._token())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=RotationSerializer, responses=NewTokenSerializer)
    def rotate(self, request: Request) -> Response:
        """Give this token a new secret. If the answer is lost, ask again with the old one."""
        token = self._token()
        secret = rotate_token(token, bearer_secret(request), **self.validated(RotationSerializer))
        return Response(NewTokenSerializer.show(token, secret))

    def _token(self) -> Token:
        self.subject = self.request.auth
        return cast(Token, self.subject)


class AuditFilter(Filters):
    participant = filters.UUIDFilter(
        method=lambda rows, _, participant_id: rows.filter(audit.touching(participant_id))
    )
    subject = filters.UUIDFilter("subject_id")
    token = filters.UUIDFilter("token_id")
    action = filters.CharFilter()
    after = filters.IsoDateTimeFilter("created_at", "gte")
    before = filters.IsoDateTimeFilter("created_at", "lt")


class AuditViewSet(mixins.ListModelMixin, ClinicViewSet):
    """Who read, changed or exported what. Entries cannot be changed or removed."""

    rights: ClassVar = {"list": Right.ADMINISTER}
    queryset = AuditEvent.objects.all()
    serializer_class = AuditEntrySerializer
    filterset_class = AuditFilter
