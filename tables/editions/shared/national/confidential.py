"""A total may hold more than its parts show, where one of them is confidential."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from tables.formulas import Condition, Selection
from tables.values import Keys

if TYPE_CHECKING:
    from tables.engine import Line


class Confidential(Condition):
    """One of these cells has the key C, or is calculated from rows of which one has."""

    def __init__(self, *cells: Selection) -> None:
        self.cells = cells

    def holds(self, line: Line) -> bool:
        return any(_any_hides(cell.lines(line), cell.column) for cell in self.cells)


def _any_hides(lines: Iterable[Line], column: str) -> bool:
    for line in lines:
        value = line[column]
        if type(value) is Keys and "C" in value:
            return True
        is_total = line.parts and type(value) is not Keys and not line.is_entered(column)
        if is_total and _any_hides(line.parts_in(column), column):
            return True
    return False
