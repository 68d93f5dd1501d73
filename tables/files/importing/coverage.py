"""Accounts for every figure: whatever no step of the import has taken is named in a note.

This runs last, and goes by the edits that are left. So it needs no word from a step that drops a
cell. Where a step has left a note on the cell's row, column, block or sheet, that note lists it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from tables.editing import Edit
from tables.files.content import Content
from tables.files.grids.grid import Grid, Position, cell_name, column_letters, position
from tables.files.importing.blocks import Block
from tables.files.importing.figures import is_figure
from tables.files.importing.headings import declared_keys, heading_keys
from tables.files.importing.identity import identify
from tables.problems import Place, Problem

_ROW_NOTES = ("row_not_placed", "rows_joined", "label_not_read")
_SHEET_NOTES = ("sheet_not_placed", "sheet_repeated")
_SAME_IN_A_SERIES = ("template_not_read", "sheets_passed_over")
_CAPTIONS = ("reported year", "Threshold used")  # an inference reads the threshold beside it
_RANGES_SHOWN = 6


class SheetUse(NamedTuple):
    """A sheet that is ours, and what was made of it besides edits."""

    grid: Grid
    blocks: Sequence[Block] = ()
    read_as_text: Set[Position] = frozenset()  # labels, and the lines of a documentation box


def account_for_figures(
    content: Content, sheets: Iterable[SheetUse], unused: Iterable[Edit], *, ours: bool
) -> None:
    """`unused` are the edits that an inference took back, as the official software's own."""
    taken, dropped = _cells_by_sheet(content.edits), _cells_by_sheet(unused)
    notes: dict[str, dict[int, Problem]] = defaultdict(dict)
    for index, note in enumerate(content.notes):
        notes[note.place.sheet][index] = note
    template: dict[str, list[str]] = {}
    for sheet in sheets:
        grid, name = sheet.grid, sheet.grid.name
        left = [
            at
            for at in _figures_outside(grid, taken[name])
            if not (
                at in sheet.read_as_text or _is_frame(sheet, at) or (ours and _is_own(grid, at))
            )
        ]
        if filled_in := {at: None for at in left if cell_name(*at) in dropped[name]}:
            template[name] = _ranges(grid, list(filled_in))
            left = [at for at in left if at not in filled_in]
        for reason, cells in _by_note(sheet, left, notes[name]).items():
            ranges = _ranges(grid, cells)
            if reason is None:
                place = Place(content.file, name, cell_name(*cells[0]))
                content.notes.append(_not_read(place, len(cells), ranges))
            else:
                content.notes[reason] = _with_ranges(content.notes[reason], ranges)
    if template:
        message = (
            "These sheets have notation keys that the official software fills in by itself, and "
            f"which were not read: {', '.join(template)}."
        )
        place = Place(content.file)
        content.notes.append(
            Problem("template_not_read", message, place, None, {"ranges": template})
        )


def fold_series(notes: Iterable[Problem]) -> list[Problem]:
    """One note in place of those that every workbook of a series repeats."""
    groups: dict[object, list[Problem]] = defaultdict(list)
    for index, note in enumerate(notes):
        groups[(note.code, note.message) if note.code in _SAME_IN_A_SERIES else index].append(note)
    return [group[0] if len(group) == 1 else _folded(group) for group in groups.values()]


def _folded(notes: Sequence[Problem]) -> Problem:
    first = notes[0]
    details = {name: each for name, each in first.details.items() if name != "ranges"}
    details["files"] = [note.place.file for note in notes]
    return Problem(first.code, f"In {len(notes)} workbooks: {first.message}", details=details)


def _cells_by_sheet(edits: Iterable[Edit]) -> dict[str, set[str]]:
    cells = defaultdict(set)
    for edit in edits:
        if edit.value is not None:
            cells[edit.place.sheet].add(edit.place.cell)
    return cells


def _figures_outside(grid: Grid, taken: Set[str]) -> Iterator[Position]:
    for row, cells in grid.rows.items():
        number = str(row + 1)
        for column in cells:
            if column_letters(column) + number not in taken and is_figure(cells[column]):
                yield row, column


def _is_own(grid: Grid, at: Position) -> bool:
    """Our export's formulas repeat other cells, whether or not their results were stored."""
    return grid.formulas.get(at, "").startswith("IF(") or (
        at in grid.formulas and not isinstance(grid.rows[at[0]][at[1]], float)
    )


def _is_frame(sheet: SheetUse, at: Position) -> bool:
    """The year and its number beside the title, and headings that are years or look like keys."""
    row, column = at
    cell, before = sheet.grid.rows[row][column], sheet.grid.rows[row].get(column - 1)
    if sheet.blocks and row < sheet.blocks[0].header[0]:
        is_caption = any(words in str(before) for words in _CAPTIONS)
        return bool(identify([[cell]]).year) or is_caption
    return any(
        not declared_keys(block.part)[0].isdisjoint(heading_keys(cell))
        for block in sheet.blocks
        if block.part and row in block.header
    )


def _by_note(
    sheet: SheetUse, cells: Sequence[Position], notes: Mapping[int, Problem]
) -> dict[int | None, list[Position]]:
    """The cells under the index of the note that tells why they were not read, or under None."""
    whole: int | None = None
    by_cell: dict[Position, int] = {}
    by_row: dict[int, int] = {}
    by_column: dict[int, int] = {}
    for index, note in notes.items() if cells else ():
        if note.code in _SHEET_NOTES:
            whole = index
        elif note.place.cell:
            row, column = at = position(note.place.cell)
            if note.code == "cell_not_read":
                by_cell[at] = index
            elif note.code in _ROW_NOTES:
                by_row[row] = index
            elif note.code == "column_not_placed":
                by_column.setdefault(column, index)
            elif note.code == "block_not_placed":
                block = next(each for each in sheet.blocks if each.header[0] == row)
                by_row.update(dict.fromkeys(block.header + block.rows, index))
    found = defaultdict(list)
    for at in cells:
        found[by_cell.get(at, by_row.get(at[0], by_column.get(at[1], whole)))].append(at)
    return found


def _ranges(grid: Grid, cells: Sequence[Position]) -> list[str]:
    """Rectangles that hold these cells, and no other figure."""
    wanted = set(cells)
    spans: list[tuple[int, int, int]] = []  # a row, with its first and last column
    for row in sorted({row for row, _ in cells}):
        is_open = False
        for column, cell in grid.rows[row].items():
            if (row, column) in wanted:
                spans.append((row, spans.pop()[1] if is_open else column, column))
                is_open = True
            elif is_open and is_figure(cell):
                is_open = False
    tops: dict[tuple[int, int, int], int] = {}  # of each rectangle, by its last span
    for row, left, right in spans:
        tops[row, left, right] = tops.pop((row - 1, left, right), row)
    corners = sorted(((top, left), (row, right)) for (row, left, right), top in tops.items())
    return [":".join(cell_name(*at) for at in dict.fromkeys(pair)) for pair in corners]


def _listed(ranges: Sequence[str]) -> str:
    more = len(ranges) - _RANGES_SHOWN
    return ", ".join(ranges[:_RANGES_SHOWN]) + (f" and {more:,} more" if more > 0 else "")


def _with_ranges(note: Problem, ranges: list[str]) -> Problem:
    message = note.message
    if ranges != [note.place.cell]:
        message += f" Its figures are in {_listed(ranges)}."
    details = {**note.details, "ranges": {note.place.sheet: ranges}}
    return replace(note, message=message, details=details)


def _not_read(place: Place, count: int, ranges: list[str]) -> Problem:
    what = "A figure was" if count == 1 else f"{count:,} figures were"
    message = (
        f"{what} not read: {_listed(ranges)}. Each stands outside the table's rows and columns, "
        "or is a formula with no stored result."
    )
    return Problem("figures_not_read", message, place, None, {"ranges": {place.sheet: ranges}})
