"""Applies to an official workbook's cells what its edition infers from them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tables.address import ALL_YEARS, DOCUMENTATION_ROW
from tables.declaration.inferences import Printed, Unused
from tables.editing import Claim, Edit
from tables.files.content import Content
from tables.problems import Place, Problem


def apply_inferences(content: Content, titles: Mapping[str, Sequence[str]]) -> list[Edit]:
    """Returns the edits that it takes back. `titles` has the texts above each table's header."""
    if content.year is None or not content.edition.inferences:
        return []
    values = {edit.address: edit.value for edit in content.edits if edit.value is not None}
    whole = {key.table for key in content.whole_sheets}
    printed, place = Printed(content.year, values, whole, titles), Place(content.file)
    unused: dict[str, Unused] = {}
    for inference in content.edition.inferences:
        for found in inference(printed):
            if isinstance(found, Unused):
                unused.setdefault(found.table, found)
            elif found.address not in values:
                address, value, reason = found
                content.edits.append(Edit(address, value, reason or None, Claim.STATED, place))
                if reason:
                    content.notes.append(Problem("inferred", reason, place, address))
    if not unused:
        return []
    kept: list[Edit] = []
    dropped: list[Edit] = []
    for edit in content.edits:
        table = edit.address.table
        (kept if table not in unused or _stays(edit, unused[table]) else dropped).append(edit)
    content.edits = kept
    return dropped


def _stays(edit: Edit, unused: Unused) -> bool:
    """What the Party wrote stays. The comments in a table that spans years are the form's own."""
    address = edit.address
    if unused.columns is not None and address.column not in unused.columns:
        return True
    return address.row == DOCUMENTATION_ROW or bool(edit.comment and address.year != ALL_YEARS)
