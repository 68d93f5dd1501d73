"""Where everything stands in one year's workbook. Nothing is written here."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from tables.address import ALL_YEARS
from tables.declaration import Column, Page, Table
from tables.engine import Inventory
from tables.engine.line import Line
from tables.engine.sheet import Sheet
from tables.files.export.texts import paragraphs

RECORD_SHEET, WORKINGS_SHEET = "Landledger", "Workings"
IDENTITY_ROWS = 3

_NAME_LIMIT = 31
_FORBIDDEN_IN_NAME = re.compile(r"[\[\]:*?/\\]")
_DEFAULT_WIDTHS = (46, 14)
_WIDEST_LABELS = 44


class Spot(NamedTuple):
    """A cell of the workbook, counted from 0."""

    worksheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        return str(xl_rowcol_to_cell(self.row, self.column))

    def __str__(self) -> str:
        return f"{quote_sheetname(self.worksheet)}!{self.cell}"


@dataclass(eq=False)
class Block:
    """One page of one table, in its place on a worksheet. Rows and columns count from 0."""

    worksheet: str
    sheet: Sheet
    page: Page
    lines: list[Line]
    columns: list[Column]
    title_row: int
    header_row: int = 0
    first_row: int = 0
    unit_row: bool = False  # whether the units have a header row of their own
    notes: list[str] = field(default_factory=list)  # beneath it, after one empty row
    box: list[str] | None = None  # the rows of the Party's text, if the box stands beneath it

    def __post_init__(self) -> None:
        self.left = self.page.first_column - 1
        self.first_figure = self.left + len(self.sheet.table.label_headers)
        self.right = self.first_figure + len(self.columns) - 1
        self.column_at = {each.id: at for at, each in enumerate(self.columns, self.first_figure)}
        widths = self.page.widths or _DEFAULT_WIDTHS
        self.widths = [widths[min(n, len(widths) - 1)] for n in range(self.right - self.left + 1)]
        for line in self.lines:  # the Party's long labels get the room to stand on one line
            if (added := line.node.added) and (at := added.label_column):
                wanted = min(round(len(line.label) * 0.8), _WIDEST_LABELS)
                self.widths[at] = max(self.widths[at], wanted)

    @property
    def headers(self) -> list[tuple[str, ...]]:
        return [*self.sheet.table.label_headers, *(column.header for column in self.columns)]

    @property
    def notes_row(self) -> int:
        return self.first_row + len(self.lines) + 1

    @property
    def box_row(self) -> int:
        return self.notes_row + len(self.notes) + bool(self.notes)

    @property
    def end(self) -> int:
        """The first row after it."""
        if self.box is not None:
            return self.box_row + 2 + len(self.box)
        return self.notes_row + len(self.notes) if self.notes else self.notes_row - 1

    def place_header(self) -> None:
        """Start the figures in the official row, if titles and header fit above it."""
        depth = max(map(len, self.headers))
        self.unit_row = any(column.field.unit for column in self.columns)
        lines = len(self.page.titles) + len(self.page.captions)
        titles = max(lines, 0 if self.title_row else IDENTITY_ROWS)
        earliest = self.title_row + titles + bool(self.sheet.notices())
        official = self.page.first_row - 1
        if official - earliest == depth:
            self.unit_row = False
        height = depth + self.unit_row
        if official - earliest < height:
            self.header_row = self.title_row + titles + bool(titles or self.sheet.notices())
            self.first_row = self.header_row + height
        else:
            # The official sheets leave one row under the titles, and make one header row double.
            self.header_row = official - height - (official - height > self.title_row + titles + 1)
            self.first_row = official


class Layout:
    def __init__(self, inventory: Inventory, year: str) -> None:
        self.year = year
        self.worksheets: dict[str, list[Block]] = {}
        self.places: dict[Line, list[tuple[Block, int]]] = defaultdict(list)
        tables = inventory.tables
        names = worksheet_names(page.name for table in tables for page in _pages(table))
        for table in tables:
            sheet = inventory.sheet(ALL_YEARS if table.spans_years else year, table.id)
            blocks = [
                self._place(names[page.name], sheet, page, columns)
                for page, columns in _pages_with_columns(sheet)
            ]
            if blocks:
                _close(blocks[-1])

    def locate(self, line: Line, column: str) -> Spot | None:
        """None for a cell that this workbook does not show."""
        for block, row in self.places.get(line, ()):
            if (at := block.column_at.get(column)) is not None:
                return tuple.__new__(Spot, (block.worksheet, row, at))  # quicker than a call
        return None

    def _place(self, name: str, sheet: Sheet, page: Page, columns: list[Column]) -> Block:
        above = self.worksheets.setdefault(name, [])
        block = Block(name, sheet, page, _lines(sheet, page), columns, title_row=0)
        if above:
            if page.first_row and above[-1].box is None:
                # Notes would push this block off its official row, so they wait for its end.
                block.notes, above[-1].notes = above[-1].notes, []
            block.title_row = above[-1].end + 1
        block.place_header()
        above.append(block)
        for row, line in enumerate(block.lines, block.first_row):
            self.places[line].append((block, row))
        return block


def worksheet_names(wanted: Iterable[str]) -> dict[str, str]:
    """For each name, the nearest one that Excel allows and that no other sheet has."""
    names: dict[str, str] = {}
    taken = {RECORD_SHEET.casefold(), WORKINGS_SHEET.casefold(), "history"}
    for each in dict.fromkeys(wanted):
        name = legal = _FORBIDDEN_IN_NAME.sub("-", each)[:_NAME_LIMIT].strip("'") or "Table"
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = f"{legal[: _NAME_LIMIT - len(f' ({copy})')]} ({copy})"
        taken.add(name.casefold())
        names[each] = name
    return names


def _pages(table: Table) -> tuple[Page, ...]:
    return table.pages or (Page(table.id, (f"TABLE {table.id}  {table.title}",)),)


def _pages_with_columns(sheet: Sheet) -> Iterator[tuple[Page, list[Column]]]:
    """A page of years that the submission has not reached is left out."""
    shown = {column.id: column for column in sheet.columns}
    for page in _pages(sheet.table):
        if columns := [page.headed(shown[id]) for id in page.columns or shown if id in shown]:
            yield page, columns


def _lines(sheet: Sheet, page: Page) -> list[Line]:
    if not page.rows:
        return sheet.shown_lines
    chosen: dict[Line, None] = {}
    for line in sheet.shown_lines:
        if line.key.row in page.rows or line.parent in chosen:
            chosen[line] = None
    return list(chosen)


def _close(block: Block) -> None:
    """Put the table's notes and its documentation box beneath its last block."""
    table, box = block.sheet.table, block.sheet.box
    block.notes += [f"({number}) {note}" for number, note in enumerate(table.notes, start=1)]
    if advice := _how_to_add_rows(table):
        block.notes.append(advice)
    if box is not None:
        block.box = paragraphs(str(box[box.columns[0]] or ""), sum(block.widths))


def _how_to_add_rows(table: Table) -> str:
    ways = {
        f"a {added.noun} in the column “{table.label_headers[added.label_column][-1]}”": None
        for node in table.nodes.values()
        if (added := node.added) and added.by_party
    }
    if not ways:
        return ""
    return (
        "Note: To add a row of your own, insert a row under the one that it belongs to, name "
        f"{' or '.join(ways)}, and enter its figures. Leave the row above it as it is: importing "
        "the workbook into Landledger works out all totals and factors anew."
    )
