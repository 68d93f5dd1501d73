"""Reading and writing cells."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO, Any

from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from submissions.api.formats import CellsJSONParser, CSVParser, CSVRenderer
from submissions.api.patches import Patch, PatchSerializer, read_patch
from submissions.api.schema import ProblemSerializer
from submissions.api.serializers import (
    KINDS,
    AddressFilter,
    AddressSerializer,
    RowIdField,
    Several,
    WrittenSerializer,
)
from submissions.api.views import Route, spooled
from submissions.editions import get_table
from submissions.models import Submission, User
from submissions.permissions import require_editable
from submissions.storage.cached import cached_snapshot
from submissions.storage.reading import write_cells_as_csv, write_cells_as_json, write_with_cells
from submissions.storage.row_ids import follow_renames, with_labels
from submissions.storage.rows_api import Rows
from submissions.storage.snapshots import snapshot
from submissions.storage.writer import writing
from tables.address import Address, RowKey, SheetKey
from tables.editing import plan_edits
from tables.editing.cells import MANY_CELLS
from tables.engine import Inventory, Line
from tables.engine.identity import id_json, line_id
from tables.garbage import free_inventories
from tables.problems import LISTED_NOTES, InputError, first_of_each_kind
from tables.values import published, to_text


class CellSerializer(AddressSerializer):
    row_id = RowIdField()
    value = serializers.CharField(allow_null=True)
    kind = serializers.ChoiceField(KINDS)
    unit = serializers.CharField(allow_blank=True)
    comment = serializers.CharField(required=False)
    override = serializers.BooleanField(
        required=False, help_text="The entry stands in place of what the cell's parts give."
    )


class CellsSerializer(serializers.Serializer):
    revision = serializers.IntegerField()
    cells = CellSerializer(many=True)


class SavedCellsSerializer(WrittenSerializer):
    notes = ProblemSerializer(many=True)
    cells = CellSerializer(many=True)


class CellFilter(AddressFilter):
    kind = Several(serializers.ChoiceField(["entered", "calculated"]))


class AnswerQuery(serializers.Serializer):
    answer = serializers.ChoiceField(
        ["tables", "changes"],
        default="tables",
        help_text="Whether to answer with all calculated cells of the edited tables, or only "
        "with those that changed.",
    )


class Cells(Route):
    parser_classes = [CellsJSONParser, CSVParser]

    def get_renderers(self) -> list[Any]:
        return [JSONRenderer(), CSVRenderer()] if self.request.method == "GET" else [JSONRenderer()]

    @extend_schema(
        parameters=[CellFilter],
        responses={(200, "application/json"): CellsSerializer, (200, "text/csv"): OpenApiTypes.STR},
    )
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """Every cell that has a value or a comment, entered or calculated, all of one revision."""
        submission, asked = self.submission(id), self.query(CellFilter)
        for table in asked.get("table", ()):
            get_table(submission.definition, table)
        is_csv = isinstance(request.accepted_renderer, CSVRenderer)
        write = write_cells_as_csv if is_csv else write_cells_as_json

        def answer(target: IO[bytes]) -> None:
            with cached_snapshot(submission) as inventory:
                write(inventory, asked, target)

        return spooled(answer, "text/csv; charset=utf-8" if is_csv else "application/json")

    @extend_schema(
        parameters=[AnswerQuery],
        request={"application/json": PatchSerializer, "text/csv": OpenApiTypes.STR},
        responses=SavedCellsSerializer,
    )
    def patch(self, request: Request, id: int) -> HttpResponseBase:
        """Write cells: all of them, or none. A new label adds its row, and null clears a cell."""
        submission = self.submission(id)
        require_editable(submission, self.user)
        only_changes = bool(request.query_params) and self.query(AnswerQuery)["answer"] == "changes"
        patch = read_patch(submission.definition, with_labels(submission, request.data))
        if patch.problems:
            with snapshot(submission) as inventory:
                try:  # the cells that could be read may have problems of their own
                    plan_edits(inventory, patch.edits)
                except InputError as error:
                    patch.problems.extend(error.problems)
            raise InputError(patch.problems)
        if isinstance(request.data, dict):
            request.data.clear()  # a long one takes more memory than its edits
        answer = partial(_save, submission, self.user, patch, only_changes)
        return spooled(answer, "application/json")


def _save(
    submission: Submission, user: User, patch: Patch, only_changes: bool, target: IO[bytes]
) -> None:
    with writing(submission, user) as writer:
        before = writer.inventory
        patch = follow_renames(submission, before, patch)
        expected = patch.by_address(patch.expected)
        plan = writer.edit(patch.edits, expected, patch.by_address(patch.expected_comments))
        notes = first_of_each_kind([*patch.notes, *plan.notes], LISTED_NOTES)
        head = {
            "revision": submission.revision,
            "changed": len(plan.changes),
            "notes": [note.as_json() for note in notes],
        }
        given = chain((e.address for e in patch.edits), (c.address for c in plan.changes))
        written = list(dict.fromkeys(given))
        if is_long := len(patch.edits) > MANY_CELLS:
            patch.edits.clear()
            plan.changes.clear()
            free_inventories()
        cells = _answer(before if only_changes else None, writer.inventory, written, forget=is_long)
        write_with_cells(head, cells, target)


def _answer(
    before: Inventory | None, after: Inventory, written: Iterable[Address], forget: bool
) -> Iterator[dict[str, object]]:
    """The written cells, and the calculated ones of their tables that differ from `before`."""
    by_sheet: dict[SheetKey, list[Address]] = {}
    for at in written:
        by_sheet.setdefault(at.sheet_key, []).append(at)
    for key, addresses in by_sheet.items():
        rows: dict[RowKey, tuple[str, ...]] = {}
        for at in addresses:
            rows[at.row_key] = (*rows.get(at.row_key, ()), at.column)
        sheet, earlier = after.sheet(*key), before.sheet(*key) if before else None
        for line in [*sheet.shown_lines, *filter(None, [sheet.box])]:
            old, own = earlier.find(line.key) if earlier else None, rows.get(line.key, ())
            if not own and old is not None and line.cached and line.cached is old.cached:
                continue
            yield from _line_json(line, own, old)
        if forget:
            after.forget(key)


def _line_json(line: Line, own: Container[str], old: Line | None) -> Iterator[dict[str, object]]:
    row, calculated, entries = None, line.rule_set.calculated, line.entries
    comments = line.sheet.document.comments.get(line.key, {})
    for column in line.columns:
        if column in own:
            kind, value = line.kind(column), line[column]
        elif column in calculated:
            kind, value = "calculated", line[column]
            is_same = value is None if old is None else value == old[column]
            if is_same or (column in entries and line.is_entered(column)):
                continue
        else:
            continue
        row = row or line.address("")._asdict() | id_json(line_id(line))
        text = to_text(value if kind == "entered" else published(value))
        shown = dict(row, column=column, value=text, kind=kind, unit=line.unit(column))
        if column in comments:
            shown["comment"] = comments[column]
        if kind == "entered" and line.is_override(column):
            shown["override"] = True
        yield shown


urlpatterns = [
    path("submissions/<int:id>/rows/", Rows.as_view(), name="api-rows"),
    path("submissions/<int:id>/cells/", Cells.as_view(), name="api-cells"),
]
