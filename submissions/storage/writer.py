"""The one write path. Nothing else changes a document."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache

from submissions.jobs.queue import queue_recomputation
from submissions.models import CellChange, StoredDocument, Submission, User, Write
from submissions.permissions import require_editable, require_tables
from submissions.sql import create, insert, update
from submissions.storage import cache
from submissions.storage.cached import CachedInventory
from submissions.storage.conflicts import require_expected
from submissions.storage.row_log import Splice, removals, removed_ids, splices
from submissions.storage.transactions import locked
from tables.address import Address, RowKey, SheetKey
from tables.editing import Change, Edit, Plan, plan_edits
from tables.editing.explanations import without_outdated_explanations
from tables.editing.new_rows import similar_labels, with_ids
from tables.engine import Document, Inventory
from tables.engine.identity import stored_id
from tables.values import Value, to_text

_SHEET = ("submission_id", "year", "table")
_STORED = (*_SHEET, "revision", "content", "cells", "empty")
_MOST_CHARACTERS = 4_000_000  # past this, a write keeps no text that it has stored


class Writer:
    """A draft under its lock. `inventory` is always as the last write left it."""

    def __init__(self, submission: Submission, user: User, kind: str) -> None:
        self.submission, self.user, self.kind = submission, user, kind
        self._stored = CachedInventory(submission, for_writing=True)
        self.inventory: Inventory = self._stored

    def apply(self, plan: Plan, summary: str = "", **details: object) -> Write | None:
        """Stores a plan made from `inventory` as the next revision, if it changes anything."""
        if not plan.documents:
            return None
        require_tables(self.user, plan.documents)
        submission, before = self.submission, self.inventory
        if self.kind != Write.Kind.COPY:  # whose rows come with their ids
            plan = with_ids(before, plan, lambda: {row[-1] for row in removals(submission)})
        spliced = list(splices(before, plan))
        if removed := removed_ids(before.edition, spliced):
            details["removed"] = removed
        write = Write(
            submission=submission,
            revision=submission.revision + 1,
            author=self.user,
            kind=self.kind,
            summary=summary,
            changed=len(plan.changes),
            sheets=list(plan.documents),
            rows=[splice.to_json() for splice in spliced],
            details=details,
        )
        _log(create(write), before, plan, spliced)
        self._store(plan.documents, write.revision)
        update(submission, revision=write.revision, updated_at=write.at)
        queue_recomputation(submission)
        self.inventory = plan.inventory
        return write

    def _store(self, documents: Mapping[SheetKey, Document], revision: int) -> None:
        rows, entries, held = [], self._stored.entries, 0
        for key, document in documents.items():
            own = cache.Key(self.submission.pk, key)
            now = entries[own] = cache.serialize(document, entries.get(own))
            cells = sum(map(len, document.rows.values()))
            rows.append((self.submission.pk, *key, revision, now.content, cells, not document))
            if (held := held + len(now.content)) > _MOST_CHARACTERS:
                insert(StoredDocument, _STORED, rows, _SHEET)
                rows.clear()
                entries.clear()
        insert(StoredDocument, _STORED, rows, _SHEET)

    def remember(self) -> None:
        """Keeps the tables that the edits have touched, for the next request."""
        self._stored.remember(self.inventory)

    def edit(
        self,
        edits: Sequence[Edit],
        expected: Mapping[Address, Value] | None = None,
        expected_comments: Mapping[Address, str] | None = None,
    ) -> Plan:
        """`expected` and `expected_comments` hold what some of the edits mean to replace."""
        before = self.inventory
        require_expected(self.submission, before, edits, expected or {}, expected_comments or {})
        plan = plan_edits(before, edits)
        commented = {edit.address for edit in edits if edit.comment is not None}
        plan = without_outdated_explanations(before, plan, commented)
        plan.notes += similar_labels(before, plan)
        self.apply(plan)
        return plan


@contextmanager
def writing(submission: Submission, user: User, kind: str = Write.Kind.EDIT) -> Iterator[Writer]:
    """All that is applied in the block is kept, or none of it."""
    with locked(submission):
        require_editable(submission, user)
        yield (writer := Writer(submission, user, kind))
    writer.remember()


def write_cells(
    submission: Submission,
    user: User,
    edits: Sequence[Edit],
    expected: Mapping[Address, Value] | None = None,
) -> list[Change]:
    with writing(submission, user) as writer:
        return writer.edit(edits, expected).changes


_LOGGED = ("write_id", "submission_id", "row_id", "moved", *Address._fields, *Change._fields[1:])


def _log(write: Write, before: Inventory, plan: Plan, spliced: list[Splice]) -> None:
    renamed = {(s.sheet, key) for s in spliced for pair in s.renamed.items() for key in pair}
    ids = {
        sheet: (before.documents.get(sheet) or Document()).ids | document.ids
        for sheet, document in plan.documents.items()
    }

    @lru_cache(maxsize=1)  # the changes of a row come together
    def of_row(row: tuple[str, ...]) -> tuple[object, ...]:
        sheet, key = SheetKey(*row[:2]), RowKey(*row[2:])
        row_id = stored_id(before.edition.by_id[sheet.table], key, ids[sheet])
        return write.pk, write.submission_id, str(row_id or ""), (sheet, key) in renamed

    rows = (
        (*of_row(at[:5]), *at, to_text(old) or "", to_text(new) or "", *rest)
        for at, old, new, *rest in plan.changes
    )
    insert(CellChange, _LOGGED, rows)
