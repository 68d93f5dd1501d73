"""Whose workbook it is, and for which year: what each sheet prints beside its title."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from tables.parsing import Refusal, parse_year
from tables.parties import find_party

_YEAR = re.compile(r"(?:inventory|year)(?: year)?\s*:?\s*(.+)|(base year.*)", re.IGNORECASE)
_SUBMISSION = re.compile(r"submission(?: year)?\s*:?\s*(\d{4})\b.*", re.IGNORECASE)
CRT_VERSION = re.compile(r"([A-Z]{3})-CRT-(\d{4})-.*", re.IGNORECASE)
# A base year may be the mean of several, as "1985-1987" or "1985-87".
_BASE = re.compile(r"base year\s*\(.*\)|198\d\s*[-–]\s*(19)?8\d", re.IGNORECASE)


class Identity(NamedTuple):
    party: str | None = None
    year: str | None = None
    submission_year: int | None = None
    unknown_name: str | None = None  # the code or name of a Party that is not on our list


def _year(raw: object) -> str | None:
    try:
        return parse_year("base" if _BASE.fullmatch(str(raw)) else raw) or None
    except Refusal:
        return None


@lru_cache(maxsize=1024)  # each sheet prints the same few
def _party(text: str) -> str | None:
    """Many codes are also words, such as "per", "ton" and "Mar", so a code needs its capitals."""
    party = find_party(text)
    if party is None or (len(re.findall(r"[^\W\d]", text)) == 3 and not text.isupper()):
        return None
    return party.code


def identify(columns: Iterable[Iterable[object]]) -> Identity:
    """From the cells above a table's header, column by column."""
    party = year = submission_year = unknown_name = code = None
    for column in columns:
        dated, rest = False, []
        for cell in column:
            text = " ".join(str(cell).split())[:200]
            named = _YEAR.fullmatch(text)
            if found := _year(named[1] or named[2]) if named else _year(cell):
                year, dated = year or found, True
            elif version := CRT_VERSION.fullmatch(text):
                submission_year = int(version[2])
                rest.append(code := version[1].upper())
            elif submission := _SUBMISSION.fullmatch(text):
                submission_year = int(submission[1])
            else:
                rest.append(text)
        known = [named_party for text in rest if (named_party := _party(text))]
        party = party or next(iter(known), None)
        if dated and rest and not known and not re.search(r"\d|:|^submission", rest[-1].lower()):
            unknown_name = rest[-1]
    return Identity(party, year, submission_year, None if party else code or unknown_name)
