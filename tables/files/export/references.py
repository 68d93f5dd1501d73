"""How a formula names other cells of the workbook: the `Book` that formula trees ask."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname

from tables.engine.line import Line
from tables.files.export.layout import Layout
from tables.files.export.worksheet import LETTERS
from tables.formulas.base import At
from tables.formulas.terms import Area
from tables.values import Keys

ANY_ROW = "\0"  # in a formula that serves many rows: where each one's number goes
_SHORTEST_RANGE = 3


class InAnyRow(At):
    """A cell of the row that the formula stands in, whichever that is."""

    def __init__(self, line: Line, column: str, at: int) -> None:
        super().__init__(line, column)
        self.reference = LETTERS[at] + ANY_ROW


class Range(NamedTuple):
    """Cells in a run down one column."""

    cells: str

    def count(self) -> str:  # type: ignore[override]
        return f"COUNT({self.cells})"

    def total(self) -> str:
        return f"SUM({self.cells})"

    def holds(self, key: str) -> str:
        return f'COUNTIF({self.cells},"*{key}*")'


@lru_cache(maxsize=1024)
def _prefix(worksheet: str) -> str:
    return f"{quote_sheetname(worksheet)}!"


class References:
    """The workbook as seen from one worksheet."""

    def __init__(self, layout: Layout, worksheet: str, keys: Keys) -> None:
        self.keys = keys
        self._locate = layout.locate
        self._prefixes = {name: _prefix(name) for name in layout.worksheets}
        self._prefixes[worksheet] = ""

    def reference(self, cell: At) -> str | None:
        if type(cell) is InAnyRow:
            return cell.reference
        spot = self._locate(cell.line, cell.column)
        if spot is None:
            return None
        return f"{self._prefixes[spot.worksheet]}{LETTERS[spot.column]}{spot.row + 1}"

    def gather(self, cells: Sequence[At]) -> list[str | Area]:
        runs: dict[tuple[str, int], list[list[int]]] = defaultdict(list)
        found: list[str | Area] = []
        for cell in cells:
            if type(cell) is InAnyRow:
                found.append(cell.reference)
                continue
            spot = self._locate(cell.line, cell.column)
            assert spot is not None
            column = runs[spot.worksheet, spot.column]
            if column and column[-1][-1] == spot.row:
                column[-1].append(spot.row + 1)
            else:
                column.append([spot.row + 1])
        for (worksheet, at), column in runs.items():
            start, letter = self._prefixes[worksheet] + LETTERS[at], LETTERS[at]
            for rows in column:
                if len(rows) < _SHORTEST_RANGE:
                    found += [f"{start}{row}" for row in rows]
                else:
                    found.append(Range(f"{start}{rows[0]}:{letter}{rows[-1]}"))
        return found
