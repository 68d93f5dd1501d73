"""The entries and rows that are not stored after a write, because other cells now give them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Set

from tables.address import Address, RowKey, SheetKey
from tables.declaration import Table
from tables.declaration.nodes import Node
from tables.editing.draft import Draft, Lines, RowAddress
from tables.editing.edits import Claim, Edit
from tables.engine import Document, Inventory, Line
from tables.values import agree


def covered_entries(
    draft: Draft, trial: Inventory, judged: Container[Address]
) -> Iterator[tuple[Line, str]]:
    """Earlier direct entries that numbers beneath them now replace."""
    edition, changed = trial.edition, set(draft.documents)
    for sheet in trial.affected(changed):
        table, is_changed = edition.by_id[sheet.table], sheet in changed
        if not is_changed and not _has_outside_parts(table):
            continue
        for key, entries in (trial.documents.get(sheet) or Document()).rows.items():
            node = table.node(key)
            if node is None or node.guarded.isdisjoint(entries):
                continue
            if not is_changed and node.is_self_contained:
                continue
            if (line := trial.sheet(*sheet).find(key)) is None:
                continue
            for column in [each for each in entries if each in line.rule_set.guarded]:
                if not line.accepts_entry(column) and line.address(column) not in judged:
                    yield line, column


def _has_outside_parts(table: Table) -> bool:
    """Whether a change in another table can put numbers beneath one of its direct entries."""
    return table.takes_direct_entries and any(reach.table != table.id for reach in table.reads)


def drop_repeated_estimates(draft: Draft, edits: Iterable[Edit], fed_tables: Set[str]) -> None:
    """A workbook's figure that a feed gives too is not stored, so that the cell stays live."""
    if not fed_tables:
        return
    stated = [e.address for e in edits if e.claim is Claim.STATED and e.address.table in fed_tables]
    lines = Lines(draft.inventory()) if stated else {}
    for address in stated:
        line = lines[address[:5]]
        offer = line.sheet.offered.get(line, {}).get(address.column)
        if offer and agree(line.entries.get(address.column), offer.estimate(line)):
            draft.set(line, address.column, None)


def drop_mirrored_rows(
    draft: Draft, trial: Inventory, rows: Mapping[RowAddress, Node], fed_tables: Set[str]
) -> None:
    """A row that only repeats another table's is not stored, so that it goes when that goes."""
    for row, node in rows.items():
        added = node.added
        if not added or (added.by_party and not (added.mirrors or row[1] in fed_tables)):
            continue
        sheet, key = SheetKey(*row[:2]), RowKey(*row[2:])
        document = draft.documents[sheet]
        if _holds_something(document, key):
            continue
        line = trial.sheet(*sheet).find(key)
        if not (line and line.parent):
            continue
        if any(_holds_something(document, each) for each in _with_descendants(line)):
            continue
        mirrored = line.label in line.sheet.mirrored_labels(line.node, line.parent.key)
        if mirrored or not added.by_party or line.key in line.sheet.fed_rows:
            for each in _with_descendants(line):
                document.rows.pop(each, None)


def _with_descendants(line: Line) -> list[RowKey]:
    return [line.key, *(key for child in line.children for key in _with_descendants(child))]


def _holds_something(document: Document, key: RowKey) -> bool:
    return bool(document.rows.get(key) or document.comments.get(key))
