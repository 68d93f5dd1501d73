"""The years at the end of a series that are still being filled in, and so are no part of a trend.

Each of the last years is held against the finished one before it. Land use and the other sectors
are judged apart, since different people fill them in.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from tables.address import SheetKey
from tables.editions.shared.national.scheme import (
    MAIN_GASES,
    SUMMARY,
    WITH_LULUCF,
    Category,
    Scheme,
)
from tables.editions.shared.national.trend_rows import trend_row
from tables.engine import Document
from tables.values import ZERO

if TYPE_CHECKING:
    from tables.engine import Inventory, Sheet

_LAST_YEARS = 5  # the first of these counts as finished
_LACKING_SHARE = Decimal("0.05")


class Ends(NamedTuple):
    """The last finished year, of land use and of the whole inventory."""

    lulucf: str | None
    national: str | None
    unfinished: dict[str, list[str]]  # the later years, each with the names of what it lacks


def series_ends(scheme: Scheme, trends: Sheet) -> Ends:
    """`trends` is Table 10."""
    if series_ends not in trends.memo:
        trends.memo[series_ends] = _ends(scheme, trends)
    ends: Ends = trends.memo[series_ends]
    return ends


def _ends(scheme: Scheme, trends: Sheet) -> Ends:
    total = trends.line(WITH_LULUCF)
    # A year that was carried forward may hold only empty rows.
    filled = (c.id for c in reversed(trends.columns) if c.series and total[c.id] is not None)
    years = []
    for year in islice(filled, _LAST_YEARS):
        years.append(year)
        if year not in trends.inventory.years:  # a workbook has stated it, so it is finished
            break
    if not years:
        return Ends(None, None, {})
    lulucf, *later = reversed(years)
    national, unfinished = lulucf, {}
    others = [sector for sector in scheme.sectors if sector.code != scheme.lulucf]
    for year in later:
        of_land = _lacking_land_use(scheme, trends, lulucf, year)
        lacking = [*of_land, *_lacking_categories(scheme, trends, others, national, year)]
        if not of_land:
            lulucf = year
        if lacking:
            unfinished[year] = lacking
        else:
            national, unfinished = year, {}
    return Ends(lulucf, national, unfinished)


def _lacking_land_use(scheme: Scheme, trends: Sheet, before: str, year: str) -> list[str]:
    inventory = trends.inventory
    if before not in inventory.years:
        categories = scheme.categories[scheme.lulucf].children
        return _lacking_categories(scheme, trends, list(categories), before, year)
    read = {reach.table for reach in inventory.edition.by_id[scheme.lulucf].reads}
    return [
        f"Table {table.id}"
        for table in inventory.edition.tables
        if table.id in read
        and (earlier := _filled(inventory, SheetKey(before, table.id)))
        and _is_half_empty(earlier, _filled(inventory, SheetKey(year, table.id)))
    ]


def _filled(inventory: Inventory, key: SheetKey) -> Document | None:
    """The entries, with the figures that worksheets and maps give in their place."""
    if key.table not in inventory.feeds:
        return inventory.documents.get(key)
    sheet = inventory.sheet(*key)
    rows = dict(sheet.document.rows)
    for line in sheet.offered:
        fed = {column: line[column] for column in line.rule_set.fed if line[column] is not None}
        rows[line.key] = {**line.entries, **fed}
    return Document(rows)


def _is_half_empty(earlier: Document, later: Document | None) -> bool:
    """Whether half of the earlier year's figures, or more, have no successor, nor others
    in their place.

    The Party's labels are left aside, since its rows may come and go. A key that the earlier year
    has too may only have been carried forward, and answers nothing.
    """
    wanted = {
        (key.row, column)
        for key, entries in earlier.rows.items()
        for column, value in entries.items()
        if isinstance(value, Decimal)
    }
    given = {
        (key.row, column)
        for key, entries in (later.rows.items() if later else ())
        for column, value in entries.items()
        if isinstance(value, Decimal) or value != earlier.rows.get(key, {}).get(column)
    }
    # A category may be given as a whole in one year, and by its parts in the other.
    lacking = [
        (row, column)
        for row, column in wanted - given
        if not any(column == other and _is_related(row, code) for code, other in given)
    ]
    return len(given) < len(wanted) and 2 * len(lacking) >= len(wanted)


def _is_related(one: str, other: str) -> bool:
    return one.startswith(f"{other}.") or other.startswith(f"{one}.")


def _lacking_categories(
    scheme: Scheme, trends: Sheet, tops: list[Category], before: str, year: str
) -> list[str]:
    """Those with a figure in the earlier year and none now, if together they matter."""
    inventory = trends.inventory
    summary, report = inventory.sheet(year, SUMMARY), scheme.report(inventory)

    def size(row: str, gas: str) -> Decimal:
        value = trends.line(row)[before]
        weight = scheme.potentials(gas).get(report, 1) if gas in MAIN_GASES else 1
        return abs(value) * weight if isinstance(value, Decimal) else ZERO

    def lacking(category: Category, gas: str) -> Iterator[Decimal]:
        row = trend_row(category.code, gas)
        if not (line := next(iter(trends.lines_of(row)), None)):
            return
        own = summary.line(category.code)
        if line.is_entered(year) or (own[gas] is not None and own.is_entered(gas)):
            return
        if line[year] is not None and category.children:
            for child in category.children:
                yield from lacking(child, gas)
        elif not isinstance(line[year], Decimal):
            yield size(row, gas)

    whole = sum(size(trend_row(top.code, gas), gas) for top in tops for gas in MAIN_GASES)
    amounts = {
        top.name.partition(" (")[0]: sum(each for gas in MAIN_GASES for each in lacking(top, gas))
        for top in tops
    }
    if sum(amounts.values()) <= whole * _LACKING_SHARE:
        return []
    return [name for name, amount in amounts.items() if amount]
