from typing import Any

from rest_framework import serializers

from balance_api.clinics.models import Token


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields: tuple[str, ...] = ("id", "name", "role", "created_at", "expires_at", "revoked_at")
        read_only_fields = ("role", "revoked_at")


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="The secret. It is shown only here.")

    class Meta(TokenSerializer.Meta):
        fields = (*TokenSerializer.Meta.fields, "token")

    @staticmethod
    def show(token: Token, secret: str) -> dict[str, Any]:
        return {**TokenSerializer(token).data, "token": secret}
