"""API tokens."""

from __future__ import annotations

import hashlib
import secrets
from contextlib import suppress
from datetime import timedelta

from django.db import OperationalError, connection, transaction
from django.utils import timezone

from submissions.models import Token, User
from submissions.sql import first
from tables.problems import InputError, Problem

_PREFIX_LENGTH = 11
# Noting every use would make a write of every read.
_USE_NOTED_EVERY = timedelta(hours=1)
_OWNER = f"SELECT user_id FROM {Token._meta.db_table} WHERE digest = %s AND revoked_at IS NULL"


def digest_of(secret: str) -> str:
    """A fast hash is enough: a token is 256 random bits, not a word to be guessed."""
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: User, label: str = "") -> str:
    secret = f"ll_{secrets.token_hex(32)}"
    user.tokens.create(label=label[:200], prefix=secret[:_PREFIX_LENGTH], digest=digest_of(secret))
    return secret


def revoke_token(user: User, prefix: str) -> None:
    """Takes the token's first characters, as listed, or the whole token."""
    tokens = user.tokens.filter(prefix=prefix[:_PREFIX_LENGTH])
    if not tokens.exists():
        raise InputError(Problem("unknown_token", f"{user.username} has no such token."))
    tokens.filter(revoked_at=None).update(revoked_at=timezone.now())


def find_owner(secret: str) -> User | None:
    """The token's owner, if the token is valid and the owner is active."""
    digest, now = digest_of(secret), timezone.now()
    lately = connection.ops.adapt_datetimefield_value(now - _USE_NOTED_EVERY)
    if owner := first(User, f"is_active AND id = ({_OWNER} AND used_at > %s)", digest, lately):
        return owner
    if owner := first(User, f"is_active AND id = ({_OWNER})", digest):
        with suppress(OperationalError), transaction.atomic():  # a full disk must not stop reading
            Token.objects.filter(digest=digest).update(used_at=now)
    return owner
