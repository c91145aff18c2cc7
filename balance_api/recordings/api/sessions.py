from typing import ClassVar
from uuid import UUID

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.response import Response

from balance_api.clinics.roles import Right
from balance_api.clinics.views import ClinicViewSet
from balance_api.recordings.api.fields import named_participant
from balance_api.recordings.api.filters import SessionFilter, SetFilter
from balance_api.recordings.api.requests import NewSessionSerializer, SetFactsSerializer
from balance_api.recordings.api.serializers import SessionSerializer, SetSerializer
from balance_api.recordings.models import ExerciseSet, Repetition, Session
from balance_api.recordings.services.results import with_result
from balance_api.recordings.services.sessions import self_rate_set, start_session


class SessionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ClinicViewSet):
    """A participant's exercises of one sitting."""

    rights: ClassVar = {"list": Right.READ, "retrieve": Right.READ, "create": Right.UPLOAD}
    queryset = Session.objects.all()
    serializer_class = SessionSerializer
    filterset_class = SessionFilter
    newest_by = "started_at"

    @extend_schema(request=NewSessionSerializer, responses={201: SessionSerializer})
    def create(self, request: Request) -> Response:
        """Needed only for a second session in a day: an upload starts the first by itself."""
        values = self.validated(NewSessionSerializer)
        participant = named_participant(self.actor, values.get("participant"))
        return self.created(SessionSerializer(start_session(participant, values.get("started_at"))))


class SetViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ClinicViewSet):
    """The repetitions of one exercise in one session."""

    rights: ClassVar = {"list": Right.READ, "retrieve": Right.READ, "partial_update": Right.UPLOAD}
    queryset = with_result(ExerciseSet.objects.all()).prefetch_related(
        Prefetch("repetitions", Repetition.objects.only("set").order_by("recorded_at", "id"))
    )
    serializer_class = SetSerializer
    filterset_class = SetFilter

    @extend_schema(request=SetFactsSerializer)
    def partial_update(self, request: Request, pk: UUID) -> Response:
        """Record how the participant rated the whole set."""
        exercise_set = self.get_object()
        values = self.validated(SetFactsSerializer, partial=True)
        self_rate_set(exercise_set, values.get("self_rating", exercise_set.self_rating))
        return Response(SetSerializer(exercise_set).data)
