"""How a declared formula names the cells that it reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cache
from typing import TYPE_CHECKING

from tables.address import ALL_YEARS, BASE_YEAR
from tables.formulas.arithmetic import Scale, Sum
from tables.formulas.base import EMPTY, At, Constant, Formula, Macro, Reach
from tables.reported_years import SETTING, declared_years
from tables.values import Value

if TYPE_CHECKING:
    from tables.engine.inventory import Inventory
    from tables.engine.line import Line
    from tables.engine.sheet import Sheet


class Pick(Enum):
    SAME = "same"  # as the cell that is being calculated
    EVERY = "every"  # each label, or each inventory year without the base year
    PRIOR = "prior"  # the inventory year before


SAME, EVERY, PRIOR = Pick.SAME, Pick.EVERY, Pick.PRIOR


class Selection(Formula):
    """Some cells of one column. Outside an aggregate it stands for the first, or for empty."""

    column: str

    def lines(self, line: Line) -> Sequence[Line]:
        raise NotImplementedError

    def evaluate(self, line: Line) -> Value:
        lines = self.lines(line)
        return lines[0][self.column] if lines else None

    def values(self, line: Line) -> Sequence[Value]:
        lines, column = self.lines(line), self.column
        if len(lines) < 2:
            return (lines[0][column],) if lines else ()
        return [each[column] for each in lines]

    def bind(self, line: Line) -> Formula:
        lines = self.lines(line)
        return At(lines[0], self.column) if lines else EMPTY

    def bind_all(self, line: Line) -> Sequence[Formula]:
        return [At(each, self.column) for each in self.lines(line)]


class Col(Selection):
    """A cell of the same row."""

    def __init__(self, column: str) -> None:
        self.column = column

    def lines(self, line: Line) -> Sequence[Line]:
        return (line,)

    def evaluate(self, line: Line) -> Value:
        return line[self.column]

    def values(self, line: Line) -> Sequence[Value]:
        return (line[self.column],)


class Parts(Selection):
    """The cells beneath a total."""

    def __init__(self, column: str) -> None:
        self.column = column

    def lines(self, line: Line) -> Sequence[Line]:
        return line.parts_in(self.column)

    def values(self, line: Line) -> Sequence[Value]:
        column = self.column
        return [part[column] for part in line.parts_in(column)]


class Ref(Selection):
    """Cells of another row, table, year or submission. None means the same table or row.

    A row, a year or a previous submission that is not there gives no cell.
    """

    def __init__(
        self,
        table: str | None,
        row: str | None,
        column: str,
        *,
        year: str | Pick = SAME,
        location: str | Pick = "",
        subdivision: str | Pick = "",
        previous: bool = False,
    ) -> None:
        self.table, self.row, self.column, self.year = table, row, column, year
        self.location, self.subdivision, self.previous = location, subdivision, previous
        self._destination = _destination(table, year, previous)
        # Set where it names one row of one sheet, as most references do.
        is_fixed = row and isinstance(location, str) and isinstance(subdivision, str)
        is_one = is_fixed and year is not EVERY and not previous
        self._key = (row, location, subdivision) if is_one else None

    def lines(self, line: Line) -> Sequence[Line]:
        sheets = line.sheet.reached.get(self._destination)
        if sheets is None:
            sheets = line.sheet.reached[self._destination] = self._sheets(line)
        if not sheets:
            return ()
        if self._key:
            one = sheets[0].by_key.get(self._key)  # type: ignore[call-overload]
            return () if one is None else (one,)
        key: tuple[str, str | Pick, str | Pick] = (
            self.row or line.key[0],
            line.key[1] if self.location is SAME else self.location,
            line.key[2] if self.subdivision is SAME else self.subdivision,
        )
        found: list[Line] = []
        for sheet in sheets:
            if key[1] is EVERY or key[2] is EVERY:
                found += [
                    each
                    for each in sheet.lines_of(key[0])
                    if _fits(each.key.location, key[1]) and _fits(each.key.subdivision, key[2])
                ]
            elif (one := sheet.by_key.get(key)) is not None:  # type: ignore[call-overload]
                found.append(one)
        if self.previous:  # which may be of another edition
            return [each for each in found if self.column in each.rules]
        return found

    def _sheets(self, line: Line) -> list[Sheet]:
        inventory = line.sheet.inventory.previous if self.previous else line.sheet.inventory
        table = self.table or line.sheet.table.id
        if inventory is None or (self.previous and table not in inventory.edition.by_id):
            return []
        return [inventory.sheet(year, table) for year in self._years(line, inventory, table)]

    def _years(self, line: Line, inventory: Inventory, table: str) -> Sequence[str]:
        if inventory.edition.by_id[table].spans_years:
            return (ALL_YEARS,)
        year = line.sheet.year
        if self.year is EVERY:
            return [each for each in inventory.years if each != BASE_YEAR]
        if self.year is PRIOR:
            year = str(int(year) - 1) if year.isdecimal() else ALL_YEARS
        elif isinstance(self.year, str):
            year = self.year
        elif not self.previous:
            return (year,)
        return (year,) if year in inventory.years else ()

    def reads(self) -> Iterator[Reach]:
        if not self.previous:
            yield Reach(self.table, other_years=self.year is not SAME)


@cache
def _destination(table: str | None, year: str | Pick, previous: bool) -> str:
    """As text, which is quick to look up."""
    return f"{table} {year} {previous}"


def _fits(label: str, wanted: str | Pick) -> bool:
    return bool(label) if wanted is EVERY else label == wanted


class Own(Selection):
    """What the Party itself put into the selected cells, leaving out calculated totals.

    The parts of an overridden cell are counted where they stand, so only the difference is its own.
    """

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.column = selection.column

    def lines(self, line: Line) -> Sequence[Line]:
        return [each for each in self.selection.lines(line) if each.is_entered(self.column)]

    def evaluate(self, line: Line) -> Value:
        values = self.values(line)
        return values[0] if values else None

    def values(self, line: Line) -> Sequence[Value]:
        column, found = self.column, []
        for each in self.selection.lines(line):
            if each.is_entered(column):
                covers = each.covers_parts(column)
                found.append(self._own(each).evaluate(each) if covers else each[column])
        return found

    def bind(self, line: Line) -> Formula:
        return next(iter(self.bind_all(line)), EMPTY)

    def bind_all(self, line: Line) -> Sequence[Formula]:
        return [self._own(each) for each in self.lines(line)]

    def _own(self, line: Line) -> Formula:
        cell, formula = At(line, self.column), line.rules[self.column].formula
        if formula and line.covers_parts(self.column):
            return Sum(cell, Scale(formula.bind(line), -1))
        return cell

    def reads(self) -> Iterator[Reach]:
        return self.selection.reads()


class PartyBaseYear(Macro):
    """The Party's base year, as text. One that has none starts from its first reported year."""

    def expand(self, line: Line) -> Formula:
        party = line.sheet.inventory.party
        if party and party.base_year:
            return Constant(party.base_year, f"base year of {party.name}")
        first = declared_years(line.sheet.inventory).first
        return Constant(str(first), "first reported year") if first else EMPTY

    def reads(self) -> Iterator[Reach]:
        yield Reach(SETTING.table)
