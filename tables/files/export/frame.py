"""What stands around a block's figures: titles, header, notes and the documentation box."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import ceil
from typing import Any

from xlsxwriter.format import Format

from tables.declaration.columns import HeaderCell, header_cells
from tables.files.export.layout import Block
from tables.files.export.styles import LINE_HEIGHT, MEDIUM, TEXT_FORMAT, THIN, Styles, tint
from tables.files.export.texts import line_count, split_subscripts
from tables.files.export.worksheet import QuickWorksheet, style_index
from tables.values import to_text

_TALLEST_ROW = 409
_TITLE_HEIGHT = 16
_TITLE_CHARACTER = 1.45  # its width, in the units of a column's width
_IDENTITY_WIDTH = 20


def row_height(lines: int) -> float:
    return min(lines * LINE_HEIGHT + 1.5, _TALLEST_ROW)


def write_printed(
    worksheet: QuickWorksheet, styles: Styles, row: int, column: int, text: str, style: Format
) -> None:
    """A text of the form itself, with the subscripts of its chemical formulas."""
    parts = split_subscripts(text)
    if len(parts) == 1:
        worksheet.put(row, column, style_index(style), text)
        return
    fonts = styles.lowered(style)
    runs = [each for n, part in enumerate(parts) if part for each in (fonts[n % 2], part)]
    worksheet.put_runs(row, column, style_index(style), runs)


class Frame:
    def __init__(self, worksheet: QuickWorksheet, styles: Styles, block: Block) -> None:
        self.worksheet, self.styles, self.block = worksheet, styles, block
        self.tint = tint(block.sheet.table)

    def write(self, identity: Sequence[str]) -> None:
        block = self.block
        self._titles(identity if block.title_row == 0 else ())
        self._captions()
        self._header()
        plain = self.styles.get(text_wrap=True, valign="top")
        for row, note in enumerate(block.notes, block.notes_row):
            self._across(row, note, plain)
        if block.box is not None:
            self._box(block.box)

    def _titles(self, identity: Sequence[str]) -> None:
        block, styles = self.block, self.styles
        # A title runs on over empty cells, up to those that the identity needs.
        last, reserved = block.right, 0
        while identity and reserved < _IDENTITY_WIDTH and last > block.left:
            reserved += block.widths[last - block.left]
            last -= 1
        room = (sum(block.widths) - reserved) / _TITLE_CHARACTER
        for row, title in enumerate(block.page.titles, block.title_row):
            lines = line_count(title, room)
            style = styles.get(font_size=12, bold=True, text_wrap=lines > 1)
            self._merged(row, block.left, row, last if lines > 1 else block.left, title, style)
            self.worksheet.set_height(row, _TITLE_HEIGHT * lines)
        for row, text in enumerate(identity):
            if text:
                self.worksheet.write_string(row, block.right, text, styles.get(align="right"))
        if notices := block.sheet.notices():
            text = f"Note: {' '.join(notice.text for notice in notices)}"
            self._across(block.header_row - 1, text, styles.get(bold=True, text_wrap=True))

    def _captions(self) -> None:
        block, style = self.block, self.styles.get(bold=True)
        top = block.title_row + len(block.page.titles)
        for row, (words, formula) in enumerate(block.page.captions, top):
            value = to_text(formula.evaluate(block.sheet.lines[0])) or ""
            self.worksheet.write_string(row, block.left, f"{words}: {value}".strip(), style)

    def _header(self) -> None:
        block = self.block
        heights = [1] * (block.first_row - block.header_row)
        for cell in _header_cells(block):
            top, left = block.header_row + cell.row, block.left + cell.column
            bottom, right = top + cell.rows - 1, left + cell.columns - 1
            style = self.styles.get(
                self.tint,
                bold=True,
                text_wrap=True,
                align="left" if cell.column == 0 else "center",
                top=MEDIUM if cell.row == 0 else THIN,
                bottom=MEDIUM if bottom == block.first_row - 1 else THIN,
                left=MEDIUM if cell.column == 0 else THIN,
                right=MEDIUM if right == block.right else THIN,
            )
            self._merged(top, left, bottom, right, cell.text, style)
            width = sum(block.widths[cell.column : cell.column + cell.columns])
            rows = range(cell.row, cell.row + cell.rows)
            # Bold type is wide, capitals more so, and words wrap before the line is full.
            needed = line_count(cell.text, width * (0.8 if cell.text.isupper() else 0.9))
            lacking = needed - sum(heights[row] for row in rows)
            for row in rows:
                heights[row] += max(ceil(lacking / cell.rows), 0)
        for row, lines in enumerate(heights, block.header_row):
            self.worksheet.set_height(row, row_height(lines) + 3)

    def _box(self, texts: Sequence[str]) -> None:
        block, get = self.block, self.styles.get
        sides: dict[str, Any] = {
            "left": MEDIUM,
            "right": MEDIUM,
            "text_wrap": True,
            "valign": "top",
        }
        self._across(
            block.box_row, "Documentation box:", get(self.tint, bold=True, top=MEDIUM, **sides)
        )
        advice = block.sheet.table.documentation
        self._across(block.box_row + 1, advice, get(self.tint, bottom=THIN, **sides))
        for row, text in enumerate(texts, block.box_row + 2):
            # Excel shows #### for a long text in a cell that is formatted as text.
            style = get(
                bottom=MEDIUM if row == block.end - 1 else 0,
                num_format=TEXT_FORMAT if 0 < len(text) < 256 else "General",
                **sides,
            )
            self._across(row, "", style)
            self.worksheet.put(row, block.left, style_index(style), text or None)
            self.worksheet.set_height(row, row_height(line_count(text, sum(block.widths)) + 1))

    def _across(self, row: int, text: str, style: Format) -> None:
        self._merged(row, self.block.left, row, self.block.right, text, style)
        self.worksheet.set_height(row, row_height(line_count(text, sum(self.block.widths) * 1.15)))

    def _merged(
        self, top: int, left: int, bottom: int, right: int, text: str, style: Format
    ) -> None:
        self.worksheet.reserve(top, left)
        if (top, left) != (bottom, right):
            self.worksheet.put_merged(top, left, bottom, right, style_index(style))
        if text:
            write_printed(self.worksheet, self.styles, top, left, text, style)
        else:
            self.worksheet.put(top, left, style_index(style), None)


def _header_cells(block: Block) -> Sequence[HeaderCell]:
    """The declared headers and the units, over the rows that the block has for them."""
    units = [""] * len(block.sheet.table.label_headers)
    own = {block.sheet.table.columns[0].field.unit: block.page.unit}
    named = (own.get(each.field.unit) or each.field.unit for each in block.columns)
    units += [f"({unit})" if unit else "" for unit in named]
    height = block.first_row - block.header_row
    return _lowest_first(tuple(block.headers), tuple(units), height, block.unit_row)


@lru_cache(maxsize=256)  # each workbook of a series has the same
def _lowest_first(
    headers: Sequence[tuple[str, ...]], units: Sequence[str], height: int, unit_row: bool
) -> Sequence[HeaderCell]:
    return sorted(_spread(headers, units, height, unit_row), key=lambda cell: cell.rows)


def _spread(
    headers: Sequence[tuple[str, ...]], units: Sequence[str], height: int, unit_row: bool
) -> Iterator[HeaderCell]:
    depth = max(map(len, headers))
    doubled, spare = min(1, depth - 1), height - depth - unit_row

    def row_of(level: int) -> int:
        return level + (spare if level > doubled else 0)

    for cell in header_cells(headers):
        text, top, end = cell.text, row_of(cell.row), row_of(cell.row + cell.rows)
        if cell.row + cell.rows == depth:
            if not units[cell.column]:
                end = height
            elif not unit_row:
                text = f"{text}\n{units[cell.column]}"
        yield HeaderCell(text, top, cell.column, end - top, cell.columns)
    if unit_row:
        groups = [header[0] if len(header) > 1 else "" for header in headers]
        runs = header_cells([(f"{g}\0{unit}", "") for g, unit in zip(groups, units, strict=True)])
        for run in runs:
            if run.row == 0 and units[run.column]:
                yield HeaderCell(units[run.column], height - 1, run.column, 1, run.columns)
