"""A sheet's cells as they leave the program, stored beside its results and as fresh as those.

Laying out a sheet costs far more than reading its cells, and a series has over a thousand sheets.
A listing is zlib-packed text with a line for each row: its code, a tab, and the rest as JSON.
"""

from __future__ import annotations

import zlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import orjson

from submissions.models import StoredResult
from submissions.sql import select
from submissions.storage.snapshots import StoredInventory
from tables.address import Address, SheetKey
from tables.engine import Cell, Inventory, Sheet
from tables.engine.document import decode_value, encode_value
from tables.engine.identity import id_of
from tables.files.listing import with_empty_rows

_make = tuple.__new__  # several times quicker than a named tuple's own constructor


class ListedRow(NamedTuple):
    row_id: str  # empty for a printed row
    cells: list[Cell]


def pack_listing(sheet: Sheet) -> bytes:
    lines = []
    for row_id, cells in _by_row(sheet.inventory, with_empty_rows(sheet)):
        first = cells[0].address
        listed = [
            (address.column, None if value is None else encode_value(value), *rest)
            for address, value, *rest in cells
        ]
        rest = orjson.dumps([first.location, first.subdivision, row_id, listed]).decode()
        lines.append(f"{first.row}\t{rest}")
    return zlib.compress("\n".join(lines).encode(), 1)


def listed_rows(
    inventory: StoredInventory,
    keys: Sequence[SheetKey],
    rows: Collection[str] = (),
    columns: Collection[str] = (),
) -> Iterator[ListedRow]:
    """Of these sheets, as `list_cells` gives them. `rows` and `columns` narrow them."""
    stored = _stored(inventory, [key for key in keys if inventory.is_up_to_date(key)])
    for key in keys:
        if key in stored:
            yield from _unpacked(key, stored[key], rows, columns)
        else:
            sheet = inventory.sheet(*key)
            cells = sheet.cells(rows, columns) if rows or columns else with_empty_rows(sheet)
            yield from _by_row(inventory, cells)


def _by_row(inventory: Inventory, cells: Iterable[Cell]) -> Iterator[ListedRow]:
    for _, same_row in groupby(cells, lambda cell: cell.address[:5]):
        row = list(same_row)
        yield ListedRow(str(id_of(inventory, row[0].address) or ""), row)


def _stored(inventory: StoredInventory, keys: Collection[SheetKey]) -> dict[SheetKey, bytes]:
    if not keys:
        return {}
    years, tables = {key.year for key in keys}, {key.table for key in keys}
    where = (
        f'submission_id = %s AND "year" IN ({", ".join(["%s"] * len(years))}) '
        f'AND "table" IN ({", ".join(["%s"] * len(tables))}) AND listing IS NOT NULL'
    )
    columns = '"year", "table", listing'
    found = select(StoredResult, columns, where, inventory.submission.pk, *years, *tables)
    listings = {SheetKey(year, table): listing for year, table, listing in found}
    return {key: listings[key] for key in keys if key in listings}


def _unpacked(
    key: SheetKey, packed: bytes, rows: Collection[str], columns: Collection[str]
) -> Iterator[ListedRow]:
    for line in zlib.decompress(packed).decode().split("\n"):
        row, _, rest = line.partition("\t")
        if not rest or (rows and row not in rows):
            continue
        location, subdivision, row_id, listed = orjson.loads(rest)
        place = (*key, row, location, subdivision)
        cells = [
            _make(Cell, (_make(Address, (*place, column)), value, kind, unit, comment, override))
            for column, stored, kind, unit, comment, override in listed
            if not columns or column in columns
            for value in [None if stored is None else decode_value(stored)]
        ]
        if cells:
            yield ListedRow(row_id, cells)
