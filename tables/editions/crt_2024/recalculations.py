"""Table 8: recalculations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from tables.declaration import Page
from tables.declaration.inferences import Printed, Unused
from tables.editions.crf_2015.national import DETAILS
from tables.editions.crt_2024.common import sheet
from tables.editions.crt_2024.national import SCHEME, TOTALS
from tables.editions.shared.national.reasons import recalculation_checks
from tables.editions.shared.national.recalculation import ACTUAL, column_ids, recalculation_table
from tables.editions.shared.national.scheme import MAIN_GASES, MEMO, TOTAL


def _page(number: int, rows: Iterable[str], gases: Iterable[str]) -> Page:
    titles = ("TABLE 8  RECALCULATION - RECALCULATED DATA", f"(Sheet {number} of 2)")
    page = sheet(f"Table8s{number}", titles, 56, 13)
    return replace(page, rows=tuple(rows), columns=column_ids(gases))


RECALCULATIONS = recalculation_table(
    SCHEME,
    "8",
    (
        _page(1, (TOTAL, *(sector.code for sector in SCHEME.sectors), MEMO), MAIN_GASES),
        _page(2, (ACTUAL, *(each.id for each in DETAILS)), SCHEME.fluorinated),
        replace(_page(2, TOTALS, [TOTAL]), first_row=0),
    ),
    DETAILS,
    labels={
        TOTAL: "Total national emissions and removals",
        ACTUAL: "Total actual emissions",
        **TOTALS,
    },
    sides=("without", "with"),
)
RECALCULATION_CHECKS = recalculation_checks(SCHEME, RECALCULATIONS)


def no_recalculation(printed: Printed) -> Iterator[Unused]:
    """A Party with nothing to compare with may write NA in every cell, even of its latest figures.

    Read as previous figures, these keys would make a recalculation of every category.
    """
    values = (value for _, value in printed.cells(RECALCULATIONS.id))
    if not any(isinstance(value, Decimal) for value in values):
        yield Unused(RECALCULATIONS.id)
