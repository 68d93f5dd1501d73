"""XlsxWriter's workbook and worksheet, with a short path for nearly all cells.

This is the only module that leans on XlsxWriter's internals. Its own `write_formula` searches every
formula for newer functions to rewrite, users' text included, and spells each cell slowly.
The internals can change in any release, so pyproject.toml bounds the version.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from itertools import product
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.packager import Packager
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from tables.files.export.texts import clipped, escaped
from tables.values import Value

LETTERS = [xl_col_to_name(column) for column in range(1024)]
_USUAL_HEIGHT = 15
_COMPRESSION = 2  # XlsxWriter's level of 6 takes three times as long, for a seventh less in size


def xml_text(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


@lru_cache(maxsize=256)  # nearly all are a few notation keys
def _result_text(value: Value) -> str:
    return "" if value is None else xml_text(escaped(clipped(str(value))))


def calculated(value: Value, formula: str) -> str:
    """A cell with a formula, from the end of its place and style on. `formula` is XML."""
    if type(value) is Decimal:
        return f"><f>{formula}</f><v>{float(value)!r}</v></c>"
    return f' t="str"><f>{formula}</f><v>{_result_text(value)}</v></c>'


def style_index(style: Format) -> int:
    return int(style._get_xf_index())


class QuickWorkbook(Workbook):
    """Once it is closed, `content` holds the file."""

    def __init__(self) -> None:
        super().__init__(BytesIO(), {"in_memory": True})
        self.content = BytesIO()

    def _get_packager(self) -> Packager:
        return _QuickPackager(self.content)


class _QuickPackager(Packager):
    """Zips the parts itself, since XlsxWriter has no setting for the level of compression."""

    def __init__(self, target: BytesIO) -> None:
        super().__init__()
        self._target = target

    def _create_package(self) -> list[object]:
        with ZipFile(self._target, "w") as package:
            for part, name, _ in super()._create_package():
                package.writestr(ZipInfo(name), part.getvalue(), ZIP_DEFLATED, _COMPRESSION)
        return []


class QuickWorksheet(Worksheet):
    def __init__(self) -> None:
        super().__init__()
        self._heights: dict[int, float] = {}
        self._merged: set[tuple[int, int]] = set()

    def reserve(self, row: int, column: int) -> None:
        """Make the sheet reach this cell. `put` does not, to save the time."""
        self._check_dimensions(row, column)

    def set_height(self, row: int, points: float) -> None:
        self._heights[row] = points
        self.set_row(row, points)

    def height(self, rows: int) -> float:
        """That of its first rows, in points."""
        return sum(self._heights.values()) + (rows - len(self._heights)) * _USUAL_HEIGHT

    def put(self, row: int, column: int, style: int, value: Value) -> None:
        """One cell. Text is never taken for a formula, a number or a link."""
        if type(value) is Decimal:
            end = f"><v>{float(value)!r}</v></c>"
        elif value is None:
            end = "/>"
        else:
            index = self.str_table._get_shared_string_index(clipped(str(value)))
            end = f' t="s"><v>{index}</v></c>'
        self.put_xml(row, column, style, end)

    def put_xml(self, row: int, column: int, style: int, end: str) -> None:
        """`end` is the cell after its place and style."""
        self.table[row][column] = f'<c r="{LETTERS[column]}{row + 1}" s="{style}"{end}'

    def put_runs(self, row: int, column: int, style: int, runs: Sequence[Format | str]) -> None:
        """A text whose pieces each follow their font."""
        if self._write_rich_string(row, column, *runs) == 0:
            index = self.table[row][column].string
            self.put_xml(row, column, style, f' t="s"><v>{index}</v></c>')

    def put_merged(self, top: int, left: int, bottom: int, right: int, style: int) -> None:
        """Empty cells that show as one."""
        cells = list(product(range(top, bottom + 1), range(left, right + 1)))
        assert self._merged.isdisjoint(cells), "Excel refuses merged cells that overlap"
        self._merged.update(cells)
        self.merge.append([top, left, bottom, right])
        self.reserve(bottom, right)
        for row, column in cells:
            self.put_xml(row, column, style, "/>")

    def _write_rows(self) -> None:
        """A row that was `put` as a whole is written in one piece."""
        for row, cells in self.table.items():
            if set(map(type, cells.values())) == {str}:
                self.table[row] = {min(cells): "".join([cells[at] for at in sorted(cells)])}
        super()._write_rows()

    def _calculate_spans(self) -> None:
        """They are only a hint to the reader, and optional."""

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if type(cell) is str:
            self.fh.write(cell)
        else:
            super()._write_cell(row, col, cell)
