"""A submission as the engine's inventory, which loads what it needs and is never stale."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

import accounting
import tables
from accounting.catalogue import EDITIONS
from submissions.models import StoredDocument, StoredResult, Submission
from submissions.sql import select
from submissions.storage.cache import parse
from submissions.storage.loader import FILLED, Loader
from submissions.storage.transactions import unchanging
from tables.address import ALL_YEARS, SheetKey
from tables.carry import as_previous
from tables.engine import Document, Inventory
from tables.lazy import lazy
from tables.parties import find_party


class _Extent(NamedTuple):
    years: tuple[str, ...]
    unused: frozenset[str]


# By the basis that is a digest of it, so an entry can never be out of date.
_extents: dict[str, _Extent] = {}
_MOST_EXTENTS = 5000


@contextmanager
def snapshot(submission: Submission) -> Iterator[StoredInventory]:
    """The inventory at the current revision. It loads lazily, so use it inside the block."""
    with unchanging(submission):
        yield StoredInventory(submission)


class StoredInventory(Inventory):
    """Make one only while the submission is held still: in a snapshot, or under its lock."""

    def __init__(self, submission: Submission, with_previous: bool = True) -> None:
        super().__init__(
            submission.definition,
            Loader(StoredDocument, submission.pk, self._parse_document),
            party=find_party(submission.party_id),
            previous=_previous(submission) if with_previous else None,
        )
        self.submission = submission
        self._revision, self._since = submission.revision, submission.calculated_revision
        if known := self._extent_as_calculated():
            self.years, self.unused = known
        else:
            filled = _filled(submission)
            self.unused = self.edition.unused({table for _, table in filled})
            self.years = self._with_fed_years({year for year, _ in filled})
        # Beside the documents, a result rests on the code, the years, the tables in use and the
        # earlier submission.
        beside = f"{rules_digest()} {self.years} {sorted(self.unused)} {submission.previous_id}"
        self.basis = hashlib.sha256(beside.encode()).hexdigest()
        if len(_extents) > _MOST_EXTENTS:
            _extents.clear()
        _extents[self.basis] = _Extent(self.years, self.unused)
        # A frozen version keeps the figures that it was submitted with, whatever the code says now.
        self.complete = self._since == submission.revision and (
            submission.frozen or self.basis == submission.calculated_basis
        )
        if self.complete or self.basis == submission.calculated_basis:
            self.results = Loader(
                StoredResult, submission.pk, self._parse_result, self._is_overtaken
            )

    def _parse_document(self, key: SheetKey, content: str) -> Document:
        return parse(content)

    def _parse_result(self, key: SheetKey, content: str) -> Document:
        return parse(content)

    def _extent_as_calculated(self) -> _Extent | None:
        """That of the stored results, if no later write can have changed it.

        Otherwise it takes a look at each of the submission's documents.
        """
        known = _extents.get(self.submission.calculated_basis)
        if known is None or any(self._written.values()):
            return None
        years = known.years if self.edition.feeds else (*known.years, ALL_YEARS)
        still_unused = self.edition.unused({key.table for key in self._written})
        is_same = known.unused <= still_unused and all(key.year in years for key in self._written)
        return known if is_same else None

    @lazy
    def _written(self) -> dict[SheetKey, bool]:
        """The documents that were written after the stored results, and whether they are empty."""
        if self._since == self._revision:
            return {}
        columns, later = '"year", "table", "empty"', "submission_id = %s AND revision > %s"
        rows = select(StoredDocument, columns, later, self.submission.pk, self._since)
        return {SheetKey(year, table): empty for year, table, empty in rows}

    def is_up_to_date(self, key: SheetKey) -> bool:
        """Whether what is stored of the sheet's results, if anything is, can be relied on."""
        same_basis = self.basis == self.submission.calculated_basis
        return self.complete or (same_basis and key not in self._overtaken)

    def _is_overtaken(self, key: SheetKey) -> bool:
        return not self.complete and key in self._overtaken

    @lazy
    def _overtaken(self) -> frozenset[SheetKey]:
        return self.affected(self._written)

    def outdated(self) -> list[SheetKey]:
        """The sheets that have no stored result to rely on."""
        if self.complete:
            return []
        return [key for key in self.sheet_keys() if not self.is_up_to_date(key)]


def _filled(submission: Submission) -> list[tuple[str, str]]:
    """Each year that has a document, with the tables among them that bring others into use."""
    switches = sorted(submission.definition.switches) or [""]
    table = f"""CASE WHEN "table" IN ({", ".join(["%s"] * len(switches))}) THEN "table" END"""
    rows = select(StoredDocument, f'DISTINCT "year", {table}', FILLED, *switches, submission.pk)
    return [(year, table or "") for year, table in rows]


def _previous(submission: Submission) -> Inventory | None:
    if (earlier := submission.previous) is None:
        return None
    stored = StoredInventory(earlier, with_previous=False)
    # One that was submitted elsewhere can be taken back, changed and marked again.
    name = (earlier.pk, earlier.created_at, earlier.revision)
    return as_previous(stored, submission.definition, EDITIONS, name)


@cache
def rules_digest() -> str:
    """Changes with any code that takes part in a calculation, so no one has to raise a version."""
    digest = hashlib.sha256()
    for package in (tables, accounting):
        for path in sorted(Path(package.__path__[0]).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()
