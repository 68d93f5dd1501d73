"""What an official workbook's Kyoto sheets imply: whether they are in use, and the settings."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import starmap

from tables.address import ALL_YEARS, Address
from tables.declaration.inferences import Inferred, Printed, Unused
from tables.editions.crf_2015.kyoto import KYOTO_TABLES
from tables.editions.crf_2015.kyoto.common import (
    BURNING,
    RECALCULATION,
    STOCK_TABLE,
    SUMMARY,
    YEARS,
)
from tables.editions.crf_2015.kyoto.summary import taken
from tables.editions.shared.kyoto import printed_accounting_mode
from tables.editions.shared.kyoto_second_land import CODES, ELECTABLE
from tables.editions.shared.unfilled import recovered
from tables.values import Keys, Value, keys

ACCOUNTING = "accounting"

_NOT_APPLICABLE = keys("NA")
_ALONE = (ACCOUNTING, RECALCULATION, *(t.id for t in KYOTO_TABLES if t.id.startswith("NIR")))
# These add up to one another, so the NA in one is needed as soon as another holds anything.
_TOGETHER = tuple(table.id for table in KYOTO_TABLES if table.id not in _ALONE)


def _is_partys_own(address: Address, value: Value) -> bool:
    if address.column.endswith(("_difference", "_percent")):  # 100 % between two empty cells
        return False
    if isinstance(value, Keys):
        return value != _NOT_APPLICABLE
    return isinstance(value, Decimal) or (address.table == "NIR-3" and address.column != "gas")


def unused_sheets(printed: Printed) -> Iterator[Unused]:
    """CRF Reporter prints the Kyoto sheets in every year, with labels, units and NA of its own."""
    kyoto = {*_ALONE, *_TOGETHER}
    used = {table for table in kyoto if any(starmap(_is_partys_own, printed.cells(table)))}
    if not used.isdisjoint(_TOGETHER):
        used.update(_TOGETHER)
    yield from map(Unused, kyoto - used)
    # A key in a year that is yet to come must not make that year count as reported.
    counted = [at.column for at, v in printed.cells(ACCOUNTING) if isinstance(v, Decimal)]
    if last := max(set(counted).intersection(YEARS), default=None):
        yield Unused(ACCOUNTING, [year for year in YEARS if year > last])


def _setting(row: str, value: Value) -> Inferred:
    return Inferred(Address(ALL_YEARS, "parameters", row, "", "", "value"), value)


def settings(printed: Printed) -> Iterator[Inferred]:
    """An activity with a figure is elected. The accounting sheet tells the other settings."""
    with_figure = {
        at.row
        for table in {ACCOUNTING, SUMMARY, *STOCK_TABLE.values()}
        for at, value in printed.cells(table)
        if isinstance(value, Decimal) and value
    }
    if elected := [activity for activity in ELECTABLE if CODES[activity] in with_figure]:
        yield _setting("elected", ",".join(elected))
    cap = printed.values.get(Address(ALL_YEARS, ACCOUNTING, "B.1.cap", "", "", "parameter"))
    if isinstance(cap, Decimal):
        yield _setting("fm_cap", cap)
    yield from printed_accounting_mode(printed)


def emissions_of_unfilled_sheet(printed: Printed) -> Iterator[Inferred]:
    """As in the Convention tables, the sheet for burning may come as an empty template."""
    for activity, code in CODES.items() if BURNING in printed.unfilled else ():
        for column, refs in taken(activity).items():
            whole = printed.at(SUMMARY, code, column)
            is_only_gap = all(ref.table not in printed.unfilled - {BURNING} for ref in refs)
            if isinstance(whole, Decimal) and is_only_gap:
                yield from recovered(printed, SUMMARY, whole, refs, BURNING)
