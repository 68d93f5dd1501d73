"""What all views share: finding the submission, checking input, paging, and sending files."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import cache, partial
from tempfile import SpooledTemporaryFile
from typing import IO, Any, cast
from wsgiref.util import FileWrapper

import orjson
from django.db.models import QuerySet
from django.http import (
    FileResponse,
    HttpResponse,
    HttpResponseBase,
    QueryDict,
    StreamingHttpResponse,
)
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from rest_framework import pagination, serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from submissions.api.formats import AnyAccept
from submissions.api.serializers import LabelField
from submissions.errors import Conflict
from submissions.idempotency import Answer, Key, fingerprint
from submissions.models import Submission, User
from submissions.sql import first
from tables.files.long_csv import escaped
from tables.problems import InputError, Problem

ANY_FILE = {(200, "*/*"): OpenApiTypes.BINARY}
CSV_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
IDEMPOTENCY_KEY = "Idempotency-Key"
LONGEST_KEY = 255
_OF_PARTY = "id = %s AND party_id = %s"
_BLOCK = 256 * 1024
_LONGEST_IN_MEMORY = 4 * 1024 * 1024
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


class QuickJSONRenderer(JSONRenderer):
    """For long answers that hold only JSON's own types."""

    def render(self, data: Any, *_: Any, **__: Any) -> bytes:
        return orjson.dumps(data)


class Route(APIView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """The last step before REST framework looks up the handler. The person is known by now."""
        super().initial(request, *args, **kwargs)
        method = str(request.method)
        if method in SAFE_METHODS or method not in self.allowed_methods:
            return
        if key := request.headers.get(IDEMPOTENCY_KEY):
            setattr(self, method.lower(), partial(self._once, key, getattr(self, method.lower())))

    def _once(
        self, text: str, handler: Callable[..., Any], request: Request, *args: Any, **kwargs: Any
    ) -> HttpResponseBase:
        """Only a success is remembered. A refusal has changed nothing, so its repeat is tried."""
        if len(text) > LONGEST_KEY:
            message = f"An {IDEMPOTENCY_KEY} has at most {LONGEST_KEY} characters."
            raise InputError(Problem("invalid", message, details={"field": IDEMPOTENCY_KEY}))
        asked = fingerprint(request.method, request.get_full_path(), request.data)
        key = Key(f"person {self.user.pk}", text)
        with key.locked():
            if earlier := key.answer():
                if earlier.request != asked:
                    message = (
                        f"This {IDEMPOTENCY_KEY} was used for another request. Take a new one."
                    )
                    raise Conflict(Problem("key_reused", message))
                return earlier.replay()
            response = handler(request, *args, **kwargs)
            if isinstance(response, Response) and response.status_code < 300:
                self.finalize_response(request, response).render()
            if isinstance(response, HttpResponse | FileResponse) and response.status_code < 300:
                long_content = getattr(response, "file_to_stream", None)
                key.store(Answer.of(asked, response), long_content)
            return response

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def submission(self, pk: int) -> Submission:
        """Another Party's draft is answered as if it did not exist."""
        party = self.user.party_id  # most requests are a Party's own, and are spared the ORM
        if party and pk < 2**63 and (own := first(Submission, _OF_PARTY, pk, party)):
            return own
        return get_object_or_404(Submission.objects.visible_to(self.user), pk=pk)

    def body(self, shape: type[serializers.Serializer]) -> dict[str, Any]:
        return _checked(shape, self.request.data)

    def query(self, shape: type[serializers.Serializer]) -> dict[str, Any]:
        return dict(_validator(shape).run_validation(_parameters(shape, self.request.query_params)))

    def serialize(
        self, shape: type[serializers.Serializer], instance: Any, many: bool = False
    ) -> Any:
        """Some members depend on who asks, such as the actions that are open to them."""
        return shape(instance, many=many, context={"user": self.user}).data

    def page(
        self,
        rows: QuerySet[Any],
        shape: type[serializers.Serializer],
        order: str = "-pk",
        /,
        **more: object,
    ) -> Response:
        """`rows`, newest first. Rows added meanwhile never shift a page."""
        pages = _Pages()
        pages.ordering = order
        found = pages.paginate_queryset(rows, self.request)
        results = self.serialize(shape, found, many=True)
        return Response({**more, "results": results, "next": pages.get_next_link()})

    def page_of_values(
        self, rows: QuerySet[Any, Any], as_json: Callable[[Any], object]
    ) -> Response:
        """The same without models and serializers. The values include `pk`."""
        pages = _Pages()
        results = list(map(as_json, pages.paginate_queryset(rows, self.request) or ()))
        return Response({"results": results, "next": pages.get_next_link()})

    def offset_page(
        self,
        rows: Sequence[Any],
        as_json: Callable[[Any], object],
        asked: Mapping[str, Any],
        **more: object,
    ) -> Response:
        """For a list that is calculated, not stored. `asked` holds `offset` and `limit`."""
        end = asked["offset"] + asked["limit"]
        onward = replace_query_param(self.request.build_absolute_uri(), "offset", end)
        results = [as_json(row) for row in rows[asked["offset"] : end]]
        return Response({**more, "results": results, "next": onward if end < len(rows) else None})


@cache
def _validator(shape: type[serializers.Serializer]) -> serializers.Serializer:
    """One serves all requests: making its fields takes longer than checking a query."""
    return shape()


def _parameters(shape: type[serializers.Serializer], query: QueryDict) -> dict[str, Any]:
    """A list for each filter, and one value for anything else.

    Only a label can be asked for as empty. `?year=&table=` is no filter at all.
    """
    found: dict[str, Any] = {}
    fields = shape._declared_fields
    for name, values in query.lists():
        field = fields.get(name)
        if isinstance(field, serializers.ListField):
            is_label = isinstance(field.child, LabelField)
            if given := [each for each in values if is_label or each.strip()]:
                found[name] = given
        elif field is not None and len(set(values)) > 1:
            message = f"{name}: It takes one value, and was given {len(set(values))}."
            raise InputError(Problem("several_values", message, details={"field": name}))
        else:
            found[name] = values[0]
    return found


def _checked(shape: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    serializer = shape(data=data)
    try:
        serializer.is_valid(raise_exception=True)
    except RecursionError:  # as in JSON that came as a field of a form
        raise InputError(Problem("bad_json", "The JSON is nested too deeply.")) from None
    return dict(serializer.validated_data)


class _Pages(pagination.CursorPagination):
    ordering = "-pk"
    page_size = 200
    page_size_query_param = "limit"
    max_page_size = 5000

    def decode_cursor(self, request: Any) -> Any:
        cursor = super().decode_cursor(request)
        position = str(cursor.position or 0) if cursor else "0"
        if not (position.isascii() and position.isdecimal() and len(position) < 19):
            raise serializers.ValidationError({"cursor": "Take it from `next` as it is."})
        return cursor


class PageQuery(serializers.Serializer):
    limit = serializers.IntegerField(required=False, min_value=1, max_value=_Pages.max_page_size)
    cursor = serializers.CharField(required=False, help_text="Follow `next` instead.")


def whole_list(results: Any, **more: object) -> Response:
    return Response({**more, "results": results, "next": None})


def spooled(write: Callable[[IO[bytes]], None], content_type: str) -> HttpResponseBase:
    """A long answer goes to a temporary file, which the server sends without keeping a thread."""
    with ExitStack() as stack:
        write(file := stack.enter_context(SpooledTemporaryFile(_LONGEST_IN_MEMORY)))
        size = file.tell()
        file.seek(0)
        if size <= _LONGEST_IN_MEMORY:
            return HttpResponse(file.read(), content_type)
        stack.pop_all()
    return FileResponse(file, content_type=content_type)


def download(content: IO[bytes], name: str, size: int) -> StreamingHttpResponse:
    headers = {
        "Content-Type": "application/octet-stream",
        "Content-Length": str(size),
        "Content-Disposition": content_disposition_header(True, name) or "attachment",
        "Content-Security-Policy": "default-src 'none'; sandbox",
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "private, no-store",
    }
    return StreamingHttpResponse(FileWrapper(content, _BLOCK), headers=headers)


class CsvRoute(Route):
    content_negotiation_class = AnyAccept

    def csv(
        self, name: str, header: Sequence[str], rows: Iterable[Mapping[str, Any]]
    ) -> StreamingHttpResponse:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(header)
        writer.writerows([_field(row[column]) for column in header] for row in rows)
        content = text.getvalue().encode("utf-8-sig")  # the mark tells Excel the encoding
        return download(io.BytesIO(content), f"{name}.csv", len(content))


def _field(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return escaped(value) if isinstance(value, str) and not _NUMBER.fullmatch(value) else value
