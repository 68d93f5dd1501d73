"""Entries that an official workbook implies without printing them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from tables.address import Address
from tables.lazy import lazy
from tables.values import Value


@dataclass(frozen=True)
class Printed:
    """What one workbook shows."""

    year: str
    values: Mapping[Address, Value]
    whole: Set[str]  # the tables of which it has every sheet
    titles: Mapping[str, Sequence[str]] = field(default_factory=dict)  # above each header

    def at(self, table: str, row: str, column: str) -> Value:
        return self.values.get(Address(self.year, table, row, "", "", column))

    def cells(self, table: str) -> Sequence[tuple[Address, Value]]:
        return self._by_table.get(table, ())

    @lazy
    def filled(self) -> Set[str]:
        """The tables that hold more than words. An empty template has its units."""
        tables = self._by_table.items()
        return {id for id, cells in tables if any(type(value) is not str for _, value in cells)}

    @lazy
    def unfilled(self) -> Set[str]:
        """The tables whose sheets it has, with nothing in them."""
        return self.whole - self.filled

    @lazy
    def _by_table(self) -> dict[str, list[tuple[Address, Value]]]:
        tables = defaultdict(list)
        for cell in self.values.items():
            tables[cell[0].table].append(cell)
        return tables


class Inferred(NamedTuple):
    address: Address
    value: Value
    reason: str = ""  # becomes the cell's comment, and a note in the report of the import


class Unused(NamedTuple):
    """Cells that hold only what the official software fills in by itself. They are not read."""

    table: str
    columns: Collection[str] | None = None  # None for all of them, with the rows' labels


Inference: TypeAlias = Callable[[Printed], Iterable[Inferred | Unused]]
