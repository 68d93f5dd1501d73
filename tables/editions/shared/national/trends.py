"""Table 10: every year side by side, with the change since the base year.

A cell repeats Summary 2 of its year. Until that has the figure, a stated one stands in.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from tables.declaration import (
    ENTERED,
    OTHER_COLUMNS,
    SHADED,
    Added,
    Column,
    Entry,
    Notice,
    Page,
    Role,
    Row,
    Rule,
    Table,
)
from tables.editions.shared.national.scheme import (
    CATEGORIES,
    GROUP,
    MAIN_GASES,
    SUMMARY,
    TRENDS,
    Scheme,
)
from tables.editions.shared.national.trend_rows import TrendRow
from tables.editions.shared.national.unfinished import series_ends
from tables.formulas import (
    EMPTY,
    AllOf,
    Col,
    Condition,
    Constant,
    First,
    Formula,
    If,
    IsEmpty,
    IsNumber,
    Macro,
    Missing,
    Not,
    Reach,
    Scale,
    Step,
    Sum,
)
from tables.formulas.base_year import base_tables_year, named_years
from tables.formulas.change import Difference, Direction, PercentChange
from tables.formulas.shortcuts import ByRow

if TYPE_CHECKING:
    from tables.engine import Line

BASE_COLUMN, CHANGE_COLUMN, REFERENCE_COLUMN = "base_year", "change", "ndc_reference"
_FIRST_PRINTED_YEAR = 1990
_READS = (Reach(SUMMARY, other_years=True), Reach("parameters"))


class Block(NamedTuple):
    """The rows of one gas, or of one summary."""

    sheet: int
    subject: str  # the second line of the official sheet's title
    name: str
    unit: str  # empty where the rows differ in it, and their labels name CO2 equivalent
    rows: Sequence[TrendRow]


def trend_pages(scheme: Scheme, blocks: Sequence[Block]) -> tuple[Page, ...]:
    mixed = f"{scheme.unit} of each gas, unless the row says CO2 equivalent"
    return tuple(
        Page(
            f"Table10s{block.sheet}",
            (
                "TABLE 10  EMISSION TRENDS",
                block.subject,
                f"(Sheet {block.sheet} of {blocks[-1].sheet})",
            ),
            7,
            rows=tuple(row.id for row in block.rows),
            widths=(58, 13),
            heading=f"{block.name} ({block.unit or mixed})",
            unit=block.unit,
        )
        for block in blocks
    )


def trends_table(
    scheme: Scheme,
    years: range,
    pages: tuple[Page, ...],
    blocks: Sequence[Block],
    *,
    reference: str = "",
    change_aliases: tuple[str, ...] = (),
    change_from_keys: bool = True,
) -> Table:
    """`reference` heads a first column, which the Party fills in itself."""
    source, rows = scheme.cite(TRENDS), [each for block in blocks for each in block.rows]
    by_id = {each.id: each for top in rows for each in top.walk()}

    @cache
    def formula(column: str, year: str, *, beneath: bool) -> ByRow:
        def build(row: str) -> Formula:
            series = by_id[row]
            if beneath and not series.beneath:
                return formula(column, year, beneath=False).of_row(row)
            tree = series.beneath if beneath else series.tree
            return tree(column, year) if tree else EMPTY

        return ByRow(build, _READS)

    # A stated total of these rows may hold fluorinated gases that no other row shows.
    undivided = set(scheme.fluorinated) | {
        code
        for code, category in scheme.categories.items()
        if not category.children and set(category.gases) - set(MAIN_GASES)
    }
    words = "From Summary 2 of this year, or from the other rows of this table."
    rules = {
        BASE_COLUMN: Rule(
            _Base(
                lambda year: formula(BASE_COLUMN, year, beneath=False),
                by_name=True,
                undivided=undivided,
            ),
            "The base year's figure: from its own tables, or from the year that it names.",
            source,
            Entry.STATED,
            beneath=_Base(lambda year: formula(BASE_COLUMN, year, beneath=True), by_name=False),
        )
    }
    for year in map(str, years):
        live, beneath = formula(year, year, beneath=False), formula(year, year, beneath=True)
        rules[year] = Rule(live, words, source, Entry.STATED, beneath=beneath)
    mass, equivalent = scheme.number(scheme.unit), scheme.number(scheme.equivalent_unit)
    change = Rule(
        _Change(scheme, change_from_keys),
        "The latest finished year less the base year, in percent of the base year; "
        + (
            "100 where that was a key or zero."
            if change_from_keys
            else "100 where that was zero, and nothing where either is a key."
        ),
        source,
        Entry.STATED,
        beneath=_Change(scheme, change_from_keys, _NOT_STATED),
        from_files=True,
    )
    columns = [
        Column(
            id,
            ("Base year" if id == BASE_COLUMN else id,),
            mass,
            rule,
            total=rule,
            series=id != BASE_COLUMN,
            sparse=id != BASE_COLUMN and int(id) < _FIRST_PRINTED_YEAR,
        )
        for id, rule in rules.items()
    ]
    header = ("Change from base to latest reported year",)
    percent = scheme.number("%")
    columns.append(
        Column(CHANGE_COLUMN, header, percent, change, total=change, aliases=change_aliases)
    )
    if reference:
        columns.insert(0, Column(REFERENCE_COLUMN, (reference,), mass, total=ENTERED))
        rules[REFERENCE_COLUMN] = ENTERED
    typed = {id: ENTERED for id in rules if id != BASE_COLUMN}
    cells: dict[tuple[bool, bool], dict[str, Rule]] = {
        (True, False): {},
        (True, True): {id: replace(rule, field=equivalent) for id, rule in rules.items()},
        (False, False): typed,
        (False, True): dict.fromkeys(typed, replace(ENTERED, field=equivalent))
        | {BASE_COLUMN: replace(rules[BASE_COLUMN], field=equivalent)},
    }

    def row(series: TrendRow) -> Row:
        children: list[Row | Added] = [row(child) for child in series.children]
        own = cells[series.tree is not None, series.in_equivalent]
        if series.shaded:
            own = {OTHER_COLUMNS: SHADED}
        if series.added:
            mirrors = ((SUMMARY, series.added),)
            children.append(Added("subdivision", mirrors=mirrors, by_party=False, cells=own))
        return Row(
            series.id, series.label, *children, cells=own, direct=False, aliases=series.aliases
        )

    return Table(
        id=TRENDS,
        title="Trends",
        group=GROUP,
        role=Role.NATIONAL,
        source=source,
        pages=pages,
        label_headers=((CATEGORIES,),),
        columns=tuple(columns),
        rows=tuple(map(row, rows)),
        notes=(
            "Each year repeats Summary 2. A figure that a workbook stated, or that you enter, "
            "stands until that year's own tables give it.",
            "The base year is the one with its own tables under “base”, or else the year that "
            "the settings or the Party's base year name.",
            "For a sink, a positive change means that it grew.",
        ),
        documentation="Point to the parts of the national inventory report on trends.",
        spans_years=True,
        notices=(
            Notice(
                "unfinished_year",
                _HasUnfinishedYear(scheme),
                "The last year is not yet filled in. Until it is, the change runs to the last "
                "year that is.",
            ),
        ),
    )


class _Base(Macro):
    def __init__(
        self, of_year: Callable[[str], Formula], *, by_name: bool, undivided: Collection[str] = ()
    ) -> None:
        self.of_year, self.by_name, self.undivided = of_year, by_name, undivided

    def expand(self, line: Line) -> Formula:
        year, named = base_tables_year(line), named_years(line)
        own = self.of_year(year)
        has_own_tables = year not in named and year in line.sheet.inventory.years
        if not self.by_name or has_own_tables or not named:
            return own
        if not set(named) <= set(line.sheet.column_ids):
            return First(own, Missing(f"The base year, {'–'.join(named)}, has no figures."))
        if len(named) == 1:
            is_stated = line.key.row in self.undivided and line.is_entered(named[0])
            return Col(named[0]) if is_stated else First(own, Col(named[0]))
        mean = Step(Scale(Sum(*map(Col, named)), 1, len(named)), "The mean of the base period.")
        return First(own, If(AllOf(*(Not(IsEmpty(Col(each))) for each in named)), mean))

    def reads(self) -> Iterator[Reach]:
        return iter(_READS)


_NOT_STATED = Constant("calculated")


class _Change(Macro):
    """An official sheet has no column for a year before 1990, and yet prints the change up to it.

    Only such a change is kept as stated, where no other table gives that year's figure. `closed`
    is the result wherever none can be.
    """

    def __init__(self, scheme: Scheme, from_keys: bool, closed: Formula | None = None) -> None:
        self.scheme, self.from_keys, self.closed = scheme, from_keys, closed

    def expand(self, line: Line) -> Formula:
        ends = series_ends(self.scheme, line.sheet)
        year = ends.lulucf if self.scheme.is_lulucf(line.key.row) else ends.national
        is_printed = year and int(year) >= _FIRST_PRINTED_YEAR
        if self.closed and (is_printed or CHANGE_COLUMN not in line.entries):
            return self.closed
        return _change_until(year, self.from_keys) if year else EMPTY

    def reads(self) -> Iterator[Reach]:
        yield from _READS
        yield from (Reach(table, other_years=True) for table in self.scheme.estimated)


@cache
def _change_until(year: str, from_keys: bool) -> Formula:
    base, latest = Col(BASE_COLUMN), Col(year)
    percent: Formula = PercentChange(Difference(latest, base), base)
    both = AllOf(IsNumber(base), IsNumber(latest))
    if from_keys:  # from one key to another the official sheet shows 0
        percent, both = First(percent, Constant(0)), AllOf(Not(IsEmpty(base)), Not(IsEmpty(latest)))
    return Direction(If(both, percent), base, latest)


class _HasUnfinishedYear(Condition):
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme

    def holds(self, line: Line) -> bool:
        return bool(series_ends(self.scheme, line.sheet).unfinished)
