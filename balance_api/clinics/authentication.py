"""Turn a bearer token into an Actor, and check its role against the route."""

from typing import TYPE_CHECKING, Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission

from balance_api.api.throttling import count_request, count_unknown_token
from balance_api.clinics.models import Token
from balance_api.clinics.roles import Actor
from balance_api.clinics.tokens import find_token, why_refused

if TYPE_CHECKING:
    from rest_framework.request import Request


def bearer_secret(request: "Request") -> str:
    header: str = request.META.get("HTTP_AUTHORIZATION", "")
    scheme, _, secret = header.partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: "Request") -> tuple[Actor, Token] | None:
        secret = bearer_secret(request)
        if not secret:
            return None
        token = find_token(secret)
        if token is None:
            count_unknown_token(request)
            raise AuthenticationFailed("The token is unknown.", "invalid_token")
        if reason := why_refused(token, secret):
            raise AuthenticationFailed(reason, "invalid_token")
        count_request(token.id)
        return token.as_actor(), token

    def authenticate_header(self, request: "Request") -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class RoleAllows(BasePermission):
    """A view maps each action to a Right in `rights`. An action left out is an error, not open."""

    def has_permission(self, request: "Request", view: Any) -> bool:
        actor: object = request.user
        if not isinstance(actor, Actor):
            return False
        if view.action not in (None, "metadata"):  # those two end in a 405
            actor.require(view.rights[view.action])
        return True
