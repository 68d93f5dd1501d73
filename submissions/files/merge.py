"""Planning an import so that no edit is lost which its files could not know of.

Those are the edits made after the upload, and for one of our own exports, after that export.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import partial

from django.db.models import QuerySet

from submissions.errors import Conflict
from submissions.files.renames import ImportRenames
from submissions.models import CellChange, Submission, Write
from submissions.storage.conflicts import conflicts
from submissions.storage.row_ids import RowFinder
from submissions.storage.row_log import logged_splices
from tables.address import Address, RowKey, SheetKey
from tables.declaration import Entry
from tables.editing import Change, Claim, Edit, Plan, plan_documents, plan_edits
from tables.editing.draft import Draft
from tables.engine import Document, Inventory
from tables.files.baseline import EMPTY, digest
from tables.files.importing.stamp import Stamp
from tables.files.reading import Reading
from tables.problems import Problem
from tables.values import Value, agree, to_text


class Merge(StrEnum):
    """What to make of an export of this very submission."""

    KEEP_DRAFT = "keep_draft"  # what was changed in it; the draft wins where both have changed
    PREFER_FILES = "prefer_files"  # the same, but the files win
    REPLACE = "replace"  # all of it, as of any other workbook


@dataclass
class Cells:
    all: set[Address] = field(default_factory=set)
    # Those in which the files bring nothing new, so that there is no conflict to show.
    repeated: set[Address] = field(default_factory=set)

    def repeat(self, address: Address) -> None:
        self.all.add(address)
        self.repeated.add(address)


@dataclass
class Refused:
    """The parts of an import's plan that give way to the draft. A row has no column."""

    values: Cells = field(default_factory=Cells)
    comments: Cells = field(default_factory=Cells)
    rows: set[Address] = field(default_factory=set)
    # Sheets in which the order of rows is the draft's, if nothing else changes.
    exported: set[SheetKey] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.values.all or self.comments.all or self.rows or self.exported)


def writes_after_upload(submission: Submission, revision: int, upload: int) -> QuerySet[Write]:
    """The writes that outrank an import. Among imports the later upload wins, whenever it ran.

    `upload` is the job that the files were sent with: for an applied preview, that preview.
    """
    later = submission.writes.filter(revision__gt=revision)
    earlier_uploads = [
        pk
        for pk, details in later.filter(kind=Write.Kind.IMPORT).values_list("pk", "details")
        if details.get("upload", details.get("job", 0)) < upload
    ]
    return later.exclude(pk__in=earlier_uploads)


def touched_by(finder: RowFinder, writes: QuerySet[Write]) -> Refused:
    """By their addresses of now."""
    touched = Refused()
    for address, change in _changes_of(finder, writes):
        if change.changes_value:
            touched.values.all.add(address)
        if change.old_comment != change.new_comment:
            touched.comments.all.add(address)
    for splice in logged_splices(writes):
        for keys, ids in ((splice.added, splice.new_ids), (splice.removed, splice.old_ids)):
            now = (finder.index.key_now(splice.sheet, key, ids) for key in keys)
            touched.rows |= {Address(*splice.sheet, *key, "") for key in now}
    return touched


def _changes_of(finder: RowFinder, writes: QuerySet[Write]) -> Iterator[tuple[Address, CellChange]]:
    for change in (
        CellChange.objects.filter(write__in=writes, moved=False).order_by("pk").iterator()
    ):
        yield finder.changed_cell(change) or change.address, change


def own_exports(submission: Submission, reading: Reading) -> dict[SheetKey, Stamp]:
    """The sheets that come from an export of this submission, in any of its versions."""
    if not reading.stamps:
        return {}
    origins = {version.origin for version in submission.versions()}
    return {key: stamp for key, stamp in reading.stamps.items() if stamp.origin in origins}


def merged_exports(submission: Submission, reading: Reading, merge: Merge) -> dict[SheetKey, Stamp]:
    return {} if merge is Merge.REPLACE else own_exports(submission, reading)


def refuse_unchanged(
    refused: Refused,
    finder: RowFinder,
    renames: ImportRenames,
    reading: Reading,
    plan: Plan,
    merge: Merge,
) -> None:
    """Adds what the draft has changed since the files were exported from it."""
    submission = finder.submission
    stamps = merged_exports(submission, reading, merge)
    exported_as = {key: stamps[key].baseline(key) for key in stamps.keys() & plan.documents.keys()}
    baselines = {
        key: cells and {renames.follow(address): state for address, state in cells.items()}
        for key, cells in exported_as.items()
    }
    if not baselines:
        return
    refused.exported |= baselines.keys()
    # Someone may import a workbook, go on working in it and import it again.
    imports = _imports_of(submission, reading.exports)
    earlier = dict(_changes_of(finder, imports))
    formulas = {edit.address for edit in reading.edits if edit.claim is Claim.CALCULATED}

    def settle(address: Address, into: Cells, exported: str, ours: Value, theirs: Value) -> None:
        if digest(theirs) == exported:
            into.repeat(address)
        elif digest(ours) != exported and merge is Merge.KEEP_DRAFT:
            into.all.add(address)

    for address, old, new, said, says, *_ in plan.changes:
        if (baseline := baselines.get(address.sheet_key)) is None:
            continue
        exported, last = baseline.get(address, EMPTY), earlier.get(address)
        if not (last and last.changes_value and last.new == (to_text(old) or "")):
            settle(address, refused.values, exported.value, old, new)
        if not (last and last.old_comment != last.new_comment == said):
            settle(address, refused.comments, exported.comment, said, says)
        if address in formulas and _repeats_another_table(plan.inventory, address):
            refused.values.repeat(address)
    imported_rows = touched_by(finder, imports).rows
    for action, row, _ in plan.row_changes:
        baseline = baselines.get(row.sheet_key)
        as_exported = baseline is not None and (row in baseline) == (action == "added")
        if as_exported and row not in imported_rows:
            refused.rows.add(row)


def _imports_of(submission: Submission, exports: Iterable[str]) -> QuerySet[Write]:
    ids = set(exports)
    imports = submission.writes.filter(kind=Write.Kind.IMPORT)
    found = [
        pk
        for pk, details in imports.values_list("pk", "details")
        if not ids.isdisjoint(details.get("exports", ()))
    ]
    return imports.filter(pk__in=found)


def _repeats_another_table(inventory: Inventory, address: Address) -> bool:
    """The formula of an export shows there what the draft's own tables gave at the time."""
    line = inventory.find(address)
    return bool(line and line.rules[address.column].entry is Entry.STATED)


def give_way(
    submission: Submission, draft: Inventory, plan: Plan, refused: Refused
) -> tuple[Plan, list[Problem]]:
    """The plan without what is refused, and a note on each cell where that is a conflict.

    Raises Conflict where the import and a later edit cannot both stand.
    """
    rows = [change for change in plan.row_changes if change.address in refused.rows]
    removed = {change.address for change in rows if change.action == "added"}
    documents = plan.documents | {
        sheet: plan.documents[sheet].rekeyed(partial(_unless_within, draft, sheet, removed))
        for sheet in {row.sheet_key for row in removed}
    }
    edits = [Edit(change.address) for change in rows if change.action == "removed"]
    values, comments, stated = [], [], []
    for change in plan.changes:
        address = change.address
        is_gone = bool(removed) and not _unless_within(
            draft, address.sheet_key, removed, address.row_key
        )
        if not is_gone and address in refused.values.repeated and _is_stated(draft, change):
            stated.append(change)
        elif change.changes_value and (is_gone or address in refused.values.all):
            values.append(change)
            claim = Claim.OVERRIDE if change.old_override else Claim.LISTED
            edits += [] if is_gone else [Edit(address, change.old, claim=claim)]
        if change.old_comment != change.new_comment and (
            is_gone or address in refused.comments.all
        ):
            comments.append(change)
            edits += [] if is_gone else [Edit(address, None, change.old_comment, keep_value=True)]
    restored = plan_edits(draft.changed(documents), edits, importing=True)
    documents |= restored.documents | _put_back(restored.inventory, stated)
    merged = plan_documents(draft, documents)
    touched = {each.address.sheet_key for each in merged.changes}
    touched |= {each.address.sheet_key for each in merged.row_changes}
    if reordered := (refused.exported & merged.documents.keys()) - touched:
        merged = plan_documents(draft, {k: d for k, d in documents.items() if k not in reordered})
    merged.notes = plan.notes + restored.notes
    gone = {each.address: each for each in merged.changes if each.new is None}
    if problems := list(
        _overruled((gone[v.address] for v in values if v.address in gone), merged.inventory)
    ):
        raise Conflict(problems)
    kept = {
        change.address: change.new
        for change in values
        if change.address not in refused.values.repeated and change.address not in gone
    }
    notes = conflicts(submission, draft, kept, code="kept") if kept else []
    notes += [
        _kept_comment(each) for each in comments if each.address not in refused.comments.repeated
    ]
    return merged, notes


def _is_stated(draft: Inventory, change: Change) -> bool:
    """Such an entry is kept while the draft's own tables cover it, but no edit can put it there."""
    is_entry = change.old is not None and not change.old_override
    return is_entry and _repeats_another_table(draft, change.address)


def _put_back(inventory: Inventory, changes: Iterable[Change]) -> dict[SheetKey, Document]:
    restored = Draft(inventory)
    for address, old, *_ in changes:
        if line := inventory.find(address):
            restored.set(line, address.column, old)
    return restored.documents


def _unless_within(
    draft: Inventory, sheet: SheetKey, removed: Collection[Address], key: RowKey
) -> RowKey | None:
    """None for a row that is, or lies under, one that the draft has removed."""
    node = draft.edition.by_id[sheet.table].node(key)
    above = (Address(*sheet, *each.key_within(key), "") for each in (node.chain if node else ()))
    return None if any(row in removed for row in above) else key


def _kept_comment(change: Change) -> Problem:
    theirs = f"“{change.new_comment[:200]}”" if change.new_comment else "none"
    message = f"The explanation has been changed in the draft. The files have {theirs}."
    details = {"comment": change.new_comment, "current_comment": change.old_comment}
    return Problem("kept", message, address=change.address, details=details)


def _overruled(gone: Iterable[Change], after: Inventory) -> Iterator[Problem]:
    """Totals entered directly, under which the files put numbers that add up to another figure."""
    for address, entered, *_ in gone:
        if isinstance(entered, Decimal) and not agree(entered, after.value(address)):
            message = (
                f"{to_text(entered)} was entered here after the upload, but the files fill in the "
                "cells beneath it. Nothing was imported. Upload them again to replace it."
            )
            yield Problem("conflict", message, address=address)
