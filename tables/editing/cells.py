"""Applies edits to cells: the one place that decides what may be entered where."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from decimal import Decimal

from tables.address import ALL_YEARS, Address, RowKey, SheetKey
from tables.declaration import SHADED, Entry, Kind, Table
from tables.declaration.nodes import Node
from tables.editing.draft import Draft, Lines, RowAddress
from tables.editing.edits import Claim, Edit
from tables.editing.factors import inherited_factors
from tables.editing.messages import (
    difference_note,
    direct_entry_above,
    direct_entry_note,
    override_note,
    shown,
    why_closed,
)
from tables.editing.plan import Plan, plan_documents
from tables.editing.pruning import covered_entries, drop_mirrored_rows, drop_repeated_estimates
from tables.engine import Document, Inventory, Line
from tables.garbage import free_inventories
from tables.lazy import lazy
from tables.limits import LIMITS
from tables.problems import InputError, Problem, stop_if_enough
from tables.values import agree, rounds_to

MANY_CELLS = 20_000  # past which a save spares memory, and not time
_REPEATED = (Claim.STATED, Claim.CALCULATED)
# An Enum is slow to ask for a member, and an import asks for each of its cells.
_NEVER, _DIRECT, _STANDS_IN = Entry.NEVER, Entry.DIRECT, Entry.STATED
_ENTERED, _LISTED, _CALCULATED = Claim.ENTERED, Claim.LISTED, Claim.CALCULATED
_OVERRIDE, _STATED = Claim.OVERRIDE, Claim.STATED


def plan_edits(
    inventory: Inventory,
    edits: Iterable[Edit],
    *,
    whole: Collection[SheetKey] = (),
    importing: bool = False,
) -> Plan:
    """Work out a write, or raise InputError with all of its problems.

    whole      sheets that the edits state in full: what they do not mention there is removed
    importing  a number beneath a directly entered total replaces it, with a note. In a plain write
               that is refused, so that no typed figure disappears unseen
    """
    return _Write(inventory, whole, importing).plan(edits)


class _Write:
    def __init__(self, inventory: Inventory, whole: Collection[SheetKey], importing: bool) -> None:
        self.before, self.importing = inventory, importing
        self.draft = Draft(inventory)
        self.draft.documents.update({key: Document() for key in sorted(whole)})
        self.edits: dict[Address, Edit] = {}
        self.rows: dict[RowAddress, Node] = {}  # those that the edits name
        self.problems: list[Problem] = []
        self.notes: list[Problem] = []

    def plan(self, edits: Iterable[Edit]) -> Plan:
        for edit in edits:
            self._collect(edit)
        is_long = len(self.edits) > MANY_CELLS and not self.importing
        on_trial = self._place_all()
        if is_long:
            free_inventories()
        self._judge_all(on_trial)
        if self.problems:
            raise InputError(self.problems)
        if is_long:
            self.edits.clear()
            self.rows.clear()
            free_inventories()
        plan = plan_documents(self.before, self.draft.documents)
        plan.notes = self.notes
        return plan

    def _place_all(self) -> list[Edit]:
        same_rows = not self.draft.documents
        same_rows &= not self._add_rows()
        # Whether a total takes an entry depends on the cells beneath it, which the same write may
        # change. So all values go in on trial, and those that do not stand come out again.
        lines = Lines(self.before if same_rows else self.draft.inventory())
        lines.update(self._shifting_lines(lines))
        return [edit for at, edit in self.edits.items() if self._place(edit, lines[at[:5]])]

    def _judge_all(self, on_trial: list[Edit]) -> None:
        lines = Lines(trial := self.draft.inventory())
        for edit in on_trial:
            self._judge(edit, lines[edit.address[:5]])
        for line, column in covered_entries(self.draft, trial, {e.address for e in on_trial}):
            self._drop_covered(line, column)
        drop_repeated_estimates(self.draft, self.edits.values(), self._fed_tables)
        drop_mirrored_rows(self.draft, trial, self.rows, self._fed_tables)

    def _collect(self, edit: Edit) -> None:
        if self.problems:
            stop_if_enough(self.problems)
        address = edit.address
        node = self.rows.get(address[:5])
        if node is None or address.column not in node.columns:
            edition = self.before.edition
            if problem := edition.address_problem(address, edit.place):
                self.problems.append(problem)
                return
            node = edition.by_id[address.table].node(address.row_key)
            assert node
            self.rows[address[:5]] = node
        first = self.edits.setdefault(address, edit)
        if first is edit:
            return
        comment = first.comment if edit.comment is None else edit.comment
        # Each workbook of a series repeats the tables that span years: the last one stands.
        repeated = edit.address.year == ALL_YEARS and {first.claim, edit.claim} <= set(_REPEATED)
        if first.keep_value or first.claim is Claim.CALCULATED:
            kept = first if edit.keep_value else edit
        elif edit.keep_value or edit.claim is Claim.CALCULATED or first.value == edit.value:
            kept = first
        elif repeated:
            kept = first if edit.value is None else edit
        else:
            where = f" ({first.place})" if str(first.place) else ""
            message = (
                f"This cell is given twice, as {shown(first.value)}{where} and as "
                f"{shown(edit.value)}. Keep one."
            )
            self._refuse("duplicate_cell", message, edit)
            return
        self.edits[edit.address] = kept._replace(comment=comment)

    def _add_rows(self) -> bool:
        """Whether any was missing."""
        added = [self.draft.add_row(SheetKey(*row[:2]), RowKey(*row[2:])) for row in self.rows]
        for sheet, document in self.draft.documents.items():
            if problem := too_many_rows(self.before.edition.by_id[sheet.table], sheet, document):
                raise InputError([*self.problems, problem])
        return any(added)

    @lazy
    def _fed_tables(self) -> set[str]:
        """Those that a feed fills, or may fill after this write."""
        edition, edited = self.before.edition, {row[1] for row in self.rows}
        unused = self.before.unused & edition.unused(edited)
        return {feed.target for feed in edition.acting_feeds(unused)}

    def _shifting_lines(self, lines: Lines) -> dict[RowAddress, Line]:
        """The rows whose rules depend on other entries, as this write leaves them.

        They are totals only while others hold something, or a feed may fill them. The latter
        matters only to a file, whose calculated cells must not become entries.
        """
        fed = self._fed_tables
        if fed and all(edit.claim is not _CALCULATED for edit in self.edits.values()):
            fed = set()
        tables = self.before.edition.by_id
        if holding := {row[1] for row in self.rows if tables[row[1]].held}:
            edits = self.edits.items()
            fed = fed | {a.table for a, e in edits if e.claim is _CALCULATED and a.table in holding}
        rows = [row for row, node in self.rows.items() if node.declared.gathers_if or row[1] in fed]
        if not rows:
            return {}
        sheets, written = {row[:2] for row in rows}, Draft(self.draft.inventory())
        for at, edit in self.edits.items():
            if at.column and (fed or at[:2] in sheets):
                if edit.comment is not None:
                    written.comment(at, edit.comment)
                if not (edit.keep_value or (fed and edit.claim is _CALCULATED)):
                    written.set(lines[at[:5]], at.column, edit.value)
        for edit in inherited_factors([*self.edits.values()], written.inventory()) if fed else ():
            self.edits[edit.address] = edit
            written.set(lines[edit.address[:5]], edit.address.column, edit.value)
        after = Lines(written.inventory())
        return {row: after[row] for row in rows}

    def _place(self, edit: Edit, line: Line) -> bool:
        """Put the value in. True if it is in a calculated cell, and so has yet to be judged."""
        address, column = edit.address, edit.address.column
        if not column:
            return False
        if edit.comment and (added := line.node.added) and added.lists:
            message = f"This line repeats another table, and takes no explanation. {added.help}"
            self._refuse("calculated_cell", message, edit)
            return False
        if edit.comment is not None:
            self.draft.comment(address, edit.comment)
        if edit.keep_value:
            return False
        rule = line.rules[column]
        if rule is SHADED:
            if edit.value is not None:
                message = f"This cell is shaded and holds nothing, so not {shown(edit.value)}."
                self._object("shaded_cell", message, edit, refuse=edit.claim not in _REPEATED)
            return False
        if rule.formula is None:
            self.draft.set(line, column, edit.value)
            return False
        if edit.claim is _OVERRIDE or (edit.claim not in _REPEATED and self._is_overridden(edit)):
            return self._place_override(edit, line)
        if rule.from_files and not _may_state(edit, line):
            return edit.value is not None or edit.claim is _ENTERED
        if rule.entry is _STANDS_IN:
            may_be_fed = edit.claim is _CALCULATED and line.sheet.offered
            if may_be_fed and line.from_parts(column) is not None:
                return False  # as an entry, it would win over the feed
            if edit.value is not None or edit.claim not in _REPEATED:
                self.draft.set(line, column, edit.value)
        elif rule.entry is not _NEVER and edit.claim is not _CALCULATED:
            self.draft.set(line, column, edit.value)
        return edit.value is not None or (edit.claim is _ENTERED and rule.entry is _NEVER)

    def _is_overridden(self, edit: Edit) -> bool:
        """An entry in an overridden cell is its new override. Clearing the cell removes that."""
        address = edit.address
        document = self.draft.documents[address.sheet_key]
        return bool(document.overrides) and document.is_override(address.row_key, address.column)

    def _place_override(self, edit: Edit, line: Line) -> bool:
        address = edit.address
        if not line.can_override(address.column):
            message = "Only a calculated figure can be overridden, and this cell holds words."
            self._refuse("calculated_cell", message, edit)
            return False
        # A cell that is always open takes the figure as it takes any other.
        needs_mark = line.rules[address.column].entry is not Entry.ALWAYS
        self.draft.set(line, address.column, edit.value, override=needs_mark)
        if edit.value is None and edit.comment is None and edit.claim is _ENTERED:
            self.draft.comment(address, "")  # the reason goes with its override
        return edit.value is not None

    def _judge(self, edit: Edit, line: Line) -> None:
        column = edit.address.column
        rule = line.rules[column]
        if rule.formula is None:  # a summary row, whose parts took none of their values
            self.draft.set(line, column, edit.value)
            return
        if line.is_override(column) and edit.value == line[column]:
            if edit.claim in _REPEATED and rounds_to(line.from_parts(column), edit.value):
                self.draft.set(line, column, None)
            elif not line.parts_give(column, edit.value):
                self.notes.append(override_note(edit, line))
            return
        placed = rule.entry is _STANDS_IN or edit.claim is not _CALCULATED
        if rule.from_files and not _may_state(edit, line):
            placed = False
        if placed and rule.entry is not _NEVER and line.is_entered(column):
            if edit.claim in _REPEATED and agree(edit.value, rule.formula.evaluate(line)):
                self.draft.set(line, column, None)  # the formula gives it, and stays live
            elif edit.claim is _STATED and rule.entry is _DIRECT and type(edit.value) is Decimal:
                self.notes.append(direct_entry_note(edit))
            return
        if placed:
            self.draft.set(line, column, None)
        if edit.claim is _ENTERED:
            self._refuse("calculated_cell", why_closed(line, column), edit)
        elif edit.claim is _LISTED and line[column] is None:
            message = f"{why_closed(line, column)} Without them {shown(edit.value)} is lost."
            self._refuse("calculated_cell", message, edit)
        elif not (
            (isinstance(edit.value, str) and line.field(column).kind is not Kind.CHOICES)
            or agree(edit.value, line[column])
            or (edit.claim is _STATED and rounds_to(line[column], edit.value))
            or line.agrees(column, edit.value)  # last, because it looks at every cell beneath
        ):
            self.notes.append(difference_note(line, column, edit.value, edit.place))

    def _drop_covered(self, line: Line, column: str) -> None:
        entry = line.entries[column]
        self.draft.set(line, column, None)
        if not isinstance(entry, Decimal) or line.agrees(column, entry):
            return
        if self.importing:
            self.notes.append(difference_note(line, column, entry))
        else:
            self.problems.append(direct_entry_above(line, column))

    def _refuse(self, code: str, message: str, edit: Edit) -> None:
        self._object(code, message, edit, refuse=True)

    def _object(self, code: str, message: str, edit: Edit, *, refuse: bool) -> None:
        problem = Problem(code, message, edit.place, edit.address)
        (self.problems if refuse else self.notes).append(problem)


def _may_state(edit: Edit, line: Line) -> bool:
    if edit.claim is _ENTERED:
        return edit.address.column in line.entries
    return edit.claim is not _CALCULATED


def too_many_rows(table: Table, sheet: SheetKey, document: Document) -> Problem | None:
    if len(document.rows) <= LIMITS.added_rows:
        return None
    count = sum(1 for key in document.rows if (node := table.node(key)) and node.added)
    if count <= LIMITS.added_rows:
        return None
    message = (
        f"Table {table.id} would have {count:,} added rows in one year. "
        f"The limit is {LIMITS.added_rows:,}."
    )
    return Problem("limit_exceeded", message, details=sheet._asdict() | {"limit": "added_rows"})
