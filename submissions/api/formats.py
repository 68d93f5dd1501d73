"""The bodies of requests and answers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import IO, Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request

from tables.files.counting import too_many_cells
from tables.files.json_format import TooManyItems, load_json
from tables.limits import LIMITS, MB
from tables.problems import InputError, Problem

_CSV_CELL = re.compile(rb'(?:"[^"]*+"|\w)(?:"[^"]*+"|[^"\n]++)*+')  # a line that is not blank
_SLACK = 1000  # for a title and headers, which such a rough count takes for cells


def upload_too_large(most: int = 0) -> Problem:
    limit = f"{(most or LIMITS.upload_bytes) / MB:.4g} MB"
    return Problem("too_large", f"The upload is past the limit of {limit}.")


def require_upload_size(size: int, most: int = 0) -> None:
    """`most` where the limit is not that of any upload."""
    if size > (most or LIMITS.upload_bytes):
        raise InputError(upload_too_large(most))


def _body(stream: IO[bytes], context: Mapping[str, Any] | None, limit: int) -> bytes:
    """One that says it is too long is not even read."""
    stated = int(context["request"].META.get("CONTENT_LENGTH") or 0) if context else 0
    if stated > limit or len(body := stream.read(limit + 1)) > limit:
        message = f"The request is past this route's limit of {limit / MB:.4g} MB."
        raise InputError(Problem("too_large", message))
    return body


class ExactJSONParser(BaseParser):
    """JSON whose numbers keep every digit, because they never pass through a float."""

    media_type = "application/json"

    def most_bytes(self) -> int:
        return LIMITS.request_bytes

    def most_items(self) -> int | None:
        """None for the limit on cells, with its own refusal."""
        return LIMITS.request_items

    def parse(
        self,
        stream: IO[bytes],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        most = self.most_items()
        try:
            # The bytes get no name here, so that they are freed once they are decoded.
            return load_json(_body(stream, parser_context, self.most_bytes()), most=most)
        except TooManyItems:
            if most is None:
                raise
            message = f"The request is past this route's limit of {most:,} items."
            raise InputError(Problem("too_large", message)) from None


class SelectionJSONParser(ExactJSONParser):
    """For cells that a serializer checks: it looks at each one before it counts them."""

    def most_bytes(self) -> int:
        return LIMITS.patch_bytes


class CellsJSONParser(SelectionJSONParser):
    """For the cells of a write, which may be far more than the items of any other body."""

    def most_items(self) -> int | None:
        return None


class CSVParser(BaseParser):
    """Hands on the bytes: the reader of long CSV tells their encoding itself."""

    media_type = "text/csv"

    def parse(
        self,
        stream: IO[bytes],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = _body(stream, parser_context, LIMITS.patch_bytes)
        most = LIMITS.patch_cells + _SLACK
        if len(body) > most and any(islice(_CSV_CELL.finditer(body), most, None)):
            raise too_many_cells("")
        return bytearray(body)  # which `read_patch` can empty


class CSVRenderer(BaseRenderer):
    media_type = "text/csv"
    format = "csv"

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        return data.encode()


class AnyAccept(DefaultContentNegotiation):
    """For a route that answers with a file, whatever `Accept` says."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return JSONRenderer(), JSONRenderer.media_type
