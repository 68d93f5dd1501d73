"""The answer to a request for cells, written out row by row so that a series fills no memory."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import IO

import orjson
from rest_framework.renderers import JSONRenderer

from submissions.storage.listings import ListedRow, listed_rows
from submissions.storage.snapshots import StoredInventory
from tables.address import ALL_YEARS, SheetKey
from tables.declaration import Table
from tables.files.long_csv import write_csv_to
from tables.values import to_text

Filters = Mapping[str, Sequence[str]]  # for `kind` and the parts of an address

_CELLS_AT_A_TIME = 2000


def write_cells_as_csv(inventory: StoredInventory, asked: Filters, target: IO[bytes]) -> None:
    text = io.TextIOWrapper(target, "utf-8", newline="")
    write_csv_to(text, lambda: (cell for row in _rows(inventory, asked) for cell in row.cells))
    text.detach()


def write_cells_as_json(inventory: StoredInventory, asked: Filters, target: IO[bytes]) -> None:
    head = {"revision": inventory.submission.revision}
    write_with_cells(head, _as_json(_rows(inventory, asked)), target)


def write_with_cells(
    head: Mapping[str, object], cells: Iterator[dict[str, object]], target: IO[bytes]
) -> None:
    """One JSON object, whose last member is `cells`."""
    separator = b""
    target.write(JSONRenderer().render({**head, "cells": []}).removesuffix(b"]}"))
    while some := list(islice(cells, _CELLS_AT_A_TIME)):
        target.write(separator + orjson.dumps(some)[1:-1])
        separator = b","
    target.write(b"]}")


def _rows(inventory: StoredInventory, asked: Filters) -> Iterator[ListedRow]:
    kinds, sheets = asked.get("kind"), _sheets(inventory, asked)
    for row_id, cells in listed_rows(
        inventory, sheets, asked.get("row", ()), asked.get("column", ())
    ):
        first = cells[0].address
        labels = (("location", first.location), ("subdivision", first.subdivision))
        if first.column and all(label in asked.get(part, [label]) for part, label in labels):
            yield ListedRow(row_id, [c for c in cells if c.kind in kinds] if kinds else cells)


def _sheets(inventory: StoredInventory, asked: Filters) -> list[SheetKey]:
    """In the order of `sheet_keys`, without those of tables that have no such cell."""
    years, named = asked.get("year", ()), asked.get("table", ())
    tables = [t for t in inventory.tables if (not named or t.id in named) and _has_cell(t, asked)]
    keys = (
        SheetKey(year, table.id)
        for year in (*inventory.years, ALL_YEARS)
        if not years or year in (*years, ALL_YEARS)
        for table in tables
        if table.spans_years == (year == ALL_YEARS)
    )
    return [key for key in keys if key.is_among(years, named)]


def _has_cell(table: Table, asked: Filters) -> bool:
    rows, columns = asked.get("row"), asked.get("column")
    return any(
        (not rows or node.id in rows)
        and (not columns or not node.columns.keys().isdisjoint(columns))
        for node in table.nodes.values()
    )


def _as_json(rows: Iterable[ListedRow]) -> Iterator[dict[str, object]]:
    for row_id, cells in rows:
        if not cells:
            continue
        row = cells[0].address._asdict() | ({"row_id": row_id} if row_id else {})
        for address, value, kind, unit, comment, override in cells:
            shown = dict(row, column=address.column, value=to_text(value), kind=kind, unit=unit)
            if comment:
                shown["comment"] = comment
            if override:
                shown["override"] = True
            yield shown
