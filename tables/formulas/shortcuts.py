"""Formulas that save work in large tables, and change no result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from tables.formulas.base import EMPTY, Formula, Macro, Reach
from tables.values import Value

if TYPE_CHECKING:
    from tables.engine.line import Line


class Once(Formula):
    """A formula that is the same in every row of a sheet, and so is calculated once."""

    def __init__(self, formula: Formula) -> None:
        self.operands = (formula,)

    def evaluate(self, line: Line) -> Value:
        memo = line.sheet.memo
        if self not in memo:
            memo[self] = self.operands[0].evaluate(line)
        value: Value = memo[self]
        return value

    def bind(self, line: Line) -> Formula:
        return self.operands[0].bind(line)


class ByRow(Macro):
    """A column's formula that differs from row to row. Each tree is built when first needed."""

    def __init__(self, build: Callable[[str], Formula], reads: Iterable[Reach] = ()) -> None:
        self._build, self._reads = build, tuple(reads)
        self._trees: dict[str, Formula] = {}

    @classmethod
    def of(cls, trees: Mapping[str, Formula]) -> ByRow:
        """Rows that are not named are empty."""
        reads = {reach for tree in trees.values() for reach in tree.reads()}
        return cls(lambda row: trees.get(row, EMPTY), reads)

    def expand(self, line: Line) -> Formula:
        return self.of_row(line.key.row)

    def of_row(self, row: str) -> Formula:
        tree = self._trees.get(row)
        if tree is None:
            tree = self._trees[row] = self._build(row)
        return tree

    def evaluate(self, line: Line) -> Value:
        return (self._trees.get(line.key[0]) or self.expand(line)).evaluate(line)

    def reads(self) -> Iterator[Reach]:
        return iter(self._reads)
