"""Keeping the findings, so that only the sheets that a write has outdated are checked again."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from submissions.comparisons.check import outlier_findings
from submissions.findings.models import Stamp, StatedDifferences, StoredFindings
from submissions.models import Submission, User
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import locked
from tables.address import ALL_YEARS, Address, SheetKey
from tables.checks import Finding
from tables.checks.running import outdated, sheet_findings, submission_findings
from tables.checks.stated import StatedTotal, stated_findings, stated_totals
from tables.editing.row_index import RowIndex
from tables.engine import Inventory
from tables.engine.identity import id_of, stored_id
from tables.files.reading import Reading
from tables.problems import Problem

FORMAT = 1
_WHOLE = SheetKey("", "")  # stands for the checks of the whole submission


class _Backlog(NamedTuple):
    """What the stored findings lack."""

    stamp: tuple[int, str] | None
    sheets: list[SheetKey]  # to be checked
    replaces_all: bool = False


def _stamp(submission: Submission) -> tuple[int, str] | None:
    return Stamp.objects.filter(submission=submission).values_list("revision", "basis").first()


def _backlog(inventory: StoredInventory) -> _Backlog:
    submission = inventory.submission
    stamp = _stamp(submission)
    # A frozen version keeps the findings that it was submitted with, whatever the checks say now.
    if stamp is None or (stamp[1] != inventory.basis and not submission.frozen):
        return _Backlog(stamp, [_WHOLE, *inventory.sheet_keys()], replaces_all=True)
    if stamp[0] == submission.revision:
        return _Backlog(stamp, [])
    written = submission.documents.filter(revision__gt=stamp[0]).values_list("year", "table")
    changed = map(SheetKey._make, written)
    stale = outdated(inventory.edition, changed, inventory.years, inventory.unused)
    return _Backlog(stamp, [_WHOLE, *(key for key in inventory.sheet_keys() if key in stale)])


def _check(inventory: StoredInventory, key: SheetKey) -> list[Finding]:
    if key == _WHOLE:
        return submission_findings(inventory)
    return sheet_findings(inventory.sheet(*key))


def current_findings(inventory: StoredInventory, **sheet: str) -> list[Finding]:
    """Those of the inventory's revision, in no order. `year` and `table` narrow them.

    What the worker has not caught up with is checked here.
    """
    backlog = _backlog(inventory)
    year = sheet.get("year")
    found = [
        each
        for key in backlog.sheets
        if not year or key.year in (year, ALL_YEARS)  # no year's checks point into another year
        for each in _check(inventory, key)
        if all(getattr(each.address, part) == wanted for part, wanted in sheet.items())
    ]
    if not backlog.replaces_all:
        stale = set(backlog.sheets)
        stored = StoredFindings.objects.filter(submission=inventory.submission, **sheet)
        for year, table, content in stored.values_list("checked_year", "checked_table", "content"):
            if (year, table) not in stale:
                found += _decode(content)
    found += stated_findings(kept_stated(inventory, **sheet), inventory)
    return found + outlier_findings(inventory, sheet)  # these rest on other Parties: never stored


class NewFindings(NamedTuple):
    backlog: _Backlog
    rows: list[StoredFindings]
    stamp: Stamp


def check_outdated(inventory: StoredInventory) -> NewFindings | None:
    """None if the stored findings are complete."""
    backlog, submission = _backlog(inventory), inventory.submission
    if not backlog.sheets:
        return None
    rows = [row for key in backlog.sheets for row in _rows(inventory, key)]
    stamp = Stamp(submission=submission, revision=submission.revision, basis=inventory.basis)
    return NewFindings(backlog, rows, stamp)


def store_findings(submission: Submission, new: NewFindings) -> None:
    backlog = new.backlog
    with locked(submission):
        if submission.frozen or _stamp(submission) != backlog.stamp:
            return  # a submit or another worker was quicker
        stored = StoredFindings.objects.filter(submission=submission)
        if not backlog.replaces_all:
            stale, keys = set(backlog.sheets), ("pk", "checked_year", "checked_table")
            near = stored.filter(checked_year__in={key.year for key in stale}).values_list(*keys)
            stored = stored.filter(pk__in=[pk for pk, *key in near if tuple(key) in stale])
        stored.delete()
        StoredFindings.objects.bulk_create(new.rows)
        new.stamp.save()


def _rows(inventory: StoredInventory, checked: SheetKey) -> list[StoredFindings]:
    by_sheet = defaultdict(list)
    for each in _check(inventory, checked):
        by_sheet[each.address.sheet_key].append(each.as_stored())
    return [
        StoredFindings(
            submission=inventory.submission,
            checked_year=checked.year,
            checked_table=checked.table,
            revision=inventory.submission.revision,
            content=json.dumps({"format": FORMAT, "findings": found}, separators=(",", ":")),
            **key._asdict(),
        )
        for key, found in by_sheet.items()
    ]


def _decode(content: str) -> list[Finding]:
    stored = json.loads(content)
    if stored["format"] != FORMAT:
        raise ValueError(f"These findings have format {stored['format']}, not {FORMAT}.")
    return [Finding.from_stored(each) for each in stored["findings"]]


def keep_stated(
    submission: Submission, user: User, reading: Reading, notes: Iterable[Problem], now: Inventory
) -> None:
    """Called under the import's lock. It replaces what earlier files stated in one's own tables."""
    by_sheet: dict[SheetKey, list[tuple[object, ...]]] = defaultdict(list)
    for total in stated_totals(notes):
        if user.may_edit_table(total.address.table):
            by_sheet[total.address.sheet_key].append((*total, str(id_of(now, total.address) or "")))
    replaced = {key for key in (*reading.whole_sheets, *by_sheet) if user.may_edit_table(key.table)}
    kept = submission.stated_differences
    outdated = [pk for pk, *key in kept.values_list("pk", "year", "table") if (*key,) in replaced]
    kept.filter(pk__in=outdated).delete()
    StatedDifferences.objects.bulk_create(
        StatedDifferences(submission=submission, totals=totals, **key._asdict())
        for key, totals in by_sheet.items()
    )


def kept_stated(inventory: StoredInventory, **sheet: str) -> list[StatedTotal]:
    """Each under the labels that its row has now."""
    kept = StatedDifferences.objects.filter(submission=inventory.submission, **sheet)
    index, found = RowIndex(inventory), []
    for totals in kept.values_list("totals", flat=True):
        for parts, stated, recomputed, place, *named in totals:
            address = Address(*parts)
            table = inventory.edition.by_id[address.table]
            # Release 0.1 kept no id, and there it follows from the labels.
            row_id = "".join(named) or str(stored_id(table, address.row_key, {}) or "")
            if row_id and (key := index.find(address.sheet_key, address.row_key, row_id)):
                address = address._replace(**key._asdict())
            found.append(StatedTotal(address, stated, recomputed, place))
    return found
