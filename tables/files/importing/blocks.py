"""A sheet cut into blocks, each a header with the rows beneath it, and each given to its page."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from itertools import islice
from string import ascii_uppercase
from typing import NamedTuple

from tables.declaration import Column
from tables.files.grids.grid import Content, Grid
from tables.files.importing.headings import (
    Heading,
    Layout,
    Placed,
    cell_text,
    columns_of,
    declared_keys,
    heading_keys,
    lay_out,
    read_headings,
    split_unit,
)
from tables.files.importing.labels import label
from tables.files.importing.outline import outline
from tables.files.importing.titles import Part, title_fit
from tables.parsing.value import Unusable, parse_keys

_TITLE_ROWS = 6
_TOP_ROWS = 60
_LEAST_FIT = 0.2


class Block(NamedTuple):
    part: Part | None  # None if its columns are those of no page
    header: list[int]
    headings: dict[int, Heading]
    layout: Layout
    rows: list[int]
    columns: range = range(sys.maxsize)  # narrower where two blocks share their rows


def _own_keys(column: Column) -> set[str]:
    texts = (column.header[-1], *column.aliases)
    return {key for text in texts for key in heading_keys(text) if key}


def typed_rows(grid: Grid) -> frozenset[int]:
    """The rows of our export that a Party wrote: it formats their labels, and no other, as text."""
    rows = {row for row, column in grid.text_formatted if column == min(grid.rows.get(row, [-1]))}
    # Somebody has formatted a whole column, title and all.
    return frozenset() if next(iter(grid.rows), None) in rows else frozenset(rows)


def is_lettering(row: Mapping[int, Content]) -> bool:
    """The printed forms letter their columns beneath the header."""
    return len(row) > 2 and list(row.values()) == list(ascii_uppercase[: len(row)])


def _is_year(cell: Content) -> bool:
    return cell_text(cell).strip().isdecimal()


def _right_of(row: Mapping[int, Content], left: int, *, without_errors: bool) -> list[Content]:
    """A Party's own formulas, copied down beside the table, give errors beside a header."""
    cells = [cell for column, cell in row.items() if column > left]
    return [cell for cell in cells if not isinstance(cell, Unusable)] if without_errors else cells


class _Headers:
    """Tells the rows of a header from those of a title or of data."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.parts = parts
        self._values = frozenset().union(*(declared_keys(part)[0] for part in parts))
        self._labels = frozenset().union(*(declared_keys(part)[1] for part in parts))
        lone = [columns for part in parts if len(columns := columns_of(part)) == 1]
        self._lone = {key for (column,) in lone for key in _own_keys(column)}
        # A later block may print its title where the first has the heading of its labels.
        titles = (part.page.titles for part in parts)
        self._names = self._labels | {label(lines[0]).key for lines in titles if len(lines) == 1}
        self._rows = frozenset().union(*(outline(part).keys for part in parts))

    def _count(self, cells: Sequence[Content]) -> int | None:
        """How many are headings over values. None if one is a figure."""
        count = 0
        for cell in cells:
            if isinstance(cell, float) and not (cell.is_integer() and 1900 < cell < 2100):
                return None
            if not self._values.isdisjoint(heading_keys(cell)):
                count += 1
            elif isinstance(cell, Unusable) or (isinstance(cell, str) and parse_keys(cell)):
                return None
        return count

    def heads_lone_column(self, row: Mapping[int, Content], left: int) -> bool:
        """A block with one column of values may print its heading over its labels."""
        if not self._lone or len(row) > 1 or left not in row or self._is_row_label(row[left]):
            return False
        return label(cell_text(row[left])).key in self._lone

    def beside(self, row: Mapping[int, Content], edge: int) -> int | None:
        """The column in which this row begins a block of one column, to the right of `edge`."""
        at = max(row) if self._lone else edge
        return at if at > edge and not self._lone.isdisjoint(heading_keys(row[at])) else None

    def starts(self, row: Mapping[int, Content], left: int, *, first: bool) -> bool:
        key = label(cell_text(row[left])).key if left in row else None
        if key in self._rows and key not in self._labels:
            return False
        named = key in self._names
        cells = _right_of(row, left, without_errors=named)
        if not (count := self._count(cells)):
            return False
        if first:  # a title may have its year beside it, which a table of years takes for a heading
            return named or left not in row or len(cells) > 1 or not _is_year(cells[0])
        return 2 * count > len(cells) and (named or count > 1 or left not in row)

    def continues(self, row: Mapping[int, Content], left: int, *, merged: bool) -> bool:
        """`merged` says that a cell of the header above reaches down into this row."""
        cells = _right_of(row, left, without_errors=merged or left not in row)
        if left not in row and is_lettering(row):
            return True
        count = self._count(cells)
        # A form may print its first row's label beside the lowest headings.
        if count is None or (self._is_row_label(row.get(left)) and count < 3):
            return False
        if merged or any(label(cell_text(cell)).key in self._labels for cell in row.values()):
            return True
        known = count + sum(1 for cell in cells if split_unit(cell_text(cell))[1])
        return 2 * known > len(cells) if left in row else known > 0

    def _is_row_label(self, cell: Content | None) -> bool:
        key = "" if cell is None else label(cell_text(cell)).key
        return key in self._rows and key not in self._labels

    def left_edge(self, grid: Grid) -> int:
        """The first column of labels."""
        top = list(islice(grid.rows.values(), _TOP_ROWS))
        for row in top:
            for column, cell in row.items():
                if isinstance(cell, str) and label(cell).key in self._labels:
                    return column
        firsts = [next(iter(row.items())) for row in top]
        headed = (at for at, cell in firsts if not self._values.isdisjoint(heading_keys(cell)))
        edge = next(headed, sys.maxsize)  # a block beside the values has labels too
        if labelled := Counter(at for at, cell in firsts if at < edge and self._is_row_label(cell)):
            return labelled.most_common(1)[0][0]
        return min((min(row) for row in grid.rows.values()), default=0)


@lru_cache(maxsize=512)
def _headers(parts: tuple[Part, ...]) -> _Headers:
    return _Headers([*parts, *_with_other_columns(parts)])


def find_blocks(grid: Grid, parts: Sequence[Part], *, ours: bool = False) -> list[Block]:
    typed = typed_rows(grid) if ours else frozenset()
    headers = _headers(tuple(parts))
    parts = headers.parts
    left = headers.left_edge(grid)
    above: list[int] = []
    beside: int | None = None
    edge = 0  # the last column of the latest header
    cuts: list[tuple[list[int], list[int]]] = []
    for number, row in grid.rows.items():
        header, rows = cuts[-1] if cuts else ([], above)
        is_open = header and not rows
        own = row
        if rows and header and (beside := beside or headers.beside(row, edge)):
            own = {column: cell for column, cell in row.items() if column < beside}
        merged = is_open and any(header[0] <= m.top < number <= m.bottom for m in grid.merges)
        if header and number in typed:
            rows.append(number)
        elif is_open and headers.continues(own, left, merged=bool(merged)):
            header.append(number)
            edge = max(edge, *row)
        elif headers.starts(own, left, first=not cuts) or headers.heads_lone_column(own, left):
            cuts.append(([number], []))
            edge = max(row)
        else:
            rows.append(number)
    blocks: list[Block] = []
    for header, rows in cuts:
        headings = read_headings(grid, header)
        if list(headings) == [left]:
            headings = {left + 1: headings[left]}
        layouts = {part: lay_out(part, headings, left) for part in parts}
        titles = above[-_TITLE_ROWS:] + header
        part = _choose(grid, layouts, titles, rows, {block.part for block in blocks})
        block = Block(part, header, headings, layouts[part] if part else Layout(), rows)
        if block.part or any(isinstance(c, float) for r in rows for c in grid.rows[r].values()):
            blocks.append(block)
        elif blocks:
            blocks[-1].rows.extend(header + rows)
        above = rows
    unused = [part for part in parts if all(block.part != part for block in blocks)]
    return [each for block in blocks for each in _split_sideways(grid, block, unused)]


def _split_sideways(grid: Grid, block: Block, parts: Sequence[Part]) -> list[Block]:
    """A block with one column of values may stand to the right of another's rows."""
    lone = {
        key: part
        for part in parts
        if len(columns := columns_of(part)) == 1
        for key in _own_keys(columns[0])
    }
    edge = max(block.headings, default=0)
    for number in block.rows if lone else ():
        for at, cell in grid.rows[number].items():
            if at > edge and isinstance(cell, str) and (part := lone.get(heading_keys(cell)[1])):
                rows = [row for row in block.rows if row > number and max(grid.rows[row]) >= at]
                layout = Layout({at + 1: Placed(columns_of(part)[0], 0, True)}, {at: 0})
                headings = {at + 1: Heading((cell,), (), "")}
                beside = Block(part, [number], headings, layout, rows, range(at, sys.maxsize))
                return [block._replace(columns=range(at)), beside]
    return [block]


def _with_other_columns(parts: Sequence[Part]) -> list[Part]:
    """A table's blocks may be spread over its sheets in another way than the declared one."""
    own = {(table, page.columns) for table, page in parts}
    return [
        Part(table, page)
        for table in dict.fromkeys(part.table for part in parts)
        for page in table.pages
        if page.columns and (table, page.columns) not in own
    ]


def _choose(
    grid: Grid,
    layouts: Mapping[Part, Layout],
    title_rows: list[int],
    rows: list[int],
    used: Collection[Part | None],
) -> Part | None:
    """Blocks with the same columns differ in their titles, their rows, or only their order."""
    fitting = [part for part, layout in layouts.items() if layout.fit >= _LEAST_FIT]
    if len(fitting) < 2:
        return next(iter(fitting), None)
    titles = [cell_text(cell) for row in title_rows for cell in grid.rows[row].values()]
    keys = {label(c).key for r in rows for c in grid.rows[r].values() if isinstance(c, str)}

    def fit(part: Part) -> float:
        own, lines = outline(part).keys, part.page.titles
        return (
            2 * layouts[part].fit
            + (title_fit(lines, titles) + title_fit(lines[-1:], titles)) / 2
            + len(own & keys) / max(len(own), 1)
            + (0 if part in used else 0.3)
        )

    return max(fitting, key=fit)
