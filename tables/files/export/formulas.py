"""Each calculated cell's live formula, kept within what Excel accepts."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from tables.address import ALL_YEARS
from tables.engine.line import Line
from tables.files.export.layout import WORKINGS_SHEET, Block, Layout
from tables.files.export.references import ANY_ROW, InAnyRow, References
from tables.files.export.worksheet import calculated, xml_text
from tables.formulas import AllOf, AnyOf, Col, Compare, Condition, Constant, First, Formula, Sum
from tables.formulas.arithmetic import Max, Min
from tables.formulas.base import Aggregate, At
from tables.formulas.cases import When
from tables.formulas.change import Direction
from tables.formulas.locality import is_local
from tables.formulas.references import SAME, Ref
from tables.formulas.shortcuts import Once
from tables.formulas.terms import Book, Term
from tables.formulas.units import SharedUnit
from tables.values import Keys, Value, published

# Excel takes 8,192 characters, but also only 16,384 bytes once parsed, which short references
# reach first.
MOST_CHARACTERS = 6000
MOST_ARGUMENTS, MOST_LEVELS = 255, 64

_GROUP = 64  # operands in one cell of the workings
_SHORT = 200  # characters of an operand that is not worth a cell of its own
_ASSOCIATIVE = (Sum, Min, Max, First, AllOf, AnyOf)
_PLAIN_BINDING = (Formula.bind, Aggregate.bind, Sum.bind, When.bind)
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")
_NO_MARKS = bytes(set(range(256)) - set(b"(),"))

Working = tuple[str, Value, str]  # what it is part of, its value, and its formula
_Pattern = list[str] | None  # a formula that is alike in all rows, cut where the row's number goes


class FormulaCache:
    """What the workbooks of one submission share, so that each works out only its own year.

    A cell of a table that spans years has one formula in all workbooks of years that it does not
    read, as long as those tables and its workings stand in the same place. So a workbook is the
    same whichever were written before it.
    """

    def __init__(self) -> None:
        self.cells: dict[tuple[Line, str], _Shared] = {}
        self._places: object = None
        # These hold in any layout: the patterns that read only their own row, by where its columns
        # stand; and the plain sums, by their worksheet and the places of their cells.
        self.patterns: dict[Hashable, _Pattern] = {}
        self.sums: dict[Hashable, str] = {}

    def lay_out(self, layout: Layout) -> None:
        blocks = (block for own in layout.worksheets.values() for block in own)
        places = [(b.worksheet, b.first_row) for b in blocks if b.sheet.year == ALL_YEARS]
        if places != self._places:
            self._places, self.cells = places, {}


class _Shared(NamedTuple):
    cell: str
    years_read: set[str]
    workings: dict[int, Working]
    first_working: int  # its row


def excel_accepts(formula: str) -> bool:
    if len(formula) > MOST_CHARACTERS:
        return False
    if formula.count("(") <= MOST_LEVELS and formula.count(",") < MOST_ARGUMENTS:
        return True
    arguments: list[int] = []
    for mark in _QUOTED.sub("", formula).encode().translate(None, _NO_MARKS).decode():
        if mark == "(":
            arguments.append(1)
        elif mark == ",":
            arguments[-1] += 1
        elif len(arguments) > MOST_LEVELS or arguments.pop() > MOST_ARGUMENTS:
            return False
    return True


class _Working(Formula):
    """A part of a formula that has a cell of its own."""

    def __init__(self, reference: str, value: Value) -> None:
        self.reference, self.value = reference, value

    def evaluate(self, line: Line) -> Value:
        return self.value

    def spreadsheet(self, book: Book) -> Term:
        return Term.cell(self.reference)


class Formulas:
    """The formulas of one workbook. `workings` collects the cells of its hidden sheet."""

    def __init__(self, layout: Layout, keys: Keys, cache: FormulaCache) -> None:
        self.workings: dict[int, Working] = {}  # by their rows
        self._layout, self._cache = layout, cache
        cache.lay_out(layout)
        self._books = {
            name: References(layout, name, keys) for name in (*layout.worksheets, WORKINGS_SHEET)
        }
        self._patterns: dict[tuple[Block, Formula], _Pattern] = {}

    def cell(self, block: Block, line: Line, row: int, column: str) -> str:
        """The formula and the value of a calculated cell, for `put_xml`."""
        year = self._layout.year
        shared = self._cache.cells.get((line, column))
        if shared and year not in shared.years_read:
            if not shared.workings:
                return shared.cell
            if shared.first_working == len(self.workings):
                self.workings.update(shared.workings)
                return shared.cell
        declared, value = line.rules[column].formula, published(line[column])
        if declared is None:
            return calculated(value, xml_text(self._literal(line, column)))
        try:
            pattern = self._patterns[block, declared]
        except KeyError:
            pattern = self._patterns[block, declared] = self._pattern(block, line, declared)
        if pattern:
            return calculated(value, str(row + 1).join(pattern))
        bound, earlier = declared.bind(line), len(self.workings)
        formula = self._of_sum(bound, block.worksheet) or self._of_bound(bound, line, column, block)
        cell = calculated(value, formula)
        if block.sheet.year == ALL_YEARS and year not in (years := _years_read(bound)):
            workings = {at: self.workings[at] for at in range(earlier, len(self.workings))}
            self._cache.cells[line, column] = _Shared(cell, years, workings, earlier)
        return cell

    def _of_sum(self, bound: Formula, worksheet: str) -> str:
        """Empty unless it only adds up cells of this workbook, and fits in one cell."""
        if type(bound) is not Sum or not bound.operands:
            return ""
        locate = self._layout.locate
        spots = [locate(c.line, c.column) if type(c) is At else None for c in bound.operands]
        if None in spots:
            return ""
        sums, key = self._cache.sums, (worksheet, *spots)
        if key not in sums:
            formula = bound.spreadsheet(self._books[worksheet]).full
            sums[key] = xml_text(formula) if excel_accepts(formula) else ""
        return sums[key]

    def _of_bound(self, bound: Formula, line: Line, column: str, block: Block) -> str:
        if not self._is_live(bound):
            return xml_text(self._literal(line, column))
        book = self._books[block.worksheet]
        formula = bound.spreadsheet(book).full
        if not excel_accepts(formula):
            fitted = self._fitted(bound, line, str(self._layout.locate(line, column)))
            formula = fitted.spreadsheet(book).full
        return xml_text(formula)

    def _literal(self, line: Line, column: str) -> str:
        """Still a formula, which tells the importer that it is no entry."""
        formula = Term.literal(line[column]).full
        if len(formula) <= MOST_CHARACTERS:
            return formula
        owner = str(self._layout.locate(line, column))
        return self._serialize(self._moved(Constant(line[column]), line, owner, ""))

    def _pattern(self, block: Block, line: Line, declared: Formula) -> _Pattern:
        if not is_local(declared):
            return self._new_pattern(block, line, declared)
        patterns, key = self._cache.patterns, (declared, block.first_figure, *block.column_at)
        if key not in patterns:
            patterns[key] = self._new_pattern(block, line, declared)
        return patterns[key]

    def _new_pattern(self, block: Block, line: Line, declared: Formula) -> _Pattern:
        general = _for_any_row(declared, line, block.column_at)
        if general is None:
            return None
        formula = general.bind(line).spreadsheet(self._books[block.worksheet]).full
        fits = excel_accepts(formula.replace(ANY_ROW, "99999"))
        return xml_text(formula).split(ANY_ROW) if fits else None

    def _is_live(self, bound: Formula) -> bool:
        """Whether it reads any cell of this workbook."""
        if isinstance(bound, At):
            return self._layout.locate(bound.line, bound.column) is not None
        return isinstance(bound, _Working) or any(map(self._is_live, bound.operands))

    def _serialize(self, bound: Formula) -> str:
        """With every sheet named, so never shorter than where it ends up."""
        return bound.spreadsheet(self._books[WORKINGS_SHEET]).full

    def _fitted(self, bound: Formula, line: Line, owner: str) -> Formula:
        """The same tree, with as much moved to the workings as makes it fit in one cell."""
        if not isinstance(bound, Condition) and not self._is_live(bound):
            bound = Constant(bound.evaluate(line))
        bound = _regrouped(bound)
        if bound.operands:
            bound = bound.rebuilt([self._fitted(each, line, owner) for each in bound.operands])
        for longest in (_SHORT, 0):
            if excel_accepts(self._serialize(bound)):
                return bound
            bound = bound.rebuilt(
                [
                    self._moved(each, line, owner, formula)
                    if (each.operands or not self._is_live(each))
                    and len(formula := self._serialize(each)) > longest
                    else each
                    for each in bound.operands
                ]
            )
        if excel_accepts(self._serialize(bound)):
            return bound
        if isinstance(bound, _ASSOCIATIVE) and len(bound.operands) > 2:
            return self._fitted(_grouped(bound, (len(bound.operands) + 1) // 2), line, owner)
        return self._moved(bound, line, owner, "")  # such as a long text: its value alone

    def _moved(self, bound: Formula, line: Line, owner: str, formula: str) -> Formula:
        value = bound.evaluate(line)
        row = len(self.workings)
        self.workings[row] = (owner, value, formula)
        working = _Working(f"{WORKINGS_SHEET}!B{row + 1}", value)
        return Compare(working, "=", Constant(1)) if isinstance(bound, Condition) else working


def _for_any_row(declared: Formula, line: Line, column_at: Mapping[str, int]) -> Formula | None:
    """The tree with its own row left open; None if it differs from row to row in other ways."""
    if type(declared) is Col:
        at = column_at.get(declared.column)
        return None if at is None else InAnyRow(line, declared.column, at)
    if type(declared) is Ref:
        fixed = declared.row and SAME not in (declared.location, declared.subdivision)
        return declared if fixed else None
    if type(declared) is Once:
        return declared
    if type(declared) is Direction:  # which only adds words
        return _for_any_row(declared.operands[0], line, column_at)
    if type(declared).bind not in _PLAIN_BINDING or type(declared).bind_all is not Formula.bind_all:
        return None
    operands = [_for_any_row(operand, line, column_at) for operand in declared.operands]
    return None if None in operands else declared.rebuilt([each for each in operands if each])


def _years_read(bound: Formula) -> set[str]:
    years, left = set(), [bound]
    while left:
        if isinstance(each := left.pop(), At):
            years.add(each.line.sheet.year)
        else:
            left += each.operands
    return years


def _regrouped(bound: Formula) -> Formula:
    """An operation on very many operands as one on a few groups of them."""
    if isinstance(bound, SharedUnit):
        return bound.condensed()
    while isinstance(bound, _ASSOCIATIVE) and len(bound.operands) > _GROUP:
        bound = _grouped(bound, _GROUP)
    return bound


def _grouped(bound: Formula, size: int) -> Formula:
    starts = range(0, len(bound.operands), size)
    return bound.rebuilt([bound.rebuilt(bound.operands[at : at + size]) for at in starts])
