"""Reads uploaded files into a draft, wholly or not at all; or only reports what that would do.

Parameters: `dry_run`; `revisions`, those of the Party's drafts at the time of the upload;
`preview`, the job whose files are applied, if any; the choices that the route describes, such as
`merge` and `matching`; and, for an upload that has no submission yet, whichever of `party`, `year`
and `edition` were given.
"""

from __future__ import annotations

import re
import threading
from collections import Counter
from collections.abc import Set
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from django.db import transaction

from accounting.catalogue import EDITIONS
from submissions.editions import get_edition
from submissions.files.matchings import keep_matches, match_files, years_taken
from submissions.files.merge import (
    Merge,
    Refused,
    give_way,
    merged_exports,
    own_exports,
    refuse_unchanged,
    touched_by,
    writes_after_upload,
)
from submissions.files.renames import ImportRenames, counted_twice
from submissions.files.settings import declined_settings, describe_settings
from submissions.findings.store import keep_stated
from submissions.jobs.apart import run_apart
from submissions.jobs.runner import Attempt
from submissions.models import Job, Matching, StoredVariables, Submission, User, Write
from submissions.models.submissions import FIRST_YEAR, LAST_YEAR
from submissions.permissions import require_editable, require_tables
from submissions.storage.drafts import create_submission, new_submission
from submissions.storage.row_ids import RowFinder
from submissions.storage.snapshots import snapshot
from submissions.storage.writer import writing
from tables.address import ALL_YEARS, Address, SheetKey, year_order
from tables.editing import Change, Plan
from tables.editing.cells import MANY_CELLS
from tables.editing.explanations import without_outdated_explanations
from tables.editing.new_rows import similar_labels
from tables.engine import Inventory
from tables.files.matching.applying import MatchedFile
from tables.files.names import with_names
from tables.files.reading import Reading, plan_reading, read_inputs
from tables.files.reconciliation import in_order_of_weight, reconcile
from tables.files.sources import Source
from tables.garbage import collecting_afterwards, free_inventories
from tables.limits import MB
from tables.parties import find_party
from tables.problems import LISTED_NOTES, InputError, Problem, first_of_each_kind
from tables.values import to_text

LISTED_CHANGES = 500
_READING_SHARE, _PLANNED_SHARE = 0.7, 0.9  # of the progress bar
_LARGE_BYTES = 5 * MB
_large_import = threading.Lock()


class _Planned(NamedTuple):
    revision: int  # that the plan was made from
    plan: Plan
    report: dict[str, Any]
    matched: list[MatchedFile]


def run_import(attempt: Attempt) -> None:
    """The embedded site has memory for only one large import at a time."""
    try:
        if sum(file.file.size for file in attempt.job.files.all()) > _LARGE_BYTES:
            with _large_import:
                run_apart(_import_large, attempt)
        else:
            _import(attempt, _read(attempt))
    except InputError as error:
        raise InputError([_named(attempt.job, each) for each in error.problems]) from error


def _named(job: Job, problem: Problem) -> Problem:
    """With the printed names of its cell. Files that cannot be read may tell no edition."""
    if problem.code == "variables_needed":
        advice = "Give it under “ETF variables” in your account menu, or to etf/variables/."
        return replace(problem, message=f"{problem.message} {advice}")
    if problem.address is None:
        return problem
    known = job.submission.edition if job.submission else job.parameters.get("edition")
    at = problem.address._asdict()
    editions = [get_edition(known)] if known else [*EDITIONS.values()][::-1]
    names = max((with_names(edition, at) for edition in editions), key=len)
    return replace(problem, details={**names, **problem.details})


def _import_large(attempt: Attempt) -> None:
    """It has the process to itself, and its plan keeps nearly all that it makes."""
    reading = _read(attempt)
    with collecting_afterwards():
        _import(attempt, reading)


def _import(attempt: Attempt, reading: Reading) -> None:
    job, user = attempt.job, attempt.job.owner
    assert user
    submission = job.submission or _named_submission(job, user, reading)
    attempt.progress(_READING_SHARE, "Checking the cells")
    if job.parameters["dry_run"]:
        job.submission = submission if submission.pk else None
        attempt.finish(_prepare(job, submission, reading).report)
        return
    # Planning takes seconds, and on SQLite the lock holds up every Party. So the plan is made
    # without it, and made again under it only if a write came in between.
    planned = _prepare(job, submission, reading)
    attempt.progress(_PLANNED_SHARE, "Saving the cells")
    with transaction.atomic():
        if submission.pk is None:
            submission = _create(user, submission)
        with writing(submission, user, Write.Kind.IMPORT) as writer:
            if planned.revision != submission.revision:
                del planned  # two plans of a whole series would double the memory
                if len(reading.edits) > MANY_CELLS:
                    free_inventories()
                planned = _plan(job, submission, writer.inventory, reading)
            names = ", ".join(file.name for file in job.files.order_by("pk"))
            writer.apply(
                planned.plan,
                f"Imported {names}",
                job=job.pk,
                upload=_upload(job),
                exports=reading.exports,
            )
            keep_stated(submission, user, reading, planned.plan.notes, writer.inventory)
            keep_matches(submission, planned.matched)
            job.submission = submission
            attempt.finish({**planned.report, "revision": submission.revision})


def _upload(job: Job) -> int:
    return int(job.parameters.get("preview", job.pk))


def _read(attempt: Attempt) -> Reading:
    job, user = attempt.job, attempt.job.owner
    assert user
    edition = job.submission.edition if job.submission else job.parameters.get("edition")
    # Without a preview or a matching, an expert's own sheet is just a file that we cannot read.
    can_match = job.parameters["dry_run"] or not {"matching", "preview"}.isdisjoint(job.parameters)
    listed = StoredVariables.in_force(user)
    return read_inputs(
        [Source(file.name, Path(file.file.path)) for file in job.files.order_by("pk")],
        edition=get_edition(edition) if edition else None,
        editions=EDITIONS,
        parallel=True,
        party=user.party_id,
        variables=listed.variables() if listed else None,
        own_files=bool(job.submission and (can_match or Matching.in_force(job.submission))),
        progress=lambda done, total, name: attempt.progress(
            _READING_SHARE * done / max(total, 1), f"Reading {name}"
        ),
    )


def _named_submission(job: Job, user: User, reading: Reading) -> Submission:
    """The submission that the files are for: the latest version, or an unsaved first one."""
    year = job.parameters.get("year") or reading.submission_year
    if year is None or not FIRST_YEAR <= year <= LAST_YEAR:
        message = "The files do not tell the year of submission. Give that year."
        raise InputError(Problem("year_required", message, details={"field": "year"}))
    codes = _codes_named(user, reading)
    if len(codes) > 1 and not job.parameters.get("party"):
        message = f"The files are named for {' and '.join(codes)}. Upload them apart."
        raise InputError(Problem("several_codes", message, details={"field": "party"}))
    code = job.parameters.get("party") or next(iter(codes), str(user.party_id))
    named = new_submission(user, code, year, reading.edition.id)
    return named.versions().last() or named


def _codes_named(user: User, reading: Reading) -> list[str]:
    """The Party's codes that begin a file's name: only that tells GBK's workbooks from GBR's."""
    own = {user.party.pk, *user.party.other_codes} if user.party else set()
    starts = {re.split(r"[^A-Za-z]", name.rpartition("/")[2])[0] for name in reading.files}
    return sorted(own & starts)


def _create(user: User, named: Submission) -> Submission:
    """Two uploads of one series may both find that there is no submission yet."""
    try:
        return create_submission(user, named.code, named.year, named.edition)
    except InputError:
        if existing := named.versions().last():
            return existing
        raise


def _prepare(job: Job, submission: Submission, reading: Reading) -> _Planned:
    assert job.owner
    if submission.pk is None:
        empty = Inventory(reading.edition, party=find_party(submission.party_id))
        return _plan(job, submission, empty, reading)
    with snapshot(submission) as inventory:
        require_editable(submission, job.owner)
        return _plan(job, submission, inventory, reading)


def _plan(job: Job, submission: Submission, inventory: Inventory, reading: Reading) -> _Planned:
    assert job.owner
    matched = match_files(submission, inventory, reading, job.parameters)
    unmatched = [problem for file in matched for problem in file.problems]
    if unmatched and not job.parameters["dry_run"]:
        raise InputError(unmatched)
    reading = reading.held_against(inventory).matched(matched)
    merge = Merge(job.parameters.get("merge", Merge.KEEP_DRAFT))
    if submission.pk is None:
        whole, refused = plan_reading(inventory, reading), Refused()
    else:
        uploaded_at = job.parameters["revisions"].get(str(submission.pk), 0)
        stamps = merged_exports(submission, reading, merge)
        renames = ImportRenames(submission, inventory, uploaded_at, stamps)
        reading, finder = renames.applied(reading), RowFinder(submission, inventory)
        whole = plan_reading(inventory, reading)
        refused = touched_by(finder, writes_after_upload(submission, uploaded_at, _upload(job)))
        refuse_unchanged(refused, finder, renames, reading, whole, merge)
    declined = declined_settings(whole, job.parameters.get("keep_settings", ()))
    taken = (change for change in whole.changes if change.address not in refused.values.all)
    settings = describe_settings(inventory, whole.inventory, taken, declined)
    newer = sum(c.address in refused.values.repeated and c.changes_value for c in whole.changes)
    for address in declined:
        refused.values.repeat(address)
        refused.comments.repeat(address)
    # The totals are those of the files as they are, whatever the draft keeps of its own.
    opening = {**reconcile(reading, whole).as_json(), "settings": settings}
    plan, kept = give_way(submission, inventory, whole, refused) if refused else (whole, [])
    commented = {edit.address for edit in reading.edits if edit.comment is not None}
    plan = without_outdated_explanations(inventory, plan, commented | refused.comments.all)
    plan.notes += similar_labels(inventory, plan)
    require_tables(job.owner, plan.documents)
    report: dict[str, Any] = opening | _report(job, submission, reading, plan, kept)
    if submission.pk:
        report["notes"][:0] = [note.as_json() for note in counted_twice(finder, whole, plan)]
    report["own_export"] = bool(submission.pk and own_exports(submission, reading))
    report["merge"] = merge.value
    report["newer_in_draft"] = newer
    report["matching"] = None
    if matched:
        years = years_taken(submission, inventory, job.parameters)
        report["matching"] = {
            "files": [file.as_json() for file in matched],
            "open": len(unmatched),
            "first_year": years.start,
            "last_year": years.stop - 1,
        }
    for name in ("changes", "kept", "notes"):
        report[name] = [with_names(reading.edition, each) for each in report[name]]
    return _Planned(submission.revision, plan, report, matched)


def _report(
    job: Job, submission: Submission, reading: Reading, plan: Plan, kept: list[Problem]
) -> dict[str, Any]:
    fates = Counter(map(_fate, plan.changes))
    by_sheet = Counter(change.address[:2] for change in plan.changes)
    years = {edit.address.year for edit in reading.edits} - {ALL_YEARS}
    read = {edit.address for edit in reading.edits if edit.value is not None}
    untouched = read.difference(change.address for change in plan.changes)
    places = {table.id: place for place, table in enumerate(reading.edition.tables)}
    touched = sorted(plan.documents, key=lambda key: (year_order(key.year), places[key.table]))
    order: dict[tuple[str, ...], int] = {key: place for place, key in enumerate(touched)}
    # What a person most needs to see comes first: values that are replaced or cleared.
    listed = sorted(plan.changes, key=lambda c: (c.old is None, order[c.address[:2]]))
    notes = in_order_of_weight([*reading.notes, *plan.notes])
    if reading.submission_year not in (None, submission.year):
        message = (
            f"The files belong to the submission of {reading.submission_year}, "
            f"and this is that of {submission.year}."
        )
        notes.insert(0, Problem("other_submission_year", message))
    assert job.owner
    if others := [code for code in _codes_named(job.owner, reading) if code != submission.code]:
        message = f"The files are named for {' and '.join(others)}, and this is {submission.code}."
        notes.insert(0, Problem("other_code", message))
    return {
        "dry_run": job.parameters["dry_run"],
        "files": reading.files,
        "party": submission.code,
        "submission_year": submission.year,
        "edition": submission.edition,
        "years": sorted(years, key=year_order),
        "revision": submission.revision,
        "cells": len(read),
        **{fate: fates[fate] for fate in ("added", "changed", "cleared")},
        "unchanged": _count_entered(plan.inventory, untouched),
        "tables": [{**sheet._asdict(), "changed": by_sheet[sheet]} for sheet in touched],
        "changes": [
            {**change.address._asdict(), "old": to_text(change.old), "new": to_text(change.new)}
            for change in listed[:LISTED_CHANGES]
        ],
        "kept": _listed(kept),
        "notes": _listed(notes),
        "errors": [],
    }


def _count_entered(inventory: Inventory, addresses: Set[Address]) -> int:
    """Counted from the entries, since a workbook states twice as many totals."""
    sheets = map(SheetKey._make, {address[:2] for address in addresses})
    documents = ((key, inventory.documents.get(key)) for key in sheets)
    return sum(
        (*sheet, *row, column) in addresses
        for sheet, document in documents
        for row, values in (document.rows.items() if document else ())
        for column in values
    )


def _listed(notes: list[Problem]) -> list[dict[str, object]]:
    return [note.as_json() for note in first_of_each_kind(notes, LISTED_NOTES)]


def _fate(change: Change) -> str:
    """By its value, or by its comment where it has no value."""
    _, old, new, said, says, *_ = change
    was, is_now = old is not None, new is not None
    if not (was or is_now):
        was, is_now = bool(said), bool(says)
    return "changed" if was == is_now else "added" if is_now else "cleared"
