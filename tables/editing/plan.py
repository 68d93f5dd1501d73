"""The outcome of a write, worked out before anything is stored."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tables.address import Address, RowKey, SheetKey
from tables.editing.edits import Change
from tables.engine import Document, Inventory
from tables.problems import Problem
from tables.values import Value, to_text

_make = tuple.__new__  # several times quicker than a named tuple's own constructor


class RowChange(NamedTuple):
    """What a write did to an added row. `address` has no column, and the labels from before."""

    action: Literal["added", "removed", "renamed", "moved"]
    address: Address
    label: str = ""  # the new one, after a rename


@dataclass
class Plan:
    inventory: Inventory  # as it will be
    documents: dict[SheetKey, Document]  # those that change; an empty one is to be deleted
    changes: list[Change] = field(default_factory=list)
    row_changes: list[RowChange] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)


def plan_documents(before: Inventory, documents: dict[SheetKey, Document]) -> Plan:
    """The plan that replaces these documents, with every difference listed."""
    changed, changes, row_changes = {}, [], []
    for key, new in documents.items():
        old = before.documents.get(key) or Document()
        cells, rows = list(cell_changes(key, old, new)), list(_row_changes(before, key, old, new))
        if cells or rows or _added_keys(old) != _added_keys(new):
            changed[key] = new
            changes += cells
            row_changes += rows
    return Plan(before.changed(changed), changed, changes, row_changes)


def same_entry(one: Value, other: Value) -> bool:
    """Equal to the digit: 1.0 and 1.00 are different entries."""
    if one is other or type(one) is not type(other):  # a Decimal is slow to compare with others
        return one is other
    return one == other and to_text(one) == to_text(other)


def same_rows(one: Document, other: Document) -> bool:
    """The same rows in the same order, whatever they hold."""
    return list(one.rows) == list(other.rows)


def cell_changes(sheet: SheetKey, old: Document, new: Document) -> Iterator[Change]:
    keys: Iterable[RowKey]
    has_overrides = bool(old.overrides or new.overrides)
    if same_rows(old, new) and old.comments == new.comments:
        pairs = zip(old.rows.items(), new.rows.values(), strict=True)
        keys = [key for (key, values), now in pairs if values is not now]
    else:
        keys = {**old.rows, **old.comments, **new.rows, **new.comments}
    was_marked = is_marked = False
    for key in keys:
        old_values, values = old.rows.get(key, {}), new.rows.get(key, {})
        old_comments, comments = old.comments.get(key, {}), new.comments.get(key, {})
        if old_values is values and old_comments == comments:
            continue
        row = sheet + key
        for column in {**old_values, **values, **old_comments, **comments}:
            was, now = old_values.get(column), values.get(column)
            said, says = old_comments.get(column, ""), comments.get(column, "")
            if has_overrides:
                was_marked, is_marked = old.is_override(key, column), new.is_override(key, column)
            if said != says or was_marked != is_marked or not same_entry(was, now):
                address = _make(Address, (*row, column))
                yield _make(Change, (address, was, now, said, says, was_marked, is_marked))


def _added_keys(document: Document) -> list[RowKey]:
    return [key for key in document.rows if key.location or key.subdivision]


def _row_changes(
    inventory: Inventory, sheet: SheetKey, old: Document, new: Document
) -> Iterator[RowChange]:
    table = inventory.edition.by_id[sheet.table]
    for key in () if same_rows(old, new) else {**old.rows, **new.rows}:
        if (key in old.rows) != (key in new.rows) and (node := table.node(key)) and node.added:
            yield RowChange("added" if key in new.rows else "removed", Address(*sheet, *key, ""))
