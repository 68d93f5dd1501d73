"""One sheet's cells as edits, with a note on everything that found no place."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

from tables.address import ALL_YEARS, DOCUMENTATION_COLUMN, DOCUMENTATION_ROW, Address, RowKey
from tables.declaration import Entry, Page, Table
from tables.declaration.nodes import Node
from tables.editing import Claim, Edit
from tables.files.grids.grid import (
    Content,
    Grid,
    Position,
    cell_name,
    column_letters,
)
from tables.files.importing.blocks import Block, is_lettering, typed_rows
from tables.files.importing.cells import CellReader, Context
from tables.files.importing.documentation import read_box
from tables.files.importing.figures import Amounts, RunningSum, amounts
from tables.files.importing.flat_form import FlatPlacer, with_row_column
from tables.files.importing.headings import cell_text
from tables.files.importing.labels import label, printable
from tables.files.importing.marks import KeyedPlacer, with_stated_columns
from tables.files.importing.nesting import infer_indents, keep_empty_categories
from tables.files.importing.notation import Statement, is_list_of_keys, statements
from tables.files.importing.outline import outline
from tables.files.importing.row_tree import SheetRow, Target
from tables.files.importing.rows import Joined, RowPlacer, place_rows
from tables.files.importing.stepped_form import SteppedPlacer, is_stepped, with_all_labels
from tables.files.importing.titles import Part
from tables.parsing import Refusal, Unusable, parse_label
from tables.parsing.refusal import quoted
from tables.problems import Place, Problem

_SPACES_PER_INDENT = 3
_CUT_OFF = "If it is a copy, it was cut off: use the original."


@cache
def _own_words(table: Table) -> frozenset[str]:
    """What our export prints around a table."""
    texts = [table.documentation, *table.notes, *(t for page in table.pages for t in page.titles)]
    texts += [notice.text for notice in table.notices]
    return frozenset(label(text).key for text in texts) - {""}


def _as_printed(page: Page, block: Block) -> Block:
    """A printed form may have more columns of labels than we do."""
    if page.stepped and is_stepped(block):
        return with_all_labels(block)
    return with_row_column(page, block)


class SheetReader:
    def __init__(self, grid: Grid, context: Context) -> None:
        cells = self._cells = CellReader(grid, context)
        self.edits, self.notes, self.problems = cells.edits, cells.notes, cells.problems
        self.boxes: list[Edit] = []
        self.statements: list[Statement] = []  # the lines of Table 9
        self.read_as_text: set[Position] = set()  # labels, and the lines of a documentation box
        self._grid, self._comments = grid, cells.comments
        self._file, self._stamp, self._listed = context.file, context.stamp, context.listed
        self._typed = typed_rows(grid) if self._stamp else frozenset()

    def read(self, blocks: Sequence[Block], year: str) -> None:
        by_part: dict[Part, list[Block]] = {}
        for block in blocks:
            if is_lettering(last := self._grid.rows[block.header[-1]]):  # C and D are keys too
                self.read_as_text.update((block.header[-1], at) for at in last)
            if block.part:
                by_part.setdefault(block.part, []).append(block)
            else:
                message = "The block under this header was not read: no table has these columns."
                self._note("block_not_placed", message, block.header[0], min(block.headings))
        for part, own in by_part.items():
            self._read_part(part, own, year)
        body = {row for block in blocks for row in block.rows}
        for (row, column), text in self._comments.items():
            if row in body:
                message = f"The comment {quoted(text)} is on no cell of a table, and was not kept."
                self._note("comment_not_placed", message, row, column)

    def _place(self, row: int, column: int) -> Place:
        return Place(self._file, self._grid.name, cell_name(row, column))

    def _note(self, code: str, message: str, row: int, column: int) -> None:
        self.notes.append(Problem(code, message, self._place(row, column)))

    def _read_part(self, part: Part, blocks: list[Block], inventory_year: str) -> None:
        """A header may be repeated, as for printing: the rows run on beneath it."""
        year = ALL_YEARS if part.table.spans_years else inventory_year
        if not self._stamp:
            blocks = [with_stated_columns(part.table, _as_printed(part.page, b)) for b in blocks]
        block_of: dict[int, Block] = {}
        for block in blocks:
            boxed = self._read_box(part.table, block, year)
            block_of.update({row: block for row in block.rows if row not in boxed})
        if is_list_of_keys(part):
            self._read_statements(part, block_of, year)
            return
        if self._stamp and part.table.is_calculated:
            # Its figures rest on the base year, which this workbook lacks. Only comments count.
            commented = {number for number, _ in self._comments}
            for number in block_of.keys() - commented:
                self.read_as_text.update((number, at) for at in self._grid.rows[number])
                del block_of[number]
        rows = [self._sheet_row(part, number, block) for number, block in block_of.items()]
        words = _own_words(part.table) - outline(part).keys
        rows = [
            row for row in rows if row.filled or row.is_added or label(row.text).key not in words
        ]
        open_list = None if self._stamp else outline(part).open_list
        targets, joined = (
            (self._list(open_list, rows, block_of), [])
            if open_list
            else self._placed(part, rows, block_of)
        )
        placed = {target.row.number for target in targets if target.row}
        for block in blocks:
            self._check_columns(block, [row for row in block.rows if row in placed])
        for target in targets:
            assert target.row
            self._read_row(part.table, year, target, block_of[target.row.number])
        if targets and part.table.box:
            self._check_end(targets[-1], block_of, inventory_year)
        for each in joined:
            assert each.target.row
            self._read_rest(part.table, year, each, block_of[each.target.row.number])

    def _read_statements(self, part: Part, block_of: Mapping[int, Block], year: str) -> None:
        """Each line is one of the Party's own, until a cell is found for it."""
        for number, block in block_of.items():  # a line that says nothing leaves nothing to keep
            self.read_as_text.update((number, at) for at in block.headings)
        for line in statements(part, self._grid, block_of, ours=self._stamp is not None):
            self.statements.append(line)
            number, node = line.at[0], part.table.node(line.row)
            assert node
            row = SheetRow(number, {0: line.category}, 0, True)
            block = block_of[number]
            kept = {
                at: placed
                for at, placed in block.layout.values.items()
                if placed.column.id in line.said or (line.is_own and (number, at) in self._comments)
            }
            block = block._replace(layout=replace(block.layout, values=kept))
            self._read_row(part.table, year, Target(node, line.row, None, row), block)
            if line.gas:  # which may stand in a line above
                address = Address(year, part.table.id, *line.row, "gas")
                self.edits.append(Edit(address, line.gas, place=self._place(*line.at)))

    def _read_rest(self, table: Table, year: str, joined: Joined, block: Block) -> None:
        """A figure of a joined row that no row beneath it has is no total, and must stay."""
        target, rows = joined.target, self._grid.rows
        assert target.row
        rules, own = target.node.plain_rules, rows[target.row.number]
        kept = {
            at: placed
            for at, placed in block.layout.values.items()
            if isinstance(own.get(at), float)
            and rules[placed.column.id].entry is not Entry.NEVER
            and not any(isinstance(rows[number].get(at), float) for number in joined.beneath)
        }
        if kept:
            units = {placed.column.field.unit_column for placed in kept.values()}
            kept |= {
                at: each for at, each in block.layout.values.items() if each.column.id in units
            }
            layout = replace(block.layout, values=kept)
            self._read_row(table, year, target, block._replace(layout=layout))

    def _amounts(self, row: SheetRow, block_of: Mapping[int, Block]) -> Amounts:
        return amounts(self._grid.rows[row.number], block_of[row.number].layout)

    def _check_end(self, last: Target, block_of: Mapping[int, Block], year: str) -> None:
        """Official sheets misstate their size, so some programs copy only their first rows."""
        assert last.row
        if last.row.number != (end := next(reversed(self._grid.rows))):
            return
        if re.fullmatch("[0-9]{4}", last.key.row) and year.isdecimal() and last.key.row < year:
            message = f"The sheet ends here, with {last.key.row}, but is of {year}. {_CUT_OFF}"
            self._note("sheet_cut_off", message, end, min(self._grid.rows[end]))
            return
        for below, above in pairwise(last.path()):
            later = above.node.children[above.node.children.index(below.node) + 1 :]
            missing = next((node.printed for node in later if node.printed and node.counted), None)
            total = self._amounts(above.row, block_of) if above.row else {}
            parts = (self._amounts(t.row, block_of) for t in above.children.values() if t.row)
            if missing and above.row and total and RunningSum(parts).share_of(total) < 0.5:
                message = (
                    f"The sheet ends here, before the row “{missing.label}”, and its rows do not "
                    f"add up to {quoted(above.row.text)}. {_CUT_OFF}"
                )
                self._note("sheet_cut_off", message, end, min(self._grid.rows[end]))
                return

    def _placed(
        self, part: Part, rows: list[SheetRow], block_of: Mapping[int, Block]
    ) -> tuple[list[Target], list[Joined]]:
        printed, ours = outline(part), self._stamp is not None
        if part.page.keyed_by:
            return self._report(KeyedPlacer(part, self._grid, rows, block_of)), []
        if part.page.flat and not ours:
            return self._report(FlatPlacer(part.page, printed, rows, block_of)), []
        if part.page.stepped and any(map(is_stepped, block_of.values())):
            return self._report(SteppedPlacer(printed, rows)), []
        rows = keep_empty_categories(printed, rows)
        placer = place_rows(printed, rows, ours=ours)
        if nested := infer_indents(rows, placer.targets, partial(self._amounts, block_of=block_of)):
            placer = place_rows(printed, nested, ours=ours)
        return self._report(placer), placer.joined

    def _report(self, placer: RowPlacer | FlatPlacer | SteppedPlacer | KeyedPlacer) -> list[Target]:
        for row, code, message in placer.remarks:
            self._note(code, message, row.number, min(self._grid.rows[row.number]))
        return placer.targets

    def _list(self, node: Node, rows: list[SheetRow], block_of: dict[int, Block]) -> list[Target]:
        """Every line that says more than its gas. Such a list repeats its labels freely."""
        assert node.parent
        under, targets, name = Target(node.parent, RowKey(node.id), None), [], "No category"
        printed = node.parent.printed and label(node.parent.printed.label).key
        for row in rows:
            if label(row.text).key == printed:
                continue
            name = " ".join(row.pieces) or name
            self.read_as_text.update((row.number, at) for at in block_of[row.number].layout.labels)
            _, *further = block_of[row.number].layout.values
            if any(at in self._grid.rows[row.number] for at in further):
                self._listed[node, name] += 1
                count = self._listed[node, name]
                targets.append(under.child(node, name if count == 1 else f"{name} ({count})"))
                targets[-1].row = row
        return targets

    def _read_box(self, table: Table, block: Block, year: str) -> set[int]:
        ours = self._stamp is not None
        left = min([*block.layout.labels, *block.layout.values])
        box = read_box(self._grid, block.rows, left, _own_words(table), ours=ours)
        if box is None:
            return set()
        if not table.box:
            if box.text:
                message = f"Table {table.id} has no documentation box, so this text was not kept."
                self._note("text_not_placed", message, *box.at)
        elif box.text or box.at in self._comments:
            address = Address(year, table.id, DOCUMENTATION_ROW, "", "", DOCUMENTATION_COLUMN)
            comment = self._cells.comment(box.at, address)
            text, claim = printable(box.text), Claim.STATED
            if self._stamp:
                text, claim = self._stamp.whole("text", address, text), Claim.LISTED
            self.read_as_text |= box.cells
            self.boxes.append(Edit(address, text, comment, claim, self._place(*box.at)))
        return box.rows

    def _sheet_row(self, part: Part, number: int, block: Block) -> SheetRow:
        cells, grid = self._grid.rows[number], self._grid
        labels: dict[int, str] = {}
        pieces: list[str] = []
        indent = 0
        for at, label_column in block.layout.labels.items():
            if at not in cells:
                continue
            text = cell_text(cells[at])
            if not pieces:
                spaces = len(text) - len(text.lstrip(" \xa0"))
                indent = grid.indents.get((number, at), 0) + spaces // _SPACES_PER_INDENT
            pieces.append(piece := " ".join(printable(text).split()))
            above = labels.get(label_column)
            labels[label_column] = f"{above} {piece}".strip() if above else piece
        if not labels:  # the national totals have their labels right beside their figures
            at, first = next(iter(cells.items()))
            if isinstance(first, str) and outline(part).matches(label(first)):
                self._cells.stray_labels.add((number, at))
                labels, pieces = {0: first}, [first]
        # The formulas of a spare row are not the Party's, and neither are their results.
        own = cells if labels else [at for at in cells if (number, at) not in grid.formulas]
        filled = not block.layout.values.keys().isdisjoint(own)
        tinted = (number, max(block.layout.labels, default=0)) in grid.tinted
        return SheetRow(
            number, labels, indent, filled, tuple(pieces), tinted, number in self._typed
        )

    def _check_columns(self, block: Block, rows: list[int]) -> None:
        layout, top = block.layout, block.header[-1]
        filled = set[int]().union(*(self._grid.rows[row] for row in rows))
        used = {at for at in filled if at in block.columns}
        for at in sorted(used - layout.values.keys() - layout.labels.keys()):
            texts = block.headings[at].texts if at in block.headings else ()
            name = quoted(texts[-1]) if texts else "without a heading"
            message = f"Column {column_letters(at)} ({name}) is not in the table, and was not read."
            self._note("column_not_placed", message, top, at)
        for at, (column, shift, sure) in layout.values.items():
            if at not in used:
                continue
            heading = block.headings[at]
            if not sure:
                message = f"The column {quoted(heading.texts[-1])} was read as “{column.title}”."
                self._note("column_guessed", message, top, at)
            if shift:
                message = (
                    f"“{column.title}” was converted from {heading.unit} to {column.field.unit}."
                )
                self._note("unit_converted", message, top, at)
            if shift is None and any(isinstance(self._grid.rows[r].get(at), float) for r in rows):
                message = (
                    f"The unit {quoted(heading.unit)} does not fit: "
                    f"“{column.title}” is in {column.field.unit}."
                )
                self.problems.append(Problem("wrong_unit", message, self._place(top, at)))

    def _read_row(self, table: Table, year: str, target: Target, block: Block) -> None:
        assert target.row
        number, node = target.row.number, target.node
        cells, key = self._grid.rows[number], target.key
        labelled = [(number, at) for at in block.layout.labels if at in cells]
        self.read_as_text.update(labelled if node.chain else labelled[:1])
        if node.chain:
            place = self._place(number, min(cells))
            try:
                self._require_usable_labels(cells, block)
                key = RowKey(key.row, parse_label(key.location), parse_label(key.subdivision))
            except Refusal as refusal:
                self.problems.append(refusal.at(place))
                return
            self.edits.append(Edit(Address(year, table.id, *key, ""), place=place))
        self._cells.read((year, table.id, *key), target, block)

    def _require_usable_labels(self, cells: Mapping[int, Content], block: Block) -> None:
        for at in block.layout.labels:
            if isinstance(cells.get(at), Unusable):
                raise Refusal("unusable_cell", f"The label is {cells[at]}. Type it as text.")
