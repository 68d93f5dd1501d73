"""The cells of a placed row as edits: each one's value, its comment, and who calculated it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from tables.address import Address
from tables.declaration import ENTERED, SHADED, Column, Entry, Field, Kind, Rule
from tables.declaration.nodes import Node
from tables.editing import Claim, Edit
from tables.files.grids.grid import (
    NO_STORED_VALUE,
    Content,
    Grid,
    Position,
    cell_name,
)
from tables.files.importing.blocks import Block
from tables.files.importing.headings import Placed, cell_text
from tables.files.importing.labels import label, printable
from tables.files.importing.row_tree import SheetRow, Target
from tables.files.importing.stamp import Stamp
from tables.parsing import NumberFormat, Refusal, parse_text, parse_value
from tables.parsing.numbers import from_spreadsheet
from tables.parsing.units import shifted
from tables.parsing.value import parse_keys
from tables.problems import Place, Problem, stop_if_enough
from tables.values import Keys, Value

# What the official software prints in a text cell that the Party left empty.
_PROMPT = re.compile(r"\s*(\((please )?specify\)|no unit)\s*", re.IGNORECASE)
# Our export's formulas test for numbers or blanks first, or spell out one value.
_OWN_FORMULA = re.compile(r'IF\(.*(ISNUMBER\(|COUNT\(|""|&quot;)|\(?("|&quot;)')
# The official software prints a dash where it has nothing to calculate from.
_NO_RESULT = (NO_STORED_VALUE, "–")
_ONE_NUMBER = re.compile(r"\(?-?[\d.]+(E[-+]?\d+)?\)?")
_make = tuple.__new__  # several times quicker than a named tuple's own constructor


def _claim_if_fed(formula: str) -> Claim:
    """A formula in a cell for entries may be a feed's. Where none fills the cell, it is stored."""
    return Claim.CALCULATED if _OWN_FORMULA.match(formula) else Claim.STATED


class Context(NamedTuple):
    """What the sheets of one workbook share."""

    file: str
    numbers: NumberFormat
    stamp: Stamp | None
    constants: Claim  # of a cell that is not a spreadsheet formula
    listed: Counter[tuple[Node, str]]  # the labels in lists that run on over several sheets


class CellReader:
    def __init__(self, grid: Grid, context: Context) -> None:
        self.edits: list[Edit] = []
        self.notes: list[Problem] = []
        self.problems: list[Problem] = []
        self.comments = dict(grid.comments)  # those that no cell has taken yet
        self.stray_labels: set[Position] = set()  # labels in a column for values
        self._grid = grid
        self._file, self._numbers, self._stamp, self._constants, _ = context

    def read(self, line: tuple[str, ...], target: Target, block: Block) -> None:
        assert target.row
        number, constants, add = target.row.number, self._constants, self.edits.append
        year, table_id, row, location, subdivision = line
        value: Value
        rules: Mapping[str, Rule] = {}  # most rows of an official workbook never need them
        cells, formulas, comments = self._grid.rows[number], self._grid.formulas, self.comments
        file, sheet, row_name = self._file, self._grid.name, str(number + 1)
        bare = {} if self._stamp or self.stray_labels else _keys_of_number_columns(target.node)
        for at, letters, column, is_converted in block.layout.value_columns:
            content = cells.get(at)
            has_comment = comments and (number, at) in comments
            if content is None and not has_comment:
                continue
            address = _make(Address, (year, table_id, row, location, subdivision, column))
            place = _make(Place, (file, sheet, letters + row_name, None, None))
            # Nearly every cell of an official workbook is a bare figure or a key.
            if column in bare and not (has_comment or is_converted):
                value = _number(content) if type(content) is float else _keys(content, bare[column])
                if value is not None:
                    add(_make(Edit, (address, value, None, constants, place, False)))
                    continue
            if (number, at) in self.stray_labels:
                continue
            placed, field = block.layout.values[at], target.node.fields[column]
            rules = rules or _rules(target)
            rule, claim, value = rules[column], None, None
            if rule.formula and (number, at) in formulas:
                claim = self._claim((number, at), rule, target, placed.column)
            # An official sheet may repeat a printed label in a column for the Party's words.
            is_print = rule is SHADED and field.kind is Kind.TEXT and not target.node.chain
            if content is not None and not (is_print and _repeats_label(content, target.row)):
                try:
                    value = self._value(content, field, placed, address)
                except Refusal as refusal:
                    self._object(refusal.at(place, address), content, rule, field, bool(claim))
            comment = self.comment((number, at), address) if has_comment else None
            if value is not None or comment:
                is_entry = rule.formula is None and rule is not SHADED
                if is_entry and self._stamp and (number, at) in formulas:
                    claim = _claim_if_fed(formulas[number, at])
                claim = claim or constants
                self.edits.append(Edit(address, value, comment, claim, place, value is None))

    def _claim(self, at: Position, rule: Rule, target: Target, column: Column) -> Claim | None:
        """What a formula in a calculated cell says of its result. None if it is an entry."""
        formula, result = self._grid.formulas[at], self._grid.rows.get(at[0], {}).get(at[1])
        if not self._stamp:
            return None if _is_bare_total(target, column, rule) else Claim.STATED
        if rule.entry not in (Entry.DIRECT, Entry.ALWAYS) or _OWN_FORMULA.match(formula):
            return Claim.CALCULATED
        if formula and not _ONE_NUMBER.fullmatch(formula):
            return None
        # It may be ours or a person's, so the calculation decides.
        is_open = rule.entry is Entry.DIRECT and isinstance(result, float)
        return Claim.STATED if is_open else Claim.CALCULATED

    def _value(self, content: Content, field: Field, placed: Placed, address: Address) -> Value:
        is_text = field.kind is not Kind.NUMBER and content not in field.choices
        if is_text and not self._stamp and _PROMPT.fullmatch(str(content)):
            return None
        if is_text and isinstance(content, str):
            content = printable(content)
        value = parse_value(content, field, self._numbers)
        if placed.shift and isinstance(value, Decimal) and field.unit == placed.column.field.unit:
            return shifted(value, placed.shift)
        if self._stamp and isinstance(content, float) and isinstance(value, Decimal):
            return self._stamp.exact(address, value)
        if self._stamp and isinstance(value, str):
            return parse_text(self._stamp.whole("text", address, value))
        return value

    def _object(
        self, problem: Problem, content: Content, rule: Rule, field: Field, is_result: bool
    ) -> None:
        """A cell that we calculate anyway is no reason to refuse a workbook."""
        calculated = rule.entry in (Entry.NEVER, Entry.STATED) or is_result
        is_number, is_official = field.kind is Kind.NUMBER, not self._stamp
        # Where results look like entries, it repeats a word, or a key that only its parts take.
        if self._constants is Claim.STATED and rule.formula:
            calculated = calculated or not is_number or bool(parse_keys(str(content)))
        # No figure rests on a description or a mark, in which a Party may use words of its own.
        # Figures do rest on a unit, but a notation key in its place names none.
        column = problem.address and problem.address.column
        is_mark = problem.code == "not_a_choice" and (column != "unit" or parse_keys(str(content)))
        is_remark = is_official and (is_mark or column == "description") and not calculated
        if not (calculated or is_remark):
            self.problems.append(problem)
            stop_if_enough(self.problems)
        elif content not in _NO_RESULT and (is_number or is_remark):
            what = "shaded" if rule is SHADED else "a description" if is_remark else "calculated"
            message = f"{problem.message} The cell is {what}, and was passed over."
            self.notes.append(Problem("cell_not_read", message, problem.place, problem.address))

    def comment(self, at: Position, address: Address) -> str | None:
        text = self.comments.pop(at, None)
        if text and self._stamp:
            text = self._stamp.whole("comment", address, text)
        try:
            return text and parse_text(printable(text))
        except Refusal as refusal:
            self.problems.append(
                refusal.at(Place(self._file, self._grid.name, cell_name(*at)), address)
            )
            return None


@cache
def _keys_of_number_columns(node: Node) -> dict[str, Keys]:
    fields = ((column, node.fields[column]) for column in node.columns)
    return {column: field.keys for column, field in fields if field.kind is Kind.NUMBER}


# Totals repeat their parts, and each workbook of a series repeats the trends.
@lru_cache(maxsize=16_384)
def _number(content: float) -> Decimal | None:
    try:
        return from_spreadsheet(content)
    except Refusal:
        return None


def _keys(content: Content | None, allowed: Keys) -> Keys | None:
    """Notation keys that need no second look; None for anything else."""
    found = parse_keys(content) if type(content) is str else None
    return found if found and found <= allowed else None


def _repeats_label(content: Content, row: SheetRow) -> bool:
    return set(label(cell_text(content)).words) <= {"year", *label(row.text).words}


def _rules(target: Target) -> Mapping[str, Rule]:
    """Which of its cells are calculated, given the rows that the sheet has beneath it."""
    node = target.node
    counted = [child for child in node.children if child.declared.counted]
    has_parts = any(child.printed or not node.can_be_plain for child in counted) or any(
        child.added and child.declared.counted for child, _ in target.children
    )
    return node.total_rules if has_parts or node.gathers else node.plain_rules


def _is_bare_total(target: Target, column: Column, rule: Rule) -> bool:
    """Whether the cell sums rows of which the sheet has none, and may be entered in their place."""
    node = target.node
    is_plain_sum = column.rule is ENTERED and not (column.total or node.own_rule(column.id))
    has_parts = node.gathers or any(each.row or each.children for each in target.children.values())
    return rule.entry is Entry.DIRECT and is_plain_sum and not has_parts
