"""One row of one table in one year, which calculates its cells as they are asked for."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from tables.address import Address, RowKey
from tables.declaration.fields import Field, Kind
from tables.declaration.nodes import Node
from tables.declaration.rules import SHADED, Entry, Rule, RuleSet
from tables.formulas import At, Formula
from tables.formulas.locality import is_local
from tables.values import ARITHMETIC, ZERO, Value, agree, published

if TYPE_CHECKING:
    from tables.engine.row_cache import CachedRow
    from tables.engine.sheet import Sheet

CellKind = Literal["entered", "calculated", "shaded"]

_NOTHING: Mapping[str, Value] = {}
_NEVER, _ALWAYS, _STATED = Entry.NEVER, Entry.ALWAYS, Entry.STATED  # an Enum is slow to ask


class Line(dict[str, Value]):
    """`line[column]` is the cell's value, at full precision.

    It is a dict so that a value, once calculated, costs no Python call to read again.
    """

    __slots__ = (
        "_accepting", "_unusual_columns", "cached", "children", "entries", "key", "node", "parent",
        "parts", "rule_set", "rules", "sheet",
    )  # fmt: skip

    # The sheet sets these once it knows what lies beneath.
    rule_set: RuleSet
    rules: Mapping[str, Rule]

    __hash__ = object.__hash__  # type: ignore[assignment]
    __eq__ = object.__eq__
    __ne__ = object.__ne__

    def __init__(self, sheet: Sheet, node: Node, key: RowKey, parent: Line | None) -> None:
        self.sheet, self.node, self.key, self.parent = sheet, node, key, parent
        self.children: Sequence[Line] = ()
        self.parts: Sequence[Line] = ()  # the lines that it totals
        self.entries = sheet.document.rows.get(key, _NOTHING)
        self.cached: CachedRow | None = None
        self._accepting: dict[str, bool] | None = None
        self._unusual_columns: Container[str] | None = None

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<Line {self.address('')}>"

    def __missing__(self, column: str) -> Value:
        rule = self.rules[column]
        if (stored := self.sheet.stored) is not None:
            value = stored.rows.get(self.key, _NOTHING).get(column, self.entries.get(column))
        elif rule.formula is None:
            value = None if rule is SHADED else self.entries.get(column)
        elif column in self.entries and self.accepts_entry(column):
            value = self.entries[column]
        else:
            value = rule.formula.evaluate(self)
        self[column] = value
        return value

    def accepts_entry(self, column: str) -> bool:
        """Whether an entry would stand in this cell, with the other cells as they are."""
        if (document := self.sheet.document).overrides and document.is_override(self.key, column):
            return self.rules[column] is not SHADED
        return self._is_open(column)

    def _is_open(self, column: str) -> bool:
        """Whether it takes an entry that is no override."""
        rule = self.rules[column]
        entry = rule.entry
        if rule.formula is None or entry is _NEVER or entry is _ALWAYS:
            return entry is not _NEVER
        if self._accepting is None:
            self._accepting = {}
        accepts = self._accepting.get(column)
        if accepts is None:
            beneath = (rule.beneath or rule.formula).evaluate(self)
            accepts = beneath is None if entry is _STATED else type(beneath) is not Decimal
            self._accepting[column] = accepts
            is_value = rule.beneath is None and not self.sheet.document.overrides
            if not accepts and is_value and self.sheet.stored is None:
                self.setdefault(column, beneath)
        return accepts

    def can_override(self, column: str) -> bool:
        return self.rules[column].formula is not None and self.field(column).kind is Kind.NUMBER

    def covers_parts(self, column: str) -> bool:
        """Whether it holds an override in a cell that would take no plain entry."""
        return self.sheet.document.is_override(self.key, column) and not self._is_open(column)

    def is_override(self, column: str) -> bool:
        """Whether the Party's own figure stands in a cell that its parts would calculate."""
        if column not in self.entries:
            return False
        if (document := self.sheet.document).overrides and document.is_override(self.key, column):
            return self.can_override(column)
        # A cell that is always open needs no mark: it is enough that its own row gives otherwise.
        rule = self.rules[column]
        if rule.entry is not _ALWAYS or not (rule.formula and is_local(rule.formula)):
            return False
        if not self.can_override(column):
            return False
        entry = self.entries[column]
        if type(self.from_parts(column)) is not Decimal or self.parts_give(column, entry):
            return False
        # A Party may round such a cell, and go on from the unrounded figure in the next.
        return not _is_rounding(entry, self._unrounded(rule.formula.bind(self)).evaluate(self))

    def _unrounded(self, bound: Formula) -> Formula:
        """The formula without the entries that stand in this row's open cells."""
        if not isinstance(bound, At):
            return bound.rebuilt([self._unrounded(each) for each in bound.operands])
        rule = bound.line.rules[bound.column]
        if bound.line is self and rule.entry is _ALWAYS and rule.formula:
            return self._unrounded(rule.formula.bind(self))
        return bound

    def from_parts(self, column: str) -> Value:
        """What the cell's formula gives, whatever is entered in the cell."""
        formula = self.rules[column].formula
        return formula.evaluate(self) if formula else None

    def parts_give(self, column: str, stated: Value) -> bool:
        """As `agrees`, whatever is entered in the cell."""
        formula, value = self.rules[column].formula, self.from_parts(column)
        if formula is None or agree(stated, value):
            return agree(stated, value)
        return agree(stated, value, formula.bind(self).magnitude(self))

    def is_entered(self, column: str) -> bool:
        """Whether the cell is a plain entry cell, or holds an entry in place of its formula."""
        rule = self.rules[column]
        if (stored := self.sheet.stored) is not None:
            if column in stored.rows.get(self.key, _NOTHING):
                return False
            if column in self.entries:
                return True
        if rule.formula is None:
            return rule is not SHADED
        return column in self.entries and self.accepts_entry(column)

    def is_fed(self, column: str) -> bool:
        """Whether a feed fills the cell, with no entry standing in its place."""
        return column in self.rule_set.fed

    def kind(self, column: str) -> CellKind:
        if self.is_entered(column):
            return "entered"
        return "shaded" if self.rules[column] is SHADED and self[column] is None else "calculated"

    def shown(self, column: str) -> Value:
        """The value as it leaves the program."""
        return self[column] if self.is_entered(column) else published(self[column])

    def parts_in(self, column: str) -> Sequence[Line]:
        """The lines that make up its total in a column. A shaded cell gives way to its parts."""
        if self._unusual_columns is None:
            unusual: set[str] = set()
            for part in self.parts:
                unusual.update(self.rules if part.node.gathers else part.rule_set.shaded)
            self._unusual_columns = unusual or ()
        if column not in self._unusual_columns:
            return self.parts
        found: list[Line] = []
        for part in self.parts:
            if part.rules[column] is SHADED:
                found += part.parts_in(column)
            elif part.parent is self and part in self.sheet.gathering:
                found += part.entered_within(column)
            else:
                found.append(part)
        return found

    def entered_within(self, column: str) -> list[Line]:
        """The topmost lines, from this one down, whose cell is fed, or entered and no override."""
        if self.is_fed(column) or (self.is_entered(column) and not self.covers_parts(column)):
            return [self]
        return [each for child in self.children for each in child.entered_within(column)]

    def formula(self, column: str) -> Formula | None:
        """The cell's formula over particular cells; None unless the cell is calculated."""
        formula = self.rules[column].formula
        return None if formula is None or self.is_entered(column) else formula.bind(self)

    def magnitude(self, column: str) -> Decimal:
        value = self[column]
        if not isinstance(value, Decimal):
            return ZERO
        formula = self.formula(column)
        return formula.magnitude(self) if formula else value.copy_abs()

    def agrees(self, column: str, stated: Value) -> bool:
        """Whether a figure that someone else calculated is this cell's, within the tolerance."""
        value = self[column]
        return agree(stated, value) or agree(stated, value, self.magnitude(column))

    @property
    def label(self) -> str:
        if self.node.printed:
            return self.node.printed.label
        return str(getattr(self.key, self.node.slots[-1]))

    @property
    def title(self) -> str:
        """The label, with as much of what lies above it as tells it from other rows."""
        repeats = self.node.chain or self.sheet.repeated_labels.get(self.label)
        if not repeats:
            return self.label
        above = self.parent.title if self.parent else self.sheet.table.headings.get(self.key.row)
        return f"{above} › {self.label}" if above else self.label

    @property
    def columns(self) -> Sequence[str]:
        return tuple(self.rules) if self.node is self.sheet.table.box else self.sheet.column_ids

    def address(self, column: str) -> Address:
        return tuple.__new__(Address, (*self.sheet.key, *self.key, column))  # quicker than a call

    def field(self, column: str) -> Field:
        return self.rules[column].field or self.node.columns[column].field

    def unit(self, column: str) -> str:
        field = self.field(column)
        return str(self[field.unit_column] or "") if field.unit_column else field.unit

    def comment(self, column: str) -> str:
        comments = self.sheet.document.comments.get(self.key)
        return comments.get(column, "") if comments else ""


def _is_rounding(entry: Value, exact: Value) -> bool:
    if not (isinstance(entry, Decimal) and isinstance(exact, Decimal)):
        return False
    half_a_digit = Decimal(5).scaleb(min(int(entry.as_tuple().exponent), -1) - 1)
    return agree(entry, exact) or ARITHMETIC.subtract(entry, exact).copy_abs() <= half_a_digit
