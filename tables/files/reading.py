"""The one way in for files: any mix of CSV, JSON, workbooks, folders and zips."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from tables.address import ALL_YEARS, Address, SheetKey, year_order
from tables.declaration import Edition
from tables.editing import Claim, Edit, Plan, plan_edits
from tables.engine import Inventory
from tables.engine.totals import report_tables
from tables.files.content import Content
from tables.files.etf.labels import OwnRows, our_keys, relabelled
from tables.files.etf.variables import VariableList
from tables.files.file_reader import Editions, FileReader, Progress
from tables.files.importing.coverage import fold_series
from tables.files.importing.stamp import Stamp
from tables.files.map_changes.following import FOLLOW, FOLLOW_NOTE, asks_for_areas
from tables.files.matching.applying import MatchedFile
from tables.files.matching.lines import OwnFile
from tables.files.overrides import as_overrides, find_overrides, suspects
from tables.files.repeated_tables import merge_repeated_tables
from tables.files.sources import Source
from tables.files.wide.repeats import as_in_inventory
from tables.parsing.refusal import quoted
from tables.parties import find_party
from tables.problems import InputError, Place, Problem

# The notes that tell of rows left out of a table.
UNREAD = ("row_not_placed", "block_not_placed", "sheet_cut_off")


@dataclass
class Reading:
    """What some files hold together."""

    edition: Edition
    party: str | None = None
    submission_year: int | None = None
    edits: list[Edit] = field(default_factory=list)
    # Tables that a workbook states in whole: what it does not hold there is to be removed.
    whole_sheets: set[SheetKey] = field(default_factory=set)
    notes: list[Problem] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    year: str | None = None  # the inventory year, if the files are of just one
    # Of the workbooks that we exported: the stamp that each sheet came with, and every one's id.
    stamps: dict[SheetKey, Stamp] = field(default_factory=dict)
    exports: list[str] = field(default_factory=list)
    wide_files: set[str] = field(default_factory=set)
    etf_rows: dict[str, OwnRows] = field(default_factory=dict)  # by file
    own_files: list[OwnFile] = field(default_factory=list)  # they give edits once they are matched

    def matched(self, files: Sequence[MatchedFile]) -> Reading:
        edits = [*self.edits, *(edit for file in files for edit in file.edits)]
        notes = [*self.notes, *(note for file in files for note in file.notes)]
        return replace(self, edits=edits, notes=notes) if files else self

    def held_against(self, inventory: Inventory) -> Reading:
        """In the labels of the inventory that it goes into, less what wide files only repeat."""
        if not (self.wide_files or self.etf_rows):
            return self
        given: Iterable[Edit] = self.edits
        for file, rows in self.etf_rows.items():
            given = relabelled(given, our_keys(rows, inventory), file)
        edits = (
            as_in_inventory(inventory, edit) if edit.place.file in self.wide_files else edit
            for edit in given
        )
        return replace(self, edits=list(filter(None, edits)))


def plan_alone(read: Reading, previous: Inventory | None = None) -> Plan:
    """The inventory that these files make by themselves."""
    party = find_party(read.party) if read.party else None
    empty = Inventory(read.edition, party=party, previous=previous)
    return plan_reading(empty, read)


def plan_reading(inventory: Inventory, read: Reading) -> Plan:
    """What the files make of an inventory."""
    edits = read.edits
    plan = plan_edits(inventory, edits, whole=read.whole_sheets, importing=True)
    if overrides := find_overrides(plan, edits, _overridable(read, set(suspects(plan)))):
        edits = as_overrides(edits, overrides)
        plan = plan_edits(inventory, edits, whole=read.whole_sheets, importing=True)
    if not read.whole_sheets and asks_for_areas(plan, edits):
        plan = plan_edits(inventory, [*edits, FOLLOW], importing=True)
        plan.notes.append(FOLLOW_NOTE)
    return plan


def _overridable(read: Reading, differing: set[Address]) -> set[Address]:
    """The differing cells for which nothing but the Party's own choice can account."""
    if not differing:
        return set()
    # A row that we could not place would pass for an override of the total above it.
    unread = {note.place[:2] for note in read.notes if note.code in UNREAD}
    # The same goes for the sectoral report, which adds up the rows of other sheets.
    partial = {e.address.sheet_key for e in read.edits if e.place[:2] in unread} if unread else ()
    above = {
        (year, report.id)
        for year, table in partial
        for report in report_tables(read.edition)
        if any(reach.table == table for reach in report.reads)
    }
    # The formulas of our own export do not take in a row that someone inserts.
    exported = {edit.place[:2] for edit in read.edits if edit.claim is Claim.LISTED}
    return {
        edit.address
        for edit in read.edits
        if edit.address in differing
        and edit.address.sheet_key in read.whole_sheets
        and edit.place[:2] not in unread
        and edit.address.sheet_key not in above
        and not (edit.claim is Claim.CALCULATED and edit.place[:2] in exported)
    }


def read_inputs(
    inputs: Iterable[Path | Source],
    *,
    edition: Edition | None = None,
    party: str | None = None,
    progress: Progress | None = None,
    editions: Editions = None,
    own_files: bool = False,
    variables: VariableList | None = None,
    parallel: bool = False,
) -> Reading:
    """Read files that make one submission, or raise InputError with the problems of them all.

    edition, party   those of the submission, if it exists; a file of another is refused
    editions         those that a file may be of
    own_files        whether the caller can match the lines of an expert's own sheet
    variables        the names that a file of the ETF tool needs
    parallel         whether a second process may help, which takes `editions` as its catalogue
    """
    reader = FileReader(editions, edition, own_files, variables)
    reader.gives_up = True
    contents = list(reader.read(inputs, progress, parallel))
    problems = reader.problems + _other_parties(contents, party)
    if problems:
        raise InputError(problems)
    known = (each.party for each in contents if each.party and _is_code(each.party))
    reading = Reading(contents[0].edition, next(known, party), notes=reader.notes)
    contents.sort(key=lambda each: year_order(each.year or ALL_YEARS))
    merge_repeated_tables(contents)
    for content in contents:
        reading.files.append(content.file)
        reading.edits += content.edits
        reading.whole_sheets |= content.whole_sheets
        reading.notes += content.notes
        reading.wide_files |= {content.file} if content.wide else set()
        reading.etf_rows |= {content.file: content.etf_rows} if content.etf_rows else {}
        reading.own_files += [content.own] if content.own else []
        if content.stamp:
            listed = {edit.address.sheet_key for edit in content.edits if content.wide}
            reading.stamps |= dict.fromkeys(content.whole_sheets | listed, content.stamp)
            reading.exports.append(content.stamp.id)
    if len({each.year for each in contents}) == 1:
        reading.year = contents[0].year
    years = sorted({each.submission_year for each in contents if each.submission_year})
    reading.notes = fold_series(reading.notes)
    reading.submission_year = max(years, default=None)
    if len(years) > 1:
        message = f"The files are of different submissions: {', '.join(map(str, years))}."
        reading.notes.append(Problem("several_submissions", message))
    return reading


def _other_parties(contents: Sequence[Content], expected: str | None) -> list[Problem]:
    named = [(each.file, each.party) for each in contents if each.party]
    whose = "the submission" if expected or not named else named[0][0]
    expected = expected or (named[0][1] if named else None)
    return [
        Problem(
            "wrong_party",
            f"This file is of {_party_name(found)}, but {whose} is of {_party_name(expected)}.",
            Place(file),
            details={"found": found, "expected": expected},
        )
        for file, found in named
        if expected and _party_name(found) != _party_name(expected)
    ]


def _is_code(party: str) -> bool:
    """A territory or a Party that is not on our list is known by its code alone."""
    return bool(find_party(party) or re.fullmatch("[A-Z]{3}", party))


def _party_name(code: str) -> str:
    party = find_party(code)
    return f"{party.name} ({party.code})" if party else quoted(code)
