"""The Party's text in a documentation box, without the form's own instructions."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from tables.editing import Edit
from tables.files.grids.grid import Content, Grid, Position
from tables.files.importing.figures import is_figure
from tables.files.importing.headings import cell_text
from tables.files.importing.labels import is_footnote, label
from tables.files.importing.row_tree import INDENT_STEP

_INSTRUCTION = re.compile(
    r"[\s•]*(parties (should|may) (provide|indicate)|if estimates are reported under"
    r"|use th(e|is) documentation box|references should point"
    r"|where (a mix of methods|the notation oth))",
    re.IGNORECASE,
)
# CRF Reporter puts a category and a year before each entry, and a dash where it has neither.
_NO_ENTRY = re.compile(r"(\s*-(/\d{4})?:)+\s*")
_MOST_EMPTY_LINES = 100


class Box(NamedTuple):
    text: str
    at: Position
    rows: set[int]
    cells: set[Position]  # those that its text comes from


def joined(box: Edit, other: Edit) -> Edit:
    """One box with the texts of two."""
    text, more = str(box.value or ""), str(other.value or "")
    if f"\n{more}\n" in f"\n{text}\n":
        return box
    return box._replace(value=f"{text}\n{more}".strip("\n"))


def starts_box(text: object) -> bool:
    return isinstance(text, str) and len(text) < 50 and label(text).key == "documentationbox"


def _is_figure_beside(first: Content, cell: Content) -> bool:
    """CRF Reporter repeats the box's name beside each entry, which may be just a key."""
    return is_figure(cell) and not starts_box(first)


def read_box(
    grid: Grid, rows: Iterable[int], left: int, printed: Collection[str], *, ours: bool
) -> Box | None:
    """The box among these rows, whose labels start in column `left`.

    `printed` holds the label keys of the declaration's own texts.
    """
    box: Box | None = None
    pieces: list[str] = []
    last, unfinished = 0, False
    for row in rows:
        cells = grid.rows[row]
        column, first = next(iter(cells.items()))
        if box is None and not starts_box(first):
            continue
        # An added row may have any label, but it is indented or in a later column.
        indent = grid.indents.get((row, column), 0)
        if box is None and (column > left or indent >= (1 if ours else INDENT_STEP)):
            continue
        _, *others = cells.items()
        if any(isinstance(cell, float) or _is_figure_beside(first, cell) for _, cell in others):
            continue  # a row of figures, which must not vanish into the text
        if box and row - last > _MOST_EMPTY_LINES:
            break
        if box and ours and column > left:
            continue  # a remark beside the box, which the report names
        if box and ours:
            is_advice = len(box.rows) == 1 and label(str(first)).key in printed
            said = [] if is_advice else [(column, first)]
            if pieces:  # an empty line of the text is an empty row
                pieces += [""] * (row - last - 1)
        elif starts_box(first):
            # CRF Reporter repeats the words beside each entry.
            box = box or Box("", (row, column), set(), set())
            entries = [] if ours else others
            said = [(at, text) for at, text in entries if not _NO_ENTRY.fullmatch(str(text))]
        elif label(str(first)).key in printed:
            said = []
        elif box and is_footnote(str(first)) and row - 1 not in box.rows:
            break  # the Kyoto sheets print their footnotes below the box
        elif not pieces and (unfinished or _INSTRUCTION.match(str(first))):
            unfinished, said = not str(first).rstrip().endswith("."), []
        else:
            said = [(column, first), *others]
        assert box
        box.rows.add(row)
        last = row
        if said and not pieces:
            box = box._replace(at=(row, said[0][0]))
        pieces += [cell_text(text) for _, text in said]
        box.cells.update((row, at) for at, _ in said)
    return box and box._replace(text="\n".join(pieces))
