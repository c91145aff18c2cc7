"""OpenAPI: every operation documents the problems that it can answer with."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from rest_framework import serializers

from balance_api.api.problems import PROBLEM_MEDIA_TYPE


class ProblemSerializer(serializers.Serializer[Any]):
    """An error, by RFC 9457."""

    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    code = serializers.CharField(help_text="Stable: branch on this.")
    detail = serializers.CharField()
    errors = serializers.DictField(  # type: ignore[assignment]
        child=serializers.ListField(child=serializers.CharField()),
        required=False,
        help_text="Messages by field name.",
    )


class ProblemAwareSchema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            reference = self.resolve_serializer(ProblemSerializer(), "response").ref
            operation["responses"]["default"] = {
                "description": "A problem. 429 and 503 carry Retry-After and mean try again.",
                "content": {PROBLEM_MEDIA_TYPE: {"schema": reference}},
            }
        return operation
