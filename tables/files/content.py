"""What one file holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from tables.address import Address, SheetKey
from tables.declaration import Edition
from tables.editing import Edit
from tables.problems import InputError, Place, Problem

if TYPE_CHECKING:
    from tables.files.etf.labels import OwnRows
    from tables.files.importing.stamp import Stamp
    from tables.files.matching.lines import OwnFile


@dataclass
class Content:
    file: str
    edition: Edition
    party: str | None = None  # its code
    submission_year: int | None = None
    year: str | None = None  # a workbook's inventory year
    edits: list[Edit] = field(default_factory=list)
    whole_sheets: set[SheetKey] = field(default_factory=set)
    notes: list[Problem] = field(default_factory=list)
    stamp: Stamp | None = None  # of a workbook that we exported
    wide: bool = False
    etf_rows: OwnRows = field(default_factory=dict)
    own: OwnFile | None = None  # an expert's own sheet, whose lines have yet to be matched

    # A list for each field pickles several times as fast as a named tuple for each edit.
    def __getstate__(self) -> dict[str, Any]:
        edits = _fields(self.edits, Edit)
        edits["address"] = _fields(edits["address"], Address)
        edits["place"] = _fields(edits["place"], Place)
        return vars(self) | {"edits": edits}

    def __setstate__(self, state: dict[str, Any]) -> None:
        edits = state["edits"]
        edits["address"] = _rebuilt(edits["address"], Address)
        edits["place"] = _rebuilt(edits["place"], Place)
        vars(self).update(state, edits=list(_rebuilt(edits, Edit)))


def _fields(items: Sequence[Any], kind: type[Any]) -> dict[str, Any]:
    return {name: list(map(itemgetter(at), items)) for at, name in enumerate(kind._fields)}


def _rebuilt(fields: dict[str, Any], kind: type[Any]) -> Iterator[Any]:
    return map(tuple.__new__, repeat(kind), zip(*fields.values(), strict=True))


def other_edition(file: str, found: str, expected: str) -> InputError:
    message = f"This file is of edition {found}, but the submission is of edition {expected}."
    details = {"found": found, "expected": expected}
    return InputError(Problem("wrong_edition", message, Place(file), details=details))
