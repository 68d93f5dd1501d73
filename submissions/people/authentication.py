"""Who is asking: a program with a token, or a browser that signed in through django-allauth."""

from __future__ import annotations

from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.auth_backends import AuthenticationBackend
from allauth.core import ratelimit
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from submissions.models import User
from submissions.models.people import fold_name
from submissions.people.tokens import find_owner


class BearerAuthentication(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        owner = find_owner(key)
        if owner is None:
            raise exceptions.AuthenticationFailed("The token is unknown or has been revoked.")
        return owner, None


class BrowserAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        try:
            super().enforce_csrf(request)
        except exceptions.PermissionDenied as error:
            raise exceptions.PermissionDenied(str(error.detail), code="csrf_failed") from error


class PasswordBackend(AuthenticationBackend):
    """allauth leaves the case of a name to the database, and SQLite knows only that of A to Z."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> User:
        if user := super().authenticate(request, **credentials):
            return user
        raise PermissionDenied  # so that no other backend tries the password again

    def _authenticate_by_username(self, username: str, password: str) -> User | None:
        return self._check_password(User.named(username), password)


def forget_failed_sign_ins(request: HttpRequest, user: User) -> None:
    ratelimit.clear(request, action="login_failed", key=fold_name(user.username))


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        """`::ffff:192.0.2.1` is an IPv4 address. As IPv6, all such would count as one network.

        The header is read here because waitress takes the end of that form for a port.
        """
        given = request.META.get("REMOTE_ADDR", "")
        if settings.BEHIND_TLS_PROXY:
            given = request.headers.get("X-Forwarded-For", given).rpartition(",")[2]
        with suppress(ValueError):
            address = ip_address(given.strip().removeprefix("[").partition("]")[0])
            return str(getattr(address, "ipv4_mapped", None) or address)
        return super().get_client_ip(request)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        """allauth counts by host name and port too, which the visitor chooses."""
        return fold_name(credentials.get("username") or credentials.get("email", ""))
