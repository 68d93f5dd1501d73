"""Files of many Parties, editions and years: telling whose each is, and making series of them.

One file, or one series, is in memory at a time. A file that cannot be used stops no other.
"""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from tables.address import ALL_YEARS, Address, SheetKey, year_order
from tables.declaration import Edition
from tables.editing import Claim, Plan
from tables.files.content import Content
from tables.files.file_reader import FileReader
from tables.files.grids.opening import refusing_damage
from tables.files.importing.coverage import fold_series
from tables.files.packing import unpack
from tables.files.reading import Reading, plan_alone
from tables.files.repeated_tables import merge_repeated_tables
from tables.files.sources import Format, InputFile, InputFiles, Source
from tables.parties import find_party
from tables.problems import InputError, Place, Problem

# How the UNFCCC's programs name a workbook: GBK_2023_1990_… or NZL-CRT-2024-V0.1-1990-…
_NAMED = re.compile(r"([A-Z]{3})(?![A-Za-z])(?:[-_ ](?:CRT-)?(\d{4})(?!\d))?")
# When they wrote it: …_13042023_164306 or …-20241101-110609.
_DAY_FIRST = re.compile(r"_(\d\d)(\d\d)(\d{4})(?:_(\d{6}))?(?!\d)")
_YEAR_FIRST = re.compile(r"-(\d{8})-(\d{6})(?!\d)")
_LISTING = (Claim.ENTERED, Claim.LISTED, Claim.OVERRIDE)


class Identity(NamedTuple):
    """What the files of one submission share. An empty code or a year of 0 is not known."""

    code: str
    year: int
    edition: str


class _Folders(InputFiles):
    """Lists the files of folders, and opens none."""

    def __init__(self) -> None:
        super().__init__([])
        self.sources: list[Source] = []

    def walk(self, given: Source) -> None:
        before = len(self.sources)
        self._add(*given)
        if len(self.sources) == before:
            message = "It holds no workbook, CSV or JSON file."
            self.problems.append(Problem("no_input", message, Place(given.name)))

    def _add(self, name: str, content: Path | IO[bytes]) -> None:
        if isinstance(content, Path) and content.is_dir():
            super()._add(name, content)
        else:
            self.sources.append(Source(name, content))


class Pile:
    """The files of some inputs. Each zip is opened in its turn, and has the limits to itself."""

    def __init__(self, inputs: Iterable[Path | Source]) -> None:
        folders = _Folders()
        for given in inputs:
            folders.walk(given if isinstance(given, Source) else Source(str(given), given))
        self._sources, self.problems, self.notes = folders.sources, folders.problems, folders.notes

    def __iter__(self) -> Iterator[tuple[float, InputFile]]:
        """Each with the share of the pile that came before it."""
        for done, source in enumerate(self._sources):
            with InputFiles([source]) as found:
                self.problems += found.problems
                self.notes += found.notes
                for at, file in enumerate(found.files):
                    yield (done + at / len(found.files)) / len(self._sources), file


def digest_of(file: InputFile) -> str:
    with refusing_damage(Place(file.name)), file.open() as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]


def read_one(file: InputFile, reader: FileReader) -> Content:
    """`reader` must be new, since its first file sets the edition for the others."""
    # The ETF tool's JSON is too large to hold, and a workbook too slow to seek in inside a zip.
    with file.open() if file.format is Format.JSON else io.BytesIO(file.read()) as stream:
        contents = list(reader.read([Source(file.name, stream)]))
    if reader.problems:
        raise InputError(reader.problems)
    (content,) = contents
    content.notes += reader.notes
    if not any(edit.value is not None for edit in content.edits):
        raise InputError(Problem("no_cells", "The file holds no entry.", Place(file.name)))
    return content


def _base_name(name: str) -> str:
    return re.split(r"[/\\]", name)[-1]


def _written_at(name: str) -> str:
    """As digits that sort by time. Empty if the name does not tell."""
    if found := _DAY_FIRST.search(_base_name(name)):
        day, month, year, time = found.groups("")
        return year + month + day + time
    found = _YEAR_FIRST.search(_base_name(name))
    return "".join(found.groups()) if found else ""


def identify(content: Content) -> Identity:
    """By what the file says. Its name adds what it leaves open, and alone tells GBK from GBR."""
    named = _NAMED.match(_base_name(content.file))
    code, year = (named[1], int(named[2] or 0)) if named and find_party(named[1]) else ("", 0)
    if content.party:
        party = find_party(content.party)
        if not (party and code in party.codes):
            code, year = party.code if party else content.party, 0
    # In AUT_2010.xlsx the year may as well be the inventory's.
    reported = {edit.address.year for edit in content.edits}
    if any(each.isdecimal() and int(each) >= year for each in reported):
        year = 0
    return Identity(code, content.submission_year or year, content.edition.id)


class PackedFile(NamedTuple):
    name: str
    fetch: Callable[[], bytes]


class Series(NamedTuple):
    """What some files make together. Files are told by their places in the given list."""

    reading: Reading | None  # None if no file can be used
    plan: Plan | None
    replaced: list[int]  # later files have all of their years and tables
    refused: dict[int, list[Problem]]


def plan_series(files: Sequence[PackedFile], code: str, editions: Mapping[str, Edition]) -> Series:
    """Where files have the same table and year, the later one stands: by the times in their
    names if both have one, or else by their places."""
    refused: dict[int, list[Problem]] = {}
    while usable := [at for at in range(len(files)) if at not in refused]:
        contents = {at: unpack(files[at].fetch(), files[at].name, editions) for at in usable}
        replaced = _drop_replaced(contents)
        try:
            reading = _joined(list(contents.values()), code)
            return Series(reading, plan_alone(reading), replaced, refused)
        except InputError as error:
            used = [at for at in usable if at not in replaced]
            by_name = {files[at].name: at for at in used}
            blamed = [each for each in error.problems if each.place.file in by_name]
            for problem in blamed or error.problems:
                refused.setdefault(by_name.get(problem.place.file, used[-1]), []).append(problem)
    return Series(None, None, [], refused)


def _drop_replaced(contents: dict[int, Content]) -> list[int]:
    """Takes out of each file the yearly tables that a later one has, and returns those emptied."""
    times = {at: _written_at(content.file) for at, content in contents.items()}
    yearly: dict[int, set[SheetKey]] = {}
    latest: dict[SheetKey, int] = {}
    for at, content in contents.items():
        sheets = {edit.address.sheet_key for edit in content.edits} | content.whole_sheets
        yearly[at] = {key for key in sheets if key.year != ALL_YEARS}
        for key in yearly[at]:
            if not (times[at] and times[at] < times[latest.get(key, at)]):
                latest[key] = at
    replaced = []
    for at, content in reversed(list(contents.items())):
        gone = {key for key in yearly[at] if latest[key] != at}
        if gone and gone == yearly[at]:
            replaced.append(at)
            del contents[at]
        elif gone:
            content.edits = [e for e in content.edits if e.address.sheet_key not in gone]
            content.whole_sheets -= gone
    return replaced


def _joined(contents: list[Content], code: str) -> Reading:
    contents.sort(key=lambda each: year_order(each.year or ALL_YEARS))
    merge_repeated_tables(contents)
    # Exports list the entries of the tables that span years in each year's file.
    later: set[Address] = set()
    for content in reversed(contents):
        listed = {e.address for e in content.edits if not e.address.year and e.claim in _LISTING}
        if repeated := listed & later:
            content.edits = [e for e in content.edits if e.address not in repeated]
        later |= listed
    reading = Reading(contents[0].edition, code or None)
    for content in contents:
        reading.files.append(content.file)
        reading.edits += content.edits
        reading.whole_sheets |= content.whole_sheets
        reading.notes += content.notes
    reading.year = contents[0].year if len(contents) == 1 else None
    reading.notes = fold_series(reading.notes)
    return reading
