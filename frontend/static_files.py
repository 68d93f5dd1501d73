"""Lets a browser keep our scripts and styles until they change.

Their addresses begin with one digest of them all, so that the modules' relative imports need no
rewriting. Otherwise each form would ask about some 70 files before it showed a figure.
"""

from __future__ import annotations

import hashlib
import re
from functools import cache
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

FOLDER = Path(__file__).parent / "static"
_VERSIONED = re.compile(rf"{settings.STATIC_URL}(?P<version>[0-9a-f]{{16}})/(?P<name>.+)")


@cache
def _names() -> frozenset[str]:
    files = (path for path in FOLDER.rglob("*") if path.is_file())
    return frozenset(path.relative_to(FOLDER).as_posix() for path in files)


@cache
def version() -> str:
    digest = hashlib.sha256()
    for name in sorted(_names()):
        digest.update(name.encode() + (FOLDER / name).read_bytes())
    return digest.hexdigest()[:16]


class VersionedStorage(StaticFilesStorage):
    """Other packages' files are not in the digest, and keep their plain addresses."""

    def url(self, name: str | None) -> str:
        return super().url(f"{version()}/{name}" if name in _names() else name)


class StaticFilesMiddleware(WhiteNoiseMiddleware):
    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        asked = _VERSIONED.fullmatch(request.path_info)
        if not asked or asked["name"] not in _names():
            return super().__call__(request)
        request.path_info = settings.STATIC_URL + asked["name"]
        response = super().__call__(request)
        # A page that stayed open over an upgrade still gets its file, but not to keep.
        is_current = asked["version"] == version() and not settings.DEBUG
        if is_current and response.status_code in (200, 304):
            response["Cache-Control"] = "public, max-age=31536000, immutable"
        return response
