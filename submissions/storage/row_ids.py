"""Takes a request that names a row by its id to that row, or refuses it if the row is gone."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from submissions.errors import Conflict
from submissions.models import CellChange, Submission, Write
from submissions.storage.row_log import logged_splices, removals
from submissions.storage.snapshots import snapshot
from tables.address import Address, RowKey, SheetKey
from tables.editing.row_index import RowIndex, ids_above, label_at, relabelled
from tables.engine import Inventory, Line
from tables.engine.identity import line_id, stored_id
from tables.problems import NOWHERE, Place, Problem

if TYPE_CHECKING:  # an import's own process starts sooner without the REST framework
    from submissions.api.patches import NamedRow, Patch

_AN_ID = re.compile("[0-9a-f]{16}")


class RowFinder:
    def __init__(self, submission: Submission, inventory: Inventory) -> None:
        self.submission, self.edition = submission, inventory.edition
        self.index = RowIndex(inventory)
        self._writes: dict[int, Write] = {}

    @cached_property
    def _removals(self) -> Mapping[tuple[str, ...], int]:
        return removals(self.submission)

    def changed_cell(self, change: CellChange) -> Address | None:
        """Where the cell of a logged change is now. None if its row is gone."""
        address = change.address
        if not change.row_id:
            return address
        key = self.index.find(address.sheet_key, address.row_key, change.row_id)
        return key and Address(*address.sheet_key, *key, address.column)

    def key(self, sheet: SheetKey, key: RowKey, named: NamedRow) -> RowKey | None:
        """The row's labels of now, also in a year that has yet to get it. None if it is gone.

        A program may send a cell that it has read, id and all, to another row or submission.
        So where the id has never gone with the address, the address counts.
        """
        index, table = self.index, self.edition.by_id[sheet.table]
        if found := index.find(sheet, key, named.id):
            line = None if found == key else index.inventory.sheet(*sheet).find(found)
            return found if line is None or self._was_called(line, key) else key
        if not named.add and self._removal(sheet, key, named.id):
            return None
        if line := index.in_any_year(sheet.table, key, named.id):
            if not self._was_called(line, key):
                return key
            ids = ids_above(line)
            has_left = any(self._has_left(sheet, above, str(ids[above])) for above in ids)
            return None if has_left and not named.add else index.key_now(sheet, line.key, ids)
        node = table.node(key)
        if node and node.chain and index.labels(table, added := node.chain[-1], named.id):
            # A location code that other tables have, or a row under another code.
            if label_at(added, key) not in self.former_labels.get(named.id, ()):
                return key
            return relabelled(key, added, index.label_now(sheet, added, key, named.id))
        is_foreign = _AN_ID.fullmatch(named.id) and all(r[-1] != named.id for r in self._removals)
        return key if is_foreign else None

    def _has_left(self, sheet: SheetKey, key: RowKey, row_id: str) -> bool:
        return bool(self._removal(sheet, key, row_id)) and not self.index.find(sheet, key, row_id)

    def _was_called(self, line: Line, key: RowKey) -> bool:
        for added in line.node.chain:
            row_id, label = line_id(line, added), label_at(added, key)
            assert row_id
            if not (
                label in ("", label_at(added, line.key), row_id.location, row_id.subdivision)
                or label in self.former_labels.get(str(row_id), ())
                or label in self.index.labels(line.sheet.table, added, str(row_id))
            ):
                return False
        return True

    @cached_property
    def former_labels(self) -> Mapping[str, set[str]]:
        """By the id of each row that was renamed in any version."""
        labels: dict[str, set[str]] = {}
        kinds = (Write.Kind.ROWS, Write.Kind.UNDO)
        writes = Write.objects.filter(submission__in=self.submission.versions(), kind__in=kinds)
        for splice in logged_splices(writes):
            table = self.edition.by_id[splice.sheet.table]
            for key in splice.renamed:
                if (node := table.node(key)) and node.added:
                    row_id = str(stored_id(table, key, splice.old_ids))
                    labels.setdefault(row_id, set()).add(label_at(node, key))
        return labels

    def _removal(self, sheet: SheetKey, key: RowKey, row_id: str) -> int | None:
        node = self.edition.by_id[sheet.table].node(key)
        code = node.chain[-1].id if node and node.chain else key.row
        return self._removals.get((*sheet, code, row_id))

    def gone(self, address: Address, row_id: str, place: Place = NOWHERE) -> Problem:
        label = " › ".join(filter(None, (address.location, address.subdivision)))
        row = f"the row “{label}”" if label else "this row"
        revision = self._removal(address.sheet_key, address.row_key, row_id) or max(
            (each for removed, each in self._removals.items() if removed[-1] == row_id),
            default=None,
        )
        details = {"row_id": row_id, "revision": revision, "author": None, "at": None}
        if revision is None:
            return Problem("row_gone", f"Nothing is left of {row}.", place, address, details)
        if revision not in self._writes:
            writes = self.submission.writes.select_related("author").defer("rows", "details")
            self._writes[revision] = writes.get(revision=revision)
        write = self._writes[revision]
        details |= {"author": write.author.username, "at": write.at.isoformat()}
        message = f"{write.author.username} has removed {row}."
        return Problem("row_gone", message, place, address, details)


def with_labels(submission: Submission, body: Any) -> Any:
    """A cell may name its row by `row_id` alone, but is parsed by the shape of its address."""
    cells = body.get("cells") if isinstance(body, dict) else None
    bare = [
        cell
        for cell in (cells if isinstance(cells, list) else ())
        if isinstance(cell, dict)
        and not (cell.get("location") or cell.get("subdivision"))
        and all(
            cell.get(part) and isinstance(cell[part], str) for part in ("row_id", "table", "row")
        )
        and cell["table"] in submission.definition.by_id
    ]
    if bare:
        with snapshot(submission) as inventory:
            index = RowIndex(inventory)
            for cell in bare:
                if line := index.in_any_year(cell["table"], RowKey(cell["row"]), cell["row_id"]):
                    cell.update(line.key._asdict())
    return body


def follow_renames(submission: Submission, inventory: Inventory, patch: Patch) -> Patch:
    """With each cell that has a `row_id` at its address of now."""
    if not patch.rows:
        return patch
    finder = RowFinder(submission, inventory)
    followed = replace(patch, edits=[], notes=list(patch.notes), rows={})
    gone, renamed = [], set()
    for edit in patch.edits:
        at, named = edit.address, patch.rows.get(edit.place)
        key = finder.key(at.sheet_key, at.row_key, named) if named else at.row_key
        if named and key is None:
            gone.append(finder.gone(at, named.id, edit.place))
        elif named and key and key != at.row_key:
            edit = edit._replace(address=at._replace(**key._asdict()))
            if (at.row_key, key) not in renamed:
                renamed.add((at.row_key, key))
                message = f"This row is now called “{' › '.join(filter(None, key[1:]))}”."
                details = {"row_id": named.id}
                followed.notes.append(
                    Problem("row_renamed", message, edit.place, edit.address, details)
                )
        followed.edits.append(edit)
    if gone:
        raise Conflict(gone)
    return followed
