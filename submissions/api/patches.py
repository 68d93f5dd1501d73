"""The body of a write, from JSON or long CSV to edits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from submissions.api.serializers import YearField
from tables.address import Address
from tables.declaration import Edition
from tables.editing import Claim, Edit
from tables.files.json_format import json_cells
from tables.files.long_csv import read_csv
from tables.parsing import NumberFormat, RawCell, Refusal, parse_cells, parse_value
from tables.problems import InputError, Place, Problem
from tables.values import Value

T = TypeVar("T")

_DECIMAL_MARKS = [NumberFormat.POINT.value, NumberFormat.COMMA.value]


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}]})
class ValueField(serializers.CharField):
    pass


class CellEditSerializer(serializers.Serializer):
    year = YearField(required=False, help_text="Empty in a table that spans years.")
    table = serializers.CharField()
    row = serializers.CharField()
    location = serializers.CharField(required=False, allow_blank=True)
    subdivision = serializers.CharField(required=False, allow_blank=True)
    row_id = serializers.CharField(
        required=False,
        allow_null=True,
        help_text="As it was read. The write then follows a rename, and is refused if the row "
        "was removed.",
    )
    add_row = serializers.BooleanField(
        required=False, help_text="With `row_id`: add the row again to a year that it has left."
    )
    column = serializers.CharField()
    value = ValueField(required=False, allow_null=True, help_text="Null clears the cell.")
    expected = ValueField(
        required=False, allow_null=True, help_text="The value to replace. Null for an empty cell."
    )
    comment = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    expected_comment = serializers.CharField(
        required=False, allow_blank=True, allow_null=True, help_text="The comment to replace."
    )
    override = serializers.BooleanField(
        required=False, help_text="Put `value` in a calculated cell. `comment` gives the reason."
    )
    unit = serializers.CharField(required=False, help_text="If it is not the column's.")


class PatchSerializer(serializers.Serializer):
    """Only describes the body. The parser that reads files reads it too."""

    cells = CellEditSerializer(many=True)
    number_format = serializers.ChoiceField(
        _DECIMAL_MARKS, required=False, help_text="The decimal mark, which settles `1,234`."
    )


class NamedRow(NamedTuple):
    id: str
    add: bool = False  # even to a year from which it was removed


@dataclass
class Patch:
    """What a cell expects is kept by its place in the request, since its address may change."""

    edits: list[Edit] = field(default_factory=list)  # of the cells that could be read
    expected: dict[Place, Value] = field(default_factory=dict)
    expected_comments: dict[Place, str] = field(default_factory=dict)
    rows: dict[Place, NamedRow] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)

    def by_address(self, by_place: Mapping[Place, T]) -> dict[Address, T]:
        """Of a cell that is given twice, the first counts."""
        found: dict[Address, T] = {}
        for edit in self.edits if by_place else ():
            if edit.place in by_place:
                found.setdefault(edit.address, by_place[edit.place])
        return found


def read_patch(edition: Edition, body: Any) -> Patch:
    """CSV comes as a bytearray, and is emptied, since the request would keep it to its end."""
    patch = Patch()
    if isinstance(body, bytearray):
        file = read_csv(bytes(body))
        body.clear()
        patch.notes += file.notes
        _parse(patch, edition, file.cells, Claim.LISTED, file.numbers)
        return patch
    cells, mark = json_cells(body), body.get("number_format")
    if mark is not None and mark not in _DECIMAL_MARKS:
        message = f"number_format must be {' or '.join(_DECIMAL_MARKS)}."
        raise InputError(Problem("invalid_choice", message, details={"field": "number_format"}))
    _parse(patch, edition, cells, Claim.ENTERED, NumberFormat(mark or NumberFormat.UNKNOWN))
    for edit in patch.edits:
        given = body["cells"][edit.place.index]
        if "expected" in given and edit.address.column:
            _expect(patch, edition, edit, given["expected"])
        if "expected_comment" in given and edit.address.column:
            patch.expected_comments[edit.place] = _text(patch, edit, given, "expected_comment")
        if row_id := _text(patch, edit, given, "row_id"):
            patch.rows[edit.place] = NamedRow(row_id, given.get("add_row") is True)
    return patch


def _parse(
    patch: Patch, edition: Edition, cells: Iterable[RawCell], claim: Claim, numbers: NumberFormat
) -> None:
    try:
        patch.edits = parse_cells(edition, cells, claim=claim, numbers=numbers)
    except InputError as error:
        patch.problems += error.problems
        faulty = {problem.place for problem in error.problems}
        sound = (cell for cell in cells if cell.place not in faulty)
        with suppress(InputError):
            patch.edits = parse_cells(edition, sound, claim=claim, numbers=numbers)


def _text(patch: Patch, edit: Edit, cell: Mapping[str, object], member: str) -> str:
    given = cell.get(member)
    if isinstance(given, str):
        return given
    if given is not None:
        message = f"{member} must be text, as the API gave it, or null."
        patch.problems.append(Problem("invalid", message, edit.place, edit.address))
    return ""


def _expect(patch: Patch, edition: Edition, edit: Edit, given: object) -> None:
    """It is spelled as the API spells values, whatever the person's number format."""
    try:
        value = parse_value(given, edition.field(edit.address))
        patch.expected[edit.place] = value
    except Refusal as refusal:
        message = f"expected: {refusal.message}"
        patch.problems.append(Problem(refusal.code, message, edit.place, edit.address))
