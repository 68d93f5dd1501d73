"""Which sheet holds which table, told by its title. A sheet's name is only a hint."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from tables.declaration import Edition, Page, Table
from tables.files.grids.grid import Grid
from tables.files.grids.opening import Workbook
from tables.files.importing.labels import Label, label, overlap

_NUMBERED = re.compile(
    r"\s*(table|summary)\s*((?:nir|\d)(?:\([^()]{1,6}\)|[\s.\d-]|[a-z](?![a-z]))*)(.*)",
    re.IGNORECASE | re.DOTALL,
)
_SHEET_NUMBER = re.compile(r"\s*\(sheet (\d+) of (\d+)\)\s*", re.IGNORECASE)
_PART = re.compile(r"\s*\(part (\d+)", re.IGNORECASE)
_LAND_USE = re.compile(r"land[- ]use|lulucf|kyoto", re.IGNORECASE)
# The tables that cover all sectors, and so land use too.
_ALL_SECTORS = re.compile(
    r"summary|key categor|recalculation|completeness|emission trends|cross-sectoral", re.IGNORECASE
)
# What stands by a title without being part of it: the year, and which run of years a sheet has.
_ASIDE = re.compile(r"\s*(inventory \d|\(part \d)", re.IGNORECASE)
_OPENING_TEXTS = 15
_TITLE_ROWS = 8


class Part(NamedTuple):
    """One page of one table."""

    table: Table
    page: Page


class Title(NamedTuple):
    number: str  # "table5a"; empty if the title has none
    subject: Label


@lru_cache(maxsize=4096)
def _title(text: str) -> Title:
    parts = _NUMBERED.match(text[:300])
    if not parts:
        return Title("", label(text))
    # One official sheet prints KP-1 for KP-I.
    number = (parts[1] + parts[2]).lower().replace("kp-1", "kp-i")
    return Title(re.sub(r"\W", "", number), label(parts[3]))


def _is_title_of(text: str, page: Page) -> bool:
    found, declared = _title(text), _title(page.titles[0])
    if found.number != declared.number:
        return False
    if overlap(found.subject, declared.subject) >= 0.75:
        return True
    # Other sectors' tables had the same numbers in other editions, so the words must fit too.
    known = {word for line in page.titles for word in label(line).words}
    words = found.subject.words
    return bool(found.number) and sum(word in known for word in words) >= 0.8 * len(words)


@cache
def _parts_by_sheet(edition: Edition) -> dict[str, list[Part]]:
    parts = defaultdict(list)
    for table in edition.tables:
        for page in table.pages:
            parts[page.name].append(Part(table, page))
    return parts


@cache
def _parts_by_number(edition: Edition) -> dict[str, list[Part]]:
    parts = defaultdict(list)
    for part in (part for each in _parts_by_sheet(edition).values() for part in each):
        if part.page.titles:
            parts[_title(part.page.titles[0]).number].append(part)
    return parts


@lru_cache(maxsize=4096)
def _pages_titled(edition: Edition, text: str) -> tuple[str, ...]:
    parts = _parts_by_number(edition).get(_title(text).number, ())
    return tuple(part.page.name for part in parts if _is_title_of(text, part.page))


def title_fit(titles: tuple[str, ...], texts: list[str]) -> float:
    """How well these texts hold the lines of a page's title, from 0 to 1."""
    return _title_fit(titles, frozenset(text[:600] for text in texts if not _ASIDE.match(text)))


# The workbooks of one submission have the same titles, but for their year.
@lru_cache(maxsize=1024)
def _title_fit(titles: tuple[str, ...], texts: frozenset[str]) -> float:
    found = [label(text) for text in texts]
    keys = {each.key for each in found}
    lines = [label(line) for line in titles if not line.lower().startswith("(part")]
    fits = [
        1 if line.key in keys else max((overlap(line, each) for each in found), default=0) / 2
        for line in lines
    ]
    return sum(fits) / len(fits) if fits else 0


class Sheets:
    """The sheets of one workbook. Each is loaded once, and only if it may hold a table."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._grids: dict[str, Grid] = {}
        self._openings = {name: self._opening(name) for name in workbook.names}

    def _opening(self, name: str) -> list[str]:
        texts = []
        for text in islice(self.workbook.texts(name), _OPENING_TEXTS):
            texts.append(text)
            if _title(text).subject.words and _title(text).number:
                break
        return texts

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            self._grids[name] = self.workbook.grid(name)
        return self._grids[name]

    @property
    def loaded(self) -> list[Grid]:
        return list(self._grids.values())

    def opening(self, name: str) -> list[str]:
        return self._openings[name]

    def number(self, name: str) -> str:
        """That of the sheet's title, such as "table5a". Empty if it has none."""
        texts = self._openings[name]
        return _title(texts[-1]).number if texts and not _is_index(name) else ""

    def titled(self, edition: Edition) -> dict[str, list[str]]:
        """For each sheet, the names of the edition's pages that its title allows."""
        declared, found = _parts_by_sheet(edition), {}
        for name, texts in self._openings.items():
            pages = [page for text in texts for page in _pages_titled(edition, text[:600])]
            if name in declared and texts and not (pages or any(_title(t).number for t in texts)):
                pages = [name]
            if pages and (name in declared or not _is_index(name)):
                found[name] = list(dict.fromkeys(pages))
        return found

    def parts(self, edition: Edition) -> dict[str, list[Part]]:
        """For each sheet of the edition, the pages that may stand on it.

        A sheet has none if another is more like the page that its title names.
        """
        declared = _parts_by_sheet(edition)
        titled = self.titled(edition)
        chosen: dict[str, tuple[str, float]] = {}
        for name, pages in titled.items():
            if name not in pages and self._is_other_sheet(name, [declared[p][0] for p in pages]):
                continue
            texts = self._title_lines(name)
            fits = {
                p: max(title_fit(part.page.titles, texts) for part in declared[p]) for p in pages
            }
            best = max(pages, key=lambda page: (fits[page], page == name))
            chosen[name] = (best, fits[best])
        # Sheets of one title, such as the trends of each gas, differ in the lines beneath it.
        return {
            name: declared[page]
            if name == page
            or declared[page][0].page.columns
            or all(fit >= other for same, other in chosen.values() if same == page)
            else []
            for name, (page, fit) in chosen.items()
        }

    def _title_lines(self, name: str) -> list[str]:
        rows = islice(self.grid(name).rows.values(), _TITLE_ROWS)
        return [cell for row in rows for cell in row.values() if isinstance(cell, str)]

    def numbering(self, name: str) -> list[str]:
        """Which part of a long table the sheet says that it is, as in "(Part 2 of 10)"."""
        return [found[1] for line in self._title_lines(name) if (found := _PART.match(line))]

    def _is_other_sheet(self, name: str, parts: list[Part]) -> bool:
        """Whether it is a sheet of the same table that holds only other sectors."""
        declared = [_sheet_numbers(part.page.titles) for part in parts]
        if not all(declared):
            return False
        found = _sheet_numbers(tuple(islice(self.workbook.texts(name), _OPENING_TEXTS)))
        if not found or found in declared:
            return False
        return any(found[0][1] == numbers[0][1] for numbers in declared)

    def looks_like_ours(self, name: str) -> bool:
        if _is_index(name):
            return False
        return any(_title(text).number and _LAND_USE.search(text) for text in self._openings[name])

    def concerns_land_use(self, name: str) -> bool:
        """By its name or its opening lines, which is all that is read of most sheets."""
        texts = self._openings[name]
        if _is_index(name) or not texts:
            return False
        title = texts[-1] if _title(texts[-1]).number else ""
        return bool(_ALL_SECTORS.search(title) or any(map(_LAND_USE.search, (name, *texts))))


def _sheet_numbers(texts: tuple[str, ...]) -> list[tuple[str, str]]:
    """Which sheet it is, and of how many."""
    return [(found[1], found[2]) for text in texts if (found := _SHEET_NUMBER.fullmatch(text))]


def _is_index(name: str) -> bool:
    return bool(re.search("index|contents", name, re.IGNORECASE))
