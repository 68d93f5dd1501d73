"""A table that repeats its labels, and tells those rows apart by a column such as the gas."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from tables.address import RowKey
from tables.declaration import Table
from tables.declaration.nodes import Node
from tables.files.grids.grid import Grid
from tables.files.importing.blocks import Block
from tables.files.importing.labels import Label, label, overlap
from tables.files.importing.row_tree import SheetRow, Target
from tables.files.importing.rows import Remark
from tables.files.importing.titles import Part
from tables.formulas import Constant
from tables.parsing.refusal import quoted

_LEAST_OVERLAP = 0.6


def with_stated_columns(table: Table, block: Block) -> Block:
    """An official sheet's own marks go into the columns that keep them beside ours."""
    moved = {
        at: placed._replace(column=table.column[placed.column.stated_in])
        for at, placed in block.layout.values.items()
        if placed.column.stated_in in table.column
    }
    if not moved:
        return block
    return block._replace(layout=replace(block.layout, values=block.layout.values | moved))


@cache
def _by_code(part: Part) -> dict[tuple[str, str], dict[Node, Label]]:
    """The rows by their code and by the constant that tells them apart."""
    found: dict[tuple[str, str], dict[Node, Label]] = defaultdict(dict)
    for node in part.table.nodes.values():
        rule = node.own_rule(part.page.keyed_by)
        if node.printed and rule and isinstance(rule.formula, Constant):
            own = label(node.printed.label)
            found[own.code, label(str(rule.formula.value)).key][node] = own
    return found


@lru_cache(maxsize=1024)
def _node(part: Part, text: str, key: str) -> Node | None:
    found = label(text)
    rows = _by_code(part).get((found.code, label(key).key), {})
    fits = {node: overlap(found, own) for node, own in rows.items()}
    best = max(fits, key=fits.__getitem__, default=None)
    return best if best and fits[best] >= _LEAST_OVERLAP else None


class KeyedPlacer:
    def __init__(
        self, part: Part, grid: Grid, rows: Sequence[SheetRow], block_of: Mapping[int, Block]
    ) -> None:
        self.targets: list[Target] = []
        self.remarks: list[Remark] = []
        placed: set[Node] = set()
        for row in (each for each in rows if each.filled):
            cells, values = grid.rows[row.number], block_of[row.number].layout.values
            keys = (at for at, each in values.items() if each.column.id == part.page.keyed_by)
            key = str(cells.get(next(keys, -1), ""))
            node = _node(part, row.text, key)
            if node and node not in placed:
                placed.add(node)
                self.targets.append(Target(node, RowKey(node.id), None, row))
            else:
                cause = "It is there twice." if node else "The table has no such row."
                message = f"The row {quoted(row.text)} for {quoted(key)} was not read. {cause}"
                self.remarks.append(Remark(row, "row_not_placed", message))
