"""Our JSON file, and the body of a REST write. docs/formats.md defines them."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from itertools import islice
from json.encoder import encode_basestring as _quote
from typing import NamedTuple

from tables.address import Address
from tables.engine import Cell
from tables.files.counting import most_cells, too_many_cells
from tables.files.decoding import decode
from tables.parsing.raw import RAW_FIELDS, RawCell
from tables.parsing.refusal import Refusal, quoted
from tables.problems import InputError, Place, Problem
from tables.values import to_text

FORMAT_VERSION = 1
_MEMBERS = {*RAW_FIELDS, "expected", "expected_comment", "row_id", "add_row"}
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
# An object with no other in it, such as a cell; or else one word, number, list or object.
_ITEM = re.compile(
    rf'\{{(?:{_STRING}|[^"{{}}\[\]]++){{0,100}}+\}}|{_STRING}|[\[{{]|[^\s"\[\]{{}},:]++', re.DOTALL
)
_OTHER_ITEMS = 100  # beside the cells
_LINES_A_PART = 2000
_ROW_START = "\n  {" + ", ".join(f'"{name}": %s' for name in Address._fields[:5])


class JsonFile(NamedTuple):
    cells: Iterable[RawCell]
    edition: object = None
    party: object = None
    submission_year: object = None


def write_json(
    cells: Iterable[Cell],
    *,
    edition: str,
    party: str | None = None,
    submission_year: int | None = None,
) -> str:
    return "".join(json_parts(cells, edition, party, submission_year))


def json_parts(
    cells: Iterable[Cell], edition: str, party: str | None, submission_year: int | None
) -> Iterator[str]:
    """The file in pieces. It has one entry a line, so that ordinary tools can compare two."""
    head = {
        "format_version": FORMAT_VERSION,
        "edition": edition,
        "party": party,
        "submission_year": submission_year,
    }
    listed: list[str] = []
    rows, row, start = [], None, ""
    for address, value, kind, unit, comment, override in cells:
        if address[:5] != row:
            row = address[:5]
            start = _ROW_START % tuple(map(_quote, row))
        if not address.column:
            # `before` keeps the order in which the Party added its rows.
            rows.append(f'{start}, "before": {len(listed)}}}')
            continue
        shown = "null" if (text := to_text(value)) is None else _quote(text)
        said = f', "comment": {_quote(comment)}' if comment else ""
        marked = ', "override": true' if override else ""
        listed.append(
            f'{start}, "column": {_quote(address.column)}, "value": {shown}, '
            f'"unit": {_quote(unit)}, "kind": "{kind}"{said}{marked}}}'
        )
    yield "{\n" + "".join(f' "{name}": {json.dumps(value)},\n' for name, value in head.items())
    yield f' "rows": [{",".join(rows)}\n ],\n "cells": ['
    for at in range(0, len(listed), _LINES_A_PART):
        yield ("," if at else "") + ",".join(listed[at : at + _LINES_A_PART])
    yield "\n ]\n}\n"


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    # Cells repeat their years, codes and labels, which so take memory only once.
    members: dict[str, object] = {
        name: sys.intern(value) if name in Address._fields and type(value) is str else value
        for name, value in pairs
    }
    if len(members) < len(pairs):
        seen = set()
        for name, value in pairs:
            if name in seen or members[name] != value:
                raise ValueError(f"an object has {quoted(name)} twice")
            seen.add(name)
    return members


def _whole(digits: str) -> int | Decimal:
    return int(digits) if len(digits) < 19 else Decimal(digits)


class TooManyItems(InputError):
    """The document was counted, and never built."""


def load_json(data: bytes, file: str = "", most: int | None = None) -> object:
    """The document, with every digit of its numbers. By default it may have `most_cells` items."""
    text, _ = decode(data, file)
    del data
    most = (most or most_cells(file)) + _OTHER_ITEMS
    if len(text) > most and any(islice(_ITEM.finditer(text), most, None)):
        raise TooManyItems(too_many_cells(file).problems)
    try:
        return json.loads(
            text,
            parse_float=Decimal,
            parse_int=_whole,
            parse_constant=Decimal,
            object_pairs_hook=_unique,
        )
    except json.JSONDecodeError as error:
        cause, line = f"{error.msg} (character {error.colno})", error.lineno
    except RecursionError:
        cause, line = "it is nested too deeply", None
    except InvalidOperation:
        cause, line = "a number's exponent is far too large", None
    except ValueError as error:
        cause, line = str(error), None
    raise InputError(
        Problem("bad_json", f"This is not valid JSON: {cause}.", Place(file, line=line))
    )


def _cell(entry: object, place: Place) -> RawCell:
    if not isinstance(entry, dict):
        return RawCell(place=place, fault=Refusal("bad_cell", "A cell must be an object."))
    if unknown := entry.keys() - _MEMBERS:
        names = ", ".join(quoted(name) for name in sorted(unknown)[:5])
        message = f"A cell has no member {names}. Its members are: {', '.join(RAW_FIELDS)}."
        return RawCell(place=place, fault=Refusal("bad_cell", message))
    return RawCell(**{name: entry[name] for name in RAW_FIELDS if name in entry}, place=place)


@dataclass
class _Cells:
    """Made as they are asked for, so that a bad list is refused before most are."""

    entries: list[object]
    file: str
    rows: dict[int, list[RawCell]] = field(default_factory=dict)  # by the cell that they precede

    def __iter__(self) -> Iterator[RawCell]:
        for index, entry in enumerate(self.entries):
            yield from self.rows.get(index, ())
            yield _cell(entry, Place(self.file, index=index))
        yield from self.rows.get(len(self.entries), ())


def json_cells(document: object, file: str = "") -> _Cells:
    """The cells of `{"cells": [...]}`, in their order."""
    entries = document.get("cells") if isinstance(document, dict) else None
    if not isinstance(entries, list):
        message = "An object with a list named “cells” is needed."
        raise InputError(Problem("bad_json", message, Place(file)))
    if len(entries) > most_cells(file):
        raise too_many_cells(file)
    return _Cells(entries, file)


def read_json(data: bytes, file: str = "") -> JsonFile:
    loaded = load_json(data, file)
    document = loaded if isinstance(loaded, dict) else {"cells": loaded}
    require_known_version(document.get("format_version", FORMAT_VERSION), Place(file))
    cells = json_cells(document, file)
    rows = document.get("rows", [])
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(Problem("bad_json", "“rows” must be a list of objects.", Place(file)))
    end = len(cells.entries)
    for row in rows:
        before = row.pop("before", None)
        before = min(max(before, 0), end) if isinstance(before, int) else end
        cells.rows.setdefault(before, []).append(_cell(row, Place(file)))
    return JsonFile(
        cells,
        document.get("edition"),
        document.get("party"),
        _whole_number(document.get("submission_year")),
    )


def _whole_number(given: object) -> int | None:
    """Other programs write 2012 as 2012.0 or as "2012"."""
    digits = re.fullmatch(r"\s*([0-9]{1,9})(?:\.0*)?\s*", str(given))
    return int(digits[1]) if digits else None


def require_known_version(version: object, place: Place) -> None:
    if _whole_number(version) != FORMAT_VERSION:
        message = (
            f"The file is in format version {quoted(version)}, and this release reads version "
            f"{FORMAT_VERSION}. A later release of Landledger may have written it."
        )
        raise InputError(Problem("unknown_format_version", message, place))
