"""Storing the calculated cells."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from submissions.models import StoredResult, Submission
from submissions.sql import insert
from submissions.storage.cache import as_stored
from submissions.storage.listings import pack_listing
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import locked


class NewResults(NamedTuple):
    follow: tuple[int, str]  # the revision and the basis of those that they bring up to date
    revision: int
    basis: str
    sheets: list[tuple[str, str, str, bytes]]  # year, table, content and listing


def calculate_outdated(
    inventory: StoredInventory, progress: Callable[[float], None]
) -> NewResults | None:
    """Of the sheets that writes have outdated. None if the stored results are complete."""
    if inventory.complete:
        return None
    submission, outdated, sheets = inventory.submission, inventory.outdated(), []
    for done, key in enumerate(outdated):
        progress(done / len(outdated))
        laid_out = inventory.sheet(*key)
        sheets.append((*key, as_stored(laid_out.results()), pack_listing(laid_out)))
    return NewResults(_stamp(submission), submission.revision, inventory.basis, sheets)


def store_results(submission: Submission, new: NewResults) -> int:
    """Returns the number of sheets that it stored."""
    with locked(submission):
        if submission.frozen or new.follow != _stamp(submission):
            return 0  # a submit or another worker was quicker, and these would not fit
        if new.basis != submission.calculated_basis:
            submission.results.all().delete()
        sheet = ("submission_id", "year", "table")
        rows = ((submission.pk, *each, new.revision) for each in new.sheets)
        insert(StoredResult, (*sheet, "content", "listing", "revision"), rows, unique=sheet)
        submission.calculated_revision, submission.calculated_basis = new.revision, new.basis
        submission.save(update_fields=["calculated_revision", "calculated_basis"])
    return len(new.sheets)


def _stamp(submission: Submission) -> tuple[int, str]:
    return submission.calculated_revision, submission.calculated_basis
