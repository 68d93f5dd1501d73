"""A block's rows: their labels, their figures and the comments on them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter.format import Format

from tables.checks.wording import figure
from tables.declaration import Column, Entry, Field, Kind, Rule
from tables.declaration.nodes import Node
from tables.declaration.rules import SHADED
from tables.engine.line import Line
from tables.files.export.choices import DropDowns
from tables.files.export.formulas import Formulas
from tables.files.export.frame import row_height, write_printed
from tables.files.export.layout import Block
from tables.files.export.record import Record
from tables.files.export.styles import (
    DARK,
    ENTRY,
    GREY,
    MEDIUM,
    NUMBER_FORMAT,
    OVERRIDE,
    TEXT_FORMAT,
    THIN,
    Styles,
    tint,
)
from tables.files.export.texts import clipped, line_count
from tables.files.export.worksheet import QuickWorksheet, style_index

_CATEGORY, _SECTOR = re.compile(r"[A-Z]\. "), re.compile(r"\d\. +(?!Total)")
_TOTAL = re.compile(r"(?:\d\. +)?total\b", re.IGNORECASE)
_DEEPEST_INDENT = 15
_NOTE_WIDTH = 50
_INDENT_WIDTH, _CHARACTERS_A_UNIT = 1.3, 1.3  # of a column's width, which a larger font defines


class _Slot(NamedTuple):
    """What is the same for one column in all rows of one kind."""

    column: str
    at: int
    plain: bool  # an entry cell, whatever the other cells hold
    shaded: bool
    entered_style: int
    other_style: int
    choice: Field | None


class Body:
    def __init__(
        self,
        worksheet: QuickWorksheet,
        styles: Styles,
        block: Block,
        formulas: Formulas,
        record: Record,
        drop_downs: DropDowns,
    ) -> None:
        self.worksheet, self.styles, self.block = worksheet, styles, block
        self.formulas, self.record, self.drop_downs = formulas, record, drop_downs
        self.tint = tint(block.sheet.table)
        self._text_columns = [each.id for each in block.columns if each.field.kind is Kind.TEXT]
        self._rows: dict[Hashable, list[_Slot]] = {}
        self._label_styles: dict[Hashable, list[Format]] = {}
        self._slots: dict[Hashable, _Slot] = {}
        self._looks: dict[Hashable, tuple[int, int]] = {}

    def write(self) -> None:
        block = self.block
        last = block.first_row + len(block.lines) - 1
        self.worksheet.reserve(last, block.right)
        for row, line in enumerate(block.lines, block.first_row):
            self._labels(row, line, row == last)
            self._figures(row, line, row == last)
            if (lines := self._lines_needed(line)) > 1:
                self.worksheet.set_height(row, row_height(lines))
            for column in block.sheet.document.comments.get(line.key, ()):
                if column in block.column_at:
                    self._comment(row, block.column_at[column], line, column)
        if block.box is not None and (box := block.sheet.box) is not None:
            (column,) = box.columns
            self.record.text("text", box, column, str(box[column] or ""), "\n".join(block.box))
            self._comment(block.box_row + 2, block.left, box, column)

    def _lines_needed(self, line: Line) -> int:
        """Not every spreadsheet makes a row tall enough for its wrapped text by itself."""
        block = self.block
        own, indent = _label_place(line.node)
        texts = [(line.label, block.widths[own] - _INDENT_WIDTH * indent)]
        for column in self._text_columns:
            if isinstance(text := line[column], str):
                texts.append((text, block.widths[block.column_at[column] - block.left]))
        return max(line_count(text, width * _CHARACTERS_A_UNIT) for text, width in texts)

    def _row_style(self, bold: bool, at: int, is_last: bool) -> dict[str, Any]:
        return {
            "bold": bold,
            "top": MEDIUM if bold else THIN,
            "bottom": MEDIUM if is_last else THIN,
            "left": MEDIUM if at == self.block.left else THIN,
            "right": MEDIUM if at == self.block.right else THIN,
        }

    def _labels(self, row: int, line: Line, is_last: bool) -> None:
        node, label = line.node, line.label
        own, indent = _label_place(node)
        fill = ENTRY if node.added and node.added.by_party else self.tint
        number_format = (TEXT_FORMAT if len(label) < 256 else "General") if node.added else ""
        look = (own, indent, fill, number_format, _is_bold(node), is_last)
        if look not in self._label_styles:
            self._label_styles[look] = list(self._new_label_styles(*look))
        for at, style in enumerate(self._label_styles[look], self.block.left):
            if at - self.block.left != own:
                self.worksheet.put(row, at, style_index(style), None)
            elif node.added:
                self.worksheet.put(row, at, style_index(style), label)
            else:
                write_printed(self.worksheet, self.styles, row, at, label, style)

    def _new_label_styles(
        self, own: int, indent: int, fill: str, number_format: str, bold: bool, is_last: bool
    ) -> Iterator[Format]:
        """One for each column of labels, of which the row uses its `own`."""
        for number, at in enumerate(range(self.block.left, self.block.first_figure)):
            look = self._row_style(bold, at, is_last)
            if number == own:
                look |= {"num_format": number_format} if number_format else {}
                yield self.styles.get(fill, align="left", indent=indent, text_wrap=True, **look)
            else:
                yield self.styles.get(GREY if number > own else self.tint, **look)

    def _figures(self, row: int, line: Line, is_last: bool) -> None:
        block, put, put_xml = self.block, self.worksheet.put, self.worksheet.put_xml
        bold = _is_bold(line.node)
        kind = (bold, is_last, *map(id, map(line.rules.__getitem__, block.column_at)))
        if (slots := self._rows.get(kind)) is None:
            slots = self._rows[kind] = [self._slot(line, c, bold, is_last) for c in block.columns]
        entries = line.entries
        for column, at, plain, shaded, entered_style, other_style, choice in slots:
            if plain or (column in entries and line.is_entered(column)):
                value = line[column]
                if not plain and line.is_override(column):
                    entered_style = self._override(row, at, line, column, is_last)
                put(row, at, entered_style, value)
                if type(value) is Decimal:
                    self.record.number(line, column, value)
                elif type(value) is str:
                    self.record.text("text", line, column, value)
            elif shaded and line[column] is None:
                put(row, at, other_style, None)
            else:
                put_xml(row, at, other_style, self.formulas.cell(block, line, row, column))
            if choice:
                self.drop_downs.add(choice, row, at)

    def _override(self, row: int, at: int, line: Line, column: str, is_last: bool) -> int:
        """Marks the cell, and gives its style. Its note is left to the Party's reason."""
        self.record.override(line, column)
        parts = figure(line.from_parts(column))
        message = f"The Party's own figure. The cell's parts give {parts}."
        prompt = {"validate": "any", "input_title": "Override", "input_message": message}
        self.worksheet.data_validation(row, at, row, at, prompt)
        look = self._row_style(_is_bold(line.node), at, is_last)
        look.update(align="right", num_format=NUMBER_FORMAT, shrink=True, underline=1)
        return style_index(self.styles.get(OVERRIDE, **look))

    def _slot(self, line: Line, column: Column, bold: bool, is_last: bool) -> _Slot:
        rule = line.rules[column.id]
        key = (column.id, id(rule.entry), rule.formula is None, id(rule.field), bold, is_last)
        slot = self._slots.get(key)
        if slot is None:
            slot = self._slots[key] = self._new_slot(column, rule, bold, is_last)
        return slot

    def _new_slot(self, column: Column, rule: Rule, bold: bool, is_last: bool) -> _Slot:
        at, field = self.block.column_at[column.id], rule.field or column.field
        # A unit that the header does not give is shown with the figure.
        unit = f' "{field.unit}"' if field.unit not in ("", column.field.unit) else ""
        # A cell that is open to an entry at any time is white, even while a formula fills it in.
        fill = DARK if rule is SHADED else ENTRY if rule.entry is Entry.ALWAYS else self.tint
        chooses = field.kind not in (Kind.NUMBER, Kind.TEXT) and rule.entry is not Entry.NEVER
        key = (field.kind, unit, fill, bold, is_last, at == self.block.left, at == self.block.right)
        if key not in self._looks:
            look = self._row_style(bold, at, is_last) | _field_style(field.kind, unit)
            entered = style_index(self.styles.get(ENTRY, **look))
            self._looks[key] = entered, style_index(self.styles.get(fill, **look))
        entered, other = self._looks[key]
        return _Slot(
            column.id,
            at,
            plain=rule.formula is None and rule is not SHADED,
            shaded=rule is SHADED,
            entered_style=entered,
            other_style=other,
            choice=field if chooses else None,
        )

    def _comment(self, row: int, at: int, line: Line, column: str) -> None:
        if not (comment := line.comment(column)):
            return
        shown = clipped(comment)
        self.record.text("comment", line, column, comment)
        height = row_height(line_count(shown, _NOTE_WIDTH) + 1) * 4 / 3  # in pixels
        self.worksheet.write_comment(row, at, shown, {"width": 300, "height": height})


def _field_style(kind: Kind, unit: str) -> dict[str, Any]:
    if kind is Kind.NUMBER:
        return {"align": "right", "num_format": NUMBER_FORMAT + unit, "shrink": True}
    return {"align": "left" if kind is Kind.TEXT else "center", "text_wrap": True}


@cache
def _is_bold(node: Node) -> bool:
    """A table's totals with the lettered categories beneath them, or else its sectors."""
    label = node.printed.label if node.printed else ""
    if node.parent is None:
        return bool(node.children or node.gathers or _SECTOR.match(label) or _TOTAL.match(label))
    above = node.parent.printed.label if node.parent.printed else ""
    return bool(node.depth == 1 and _CATEGORY.match(label) and not _SECTOR.match(above))


@cache
def _label_place(node: Node) -> tuple[int, int]:
    """Which column of labels a row's label is in, and how far it is indented there."""
    column = node.added.label_column if node.added else 0
    if column:
        return column, sum(
            each.added.label_column == column for each in node.chain[:-1] if each.added
        )
    return 0, min(node.depth, _DEEPEST_INDENT)
