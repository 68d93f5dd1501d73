"""Documents under change, copied only where they are touched."""

from __future__ import annotations

from typing import TypeAlias

from tables.address import Address, RowKey, SheetKey
from tables.engine import Document, Inventory, Line
from tables.values import Value

RowAddress: TypeAlias = tuple[str, str, str, str, str]  # an address without its column


class Lines(dict[RowAddress, Line]):
    """An inventory's lines, each looked up once."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory

    def __missing__(self, row: RowAddress) -> Line:
        line = self[row] = self._inventory.sheet(row[0], row[1]).line(*row[2:])
        return line


class Draft:
    def __init__(self, inventory: Inventory) -> None:
        self.before = inventory
        self.documents: dict[SheetKey, Document] = {}
        self._copied: dict[int, object] = {}  # by id: the rows that nothing else holds yet

    def document(self, key: SheetKey) -> Document:
        document = self.documents.get(key)
        if document is None:
            old = self.before.documents.get(key) or Document()
            document = self.documents[key] = old.copy()
        return document

    def inventory(self) -> Inventory:
        """The inventory as the draft stands now. Later changes to the draft do not reach it."""
        self._copied.clear()
        return self.before.changed({key: each.copy() for key, each in self.documents.items()})

    def add_row(self, sheet: SheetKey, key: RowKey) -> bool:
        """Add the rows that the labels of `key` name. False if they are all there."""
        node = self.before.edition.by_id[sheet.table].node(key)
        rows = self.document(sheet).rows
        count = len(rows)
        for added in node.chain if node else ():
            rows.setdefault(added.key_within(key), {})
        return len(rows) > count

    def set(self, line: Line, column: str, value: Value, *, override: bool = False) -> None:
        """`line` may be that of any inventory: it only names the row."""
        sheet, key = line.sheet.key, line.key
        document = self.documents.get(sheet)
        if document is None:  # an import comes here for each cell, and is spared the call
            document = self.document(sheet)
        rows = document.rows
        values = rows.get(key)
        if override or document.overrides:
            _mark(document, key, column, override and value is not None)
        if value is None and (values is None or column not in values):
            return
        if values is None or id(values) not in self._copied:
            values = rows[key] = dict(values or {})
            self._copied[id(values)] = values
        if value is not None:
            values[column] = value
            return
        del values[column]
        if not values and not line.node.added:
            del rows[key]

    def comment(self, address: Address, text: str) -> None:
        comments = self.document(address.sheet_key).comments
        merged = {**comments.get(address.row_key, {}), address.column: text}
        if kept := {column: each for column, each in merged.items() if each}:
            comments[address.row_key] = kept
        else:
            comments.pop(address.row_key, None)


def _mark(document: Document, key: RowKey, column: str, override: bool) -> None:
    others = document.overrides.pop(key, frozenset()) - {column}
    if marked := others | {column} if override else others:
        document.overrides[key] = marked
