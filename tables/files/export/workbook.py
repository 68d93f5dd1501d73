"""One year as an .xlsx file, and all years as a .zip of them."""

from __future__ import annotations

import zipfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import BinaryIO

from xlsxwriter import Workbook

from tables.declaration import Edition
from tables.engine import Inventory
from tables.files.export.body import Body
from tables.files.export.choices import DropDowns
from tables.files.export.formulas import FormulaCache, Formulas
from tables.files.export.frame import Frame
from tables.files.export.issue import (
    NO_ISSUE,
    Issue,
    file_name,
    identity_lines,
    party_code,
    workbook_year,
)
from tables.files.export.layout import RECORD_SHEET, WORKINGS_SHEET, Block, Layout
from tables.files.export.record import Record
from tables.files.export.styles import Styles
from tables.files.export.worksheet import (
    LETTERS,
    QuickWorkbook,
    QuickWorksheet,
    calculated,
    xml_text,
)
from tables.files.parallel import is_worth_sharing, shared_map

Progress = Callable[[int, int, str], None]

_A4, _A4_RATIO = 9, 1.5  # its number, and its long side over its short one within the margins
_CHARACTER = 5.6  # its width in points
_MOST_SHRUNK = 1.4
_WIDEST_PORTRAIT = 110  # characters
_MOST_FROZEN_ROWS, _WIDEST_FROZEN = 12, 90  # more would leave a small window nothing to scroll


def write_workbook(
    inventory: Inventory, target: Path | BinaryIO, year: str | None = None, issue: Issue = NO_ISSUE
) -> None:
    """The tables of one year, and those that span years. A year with no entry is a template."""
    year = workbook_year(inventory, year, issue)
    content = _workbook(_with_a_year(inventory, year), year, issue, FormulaCache())
    if isinstance(target, Path):
        target.write_bytes(content)
    else:
        target.write(content)


def write_archive(
    inventory: Inventory,
    target: Path | BinaryIO,
    issue: Issue = NO_ISSUE,
    progress: Progress | None = None,
    *,
    catalogue: Mapping[str, Edition] | None = None,
) -> None:
    """One workbook for each year. `progress` is told how many are done, of how many, and which.

    Given the `catalogue` in which it finds the edition, a second process helps with a long series.
    """
    if not inventory.years:
        inventory = _with_a_year(inventory, workbook_year(inventory, None, issue))
    years, writer = inventory.years, _SeriesWriter(inventory, issue)
    if catalogue and is_worth_sharing(len(years)):
        workbooks = shared_map(writer, years, catalogue)
    else:
        workbooks = (writer(year) for year in years)
    # A workbook is packed already, so the zip only stores it.
    with closing(workbooks), zipfile.ZipFile(target, "w") as archive:
        for done, (year, content) in enumerate(zip(years, workbooks, strict=True), start=1):
            name = file_name(inventory, issue, year)
            archive.writestr(name, content)
            if progress:
                progress(done, len(years), name)


class _SeriesWriter:
    """Gives the workbook of a year. It pickles as the stored cells alone."""

    def __init__(self, inventory: Inventory, issue: Issue) -> None:
        self._inventory, self._issue, self._cache = inventory, issue, FormulaCache()

    def __call__(self, year: str) -> bytes:
        return _workbook(self._inventory, year, self._issue, self._cache)

    def __reduce__(self) -> tuple[object, ...]:
        return _SeriesWriter, (_detached(self._inventory), self._issue)


def _detached(inventory: Inventory) -> Inventory:
    """A copy that loads nothing lazily. A frozen version's figures are its stored results."""
    previous = inventory.previous
    return Inventory(
        inventory.edition,
        {key: document.copy() for key, document in inventory.documents.items()},
        party=inventory.party,
        previous=None if previous is None else _detached(previous),
        results={key: document.copy() for key, document in inventory.results.items()},
        also_years=tuple(inventory.also_years),
    )


def _with_a_year(inventory: Inventory, year: str) -> Inventory:
    """A template needs its year to count as reported, or tables of years have no column for it."""
    if inventory.years:
        return inventory
    return Inventory(
        inventory.edition,
        inventory.documents,
        party=inventory.party,
        previous=inventory.previous,
        also_years=(year,),
    )


def _workbook(inventory: Inventory, year: str, issue: Issue, cache: FormulaCache) -> bytes:
    workbook = QuickWorkbook()
    identity = identity_lines(inventory, year, issue)
    workbook.set_properties(
        {"title": ", ".join(filter(None, identity)), "subject": inventory.edition.title}
    )
    layout, styles = Layout(inventory, year), Styles(workbook)
    formulas = Formulas(layout, inventory.edition.summable_keys, cache)
    record = Record(
        edition=inventory.edition.id,
        party=party_code(inventory, issue),
        submission_year=issue.submission_year,
        year=year,
        origin=issue.origin,
        revision=issue.revision,
    )
    lists: dict[tuple[str, ...], str] = {}
    for name, blocks in layout.worksheets.items():
        worksheet, drop_downs = workbook.add_worksheet(name, QuickWorksheet), DropDowns(lists)
        for block in blocks:
            record.baseline(block.sheet)
            Frame(worksheet, styles, block).write(identity)
            Body(worksheet, styles, block, formulas, record, drop_downs).write()
        drop_downs.write(worksheet)
        _set_up(worksheet, blocks)
    if formulas.workings or lists:
        _write_workings(workbook, formulas, lists)
    record.write(workbook.add_worksheet(RECORD_SHEET, QuickWorksheet))
    workbook.close()
    return workbook.content.getvalue()


def _set_up(worksheet: QuickWorksheet, blocks: Sequence[Block]) -> None:
    """Column widths, frozen panes and the printed page."""
    first = blocks[0]
    widths: dict[int, int] = {}
    for block in blocks:
        for column, width in enumerate(block.widths, block.left):
            widths[column] = max(width, widths.get(column, 0))
    for column in range(max(widths) + 1):
        worksheet.set_column(column, column, widths.get(column, 2))
    worksheet.hide_gridlines(2)

    one_header = len(blocks) == 1  # a header that stayed in view would mislabel a later block
    labels_width = sum(first.widths[: first.first_figure - first.left])
    rows = first.first_row if one_header and first.first_row <= _MOST_FROZEN_ROWS else 0
    columns = first.first_figure if labels_width <= _WIDEST_FROZEN else 0
    if rows or columns:
        worksheet.freeze_panes(rows, columns)

    worksheet.set_paper(_A4)
    width, height = sum(widths.values()), worksheet.height(blocks[-1].end) / _CHARACTER
    landscape = width > max(_WIDEST_PORTRAIT, height)
    if landscape:
        worksheet.set_landscape()
    # A table that nearly fits on one page is printed on one, as the official sheets are.
    pages = height / max(width, _WIDEST_PORTRAIT) * (_A4_RATIO if landscape else 1 / _A4_RATIO)
    worksheet.fit_to_pages(1, 1 if pages < _MOST_SHRUNK else 0)
    worksheet.center_horizontally()
    worksheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
    worksheet.set_footer('&L&"Times New Roman"&8&A&R&"Times New Roman"&8Page &P of &N')
    worksheet.print_area(0, min(widths), blocks[-1].end - 1, max(widths))
    if one_header:
        worksheet.repeat_rows(first.header_row, first.first_row - 1)


def _write_workings(
    workbook: Workbook, formulas: Formulas, lists: dict[tuple[str, ...], str]
) -> None:
    """Parts of long formulas in column B, beside the cell that they serve; then long lists."""
    worksheet = workbook.add_worksheet(WORKINGS_SHEET, QuickWorksheet)
    worksheet.reserve(0, 0)
    worksheet.reserve(max(formulas.workings, default=0), 1)
    for row, (owner, value, formula) in formulas.workings.items():
        worksheet.put(row, 0, 0, owner)
        if formula:
            worksheet.put_xml(row, 1, 0, calculated(value, xml_text(formula)))
        else:
            worksheet.put(row, 1, 0, value)
    for column, (options, name) in enumerate(lists.items(), start=3):
        for row, option in enumerate(options):
            worksheet.write_string(row, column, option)
        letter = LETTERS[column]
        workbook.define_name(name, f"={WORKINGS_SHEET}!${letter}$1:${letter}${len(options)}")
    worksheet.hide()
