"""The base of every API view."""

from collections.abc import Mapping
from typing import Any, ClassVar, cast

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.viewsets import GenericViewSet

from balance_api.clinics.roles import Actor, Right


class ClinicViewSet(GenericViewSet[Any]):
    """Shows `queryset` only as far as the caller may see it, so anything else is a 404."""

    rights: ClassVar[Mapping[str, Right]]
    lookup_value_converter = "uuid"

    @property
    def actor(self) -> Actor:
        return cast(Actor, self.request.user)

    def get_queryset(self) -> QuerySet[Any]:
        rows: Any = super().get_queryset()
        building_schema = getattr(self, "swagger_fake_view", False)
        return cast(QuerySet[Any], rows.none() if building_schema else rows.visible_to(self.actor))

    def get_object(self) -> Any:
        """Filters are for lists, so this skips them."""
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    def validated(self, serializer_class: type[BaseSerializer[Any]], **options: Any) -> Any:
        serializer = serializer_class(data=self.request.data, **options)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def page_of(self, rows: QuerySet[Any], serializer_class: type[BaseSerializer[Any]]) -> Response:
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(serializer_class(page, many=True).data)

    def created(self, serializer: BaseSerializer[Any], status: int = 201) -> Response:
        """The answer to a POST on a collection, with the new object's address."""
        location = self.request.build_absolute_uri(f"{self.request.path}{serializer.data['id']}/")
        return Response(serializer.data, status, headers={"Location": location})
