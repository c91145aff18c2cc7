"""Issue, recognise and revoke tokens."""

import hashlib
import secrets
from datetime import datetime
from uuid import UUID

from django.utils import timezone

from balance_api.api.errors import Refused
from balance_api.clinics.models import Member, Token
from balance_api.clinics.roles import Role

PREFIX = "bal_"  # lets secret scanners recognise a leaked token


def issue_token(
    clinic_id: UUID,
    role: Role,
    *,
    name: str = "",
    member: Member | None = None,
    participant_id: UUID | None = None,
    expires_at: datetime | None = None,
) -> tuple[Token, str]:
    """The row, and the secret, which cannot be had again."""
    if member and not member.is_active:
        raise Refused("member_inactive", f"{member.name} is no longer an active member.")
    secret = PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(
        clinic_id=clinic_id,
        digest=_digest(secret),
        name=member.name if member else name,
        role=role,
        member=member,
        participant_id=participant_id,
        expires_at=expires_at,
    )
    return token, secret


def find_live_token(secret: str) -> Token | None:
    try:
        token = Token.objects.get(digest=_digest(secret))
    except Token.DoesNotExist:
        return None
    expired = token.expires_at is not None and token.expires_at <= timezone.now()
    return None if token.revoked_at or expired else token


def revoke_token(token: Token) -> None:
    Token.objects.filter(id=token.id, revoked_at=None).update(revoked_at=timezone.now())


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would buy nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
