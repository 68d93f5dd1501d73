"""One table in one year: its declaration laid out over the Party's rows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tables.address import DOCUMENTATION_ROW, Address, RowKey, SheetKey
from tables.declaration.columns import Column
from tables.declaration.nodes import Node
from tables.declaration.rules import RuleSet
from tables.declaration.table import Notice, Table
from tables.engine.document import Document
from tables.engine.feeding import Offer, apply_feed, lines_beneath
from tables.engine.in_force import InForce
from tables.engine.line import CellKind, Line
from tables.engine.row_cache import restore_rows
from tables.lazy import lazy
from tables.values import Value, published

if TYPE_CHECKING:
    from tables.engine.inventory import Inventory

_make = tuple.__new__  # several times quicker than a named tuple's own constructor


class Cell(NamedTuple):
    """A cell as it leaves the program."""

    address: Address
    value: Value
    kind: CellKind
    unit: str
    comment: str
    override: bool = False  # an entry that stands in place of what its parts give


class Sheet:
    def __init__(self, inventory: Inventory, year: str, table: Table) -> None:
        self.inventory, self.year, self.table = inventory, year, table
        self.key = SheetKey(year, table.id)
        self.document = inventory.documents.get(self.key) or Document()
        self._laid_out: dict[RowKey, Line] = {}
        self.memo: dict[object, Any] = {}  # what a formula works out once for all its cells
        self.reached: dict[str, list[Sheet]] = {}  # the sheets that its references lead to
        self.offered: dict[Line, dict[str, Offer]] = {}  # by its feeds
        self._feeds = inventory.feeds.get(table.id, ())
        self.fed_rows = {key: None for feed in self._feeds for key in feed.rows(self)}
        self._labels = self._added_labels()
        self.gathering: dict[Line, None] = {}  # the lines that total rows elsewhere
        self.box: Line | None = None
        self._begin()

    def _begin(self) -> None:
        inventory, table = self.inventory, self.table
        for root in table.roots:
            self._lay_out(root, RowKey(root.id), None)
        self.by_key: dict[RowKey, Line] = self._laid_out
        # In printed order, without the documentation box.
        self.lines: list[Line] = list(self._laid_out.values())
        for line in self.gathering:
            _settle(line, [*line.parts, *_gathered(line)])
        for feed in self._feeds:
            apply_feed(self, feed)
        if row_cache := inventory.row_cache(self.key):
            self.stored = None  # the cache is quicker than loading
            restore_rows(self.lines, row_cache)
        if table.box:
            self.box = Line(self, table.box, RowKey(DOCUMENTATION_ROW), None)
            _settle(self.box, ())
            self.by_key[self.box.key] = self.box

    @lazy
    def stored(self) -> Document | None:
        """Its calculated values, if they are known. Many sheets are asked for their rows alone."""
        return self.inventory.results.get(self.key)

    @lazy
    def in_force(self) -> InForce:
        return self.inventory.in_force(*self.key)

    @lazy
    def gathered_by(self) -> dict[Line, list[Line]]:
        """For a line, those elsewhere in the table that total it."""
        heads = defaultdict(list)
        for head in self.gathering:
            for part in head.parts:
                if part.parent is not head:
                    heads[part].append(head)
        return heads

    def find(self, key: RowKey) -> Line | None:
        return self.by_key.get(key)

    def line(self, row: str, location: str = "", subdivision: str = "") -> Line:
        return self.by_key[RowKey(row, location, subdivision)]

    def lines_of(self, row: str) -> Sequence[Line]:
        """Every line with this code, whatever its labels."""
        return self._by_row.get(row, ())

    @lazy
    def columns(self) -> tuple[Column, ...]:
        """The table's columns, with a run of years cut after the last one that is reported."""
        series = [column.id for column in self.table.columns if column.series]
        if not series:
            return self.table.columns
        reported = set(self.inventory.years).union(*self.document.rows.values())
        while series and series[-1] not in reported:
            series.pop()
        return tuple(
            column
            for column in self.table.columns
            if not column.series or column.id in (reported if column.sparse else series)
        )

    @lazy
    def column_ids(self) -> tuple[str, ...]:
        return tuple(column.id for column in self.columns)

    @lazy
    def shown_lines(self) -> list[Line]:
        """The lines that a form or a workbook shows."""
        if not self.table.hides_rows:
            return self.lines
        hidden: set[Line] = set()
        for line in self.lines:
            shown = line.node.printed.shown if line.node.printed else None
            if line.parent in hidden or (shown and not line.entries and not shown.holds(line)):
                hidden.add(line)
        return [line for line in self.lines if line not in hidden]

    @lazy
    def repeated_labels(self) -> dict[str, bool]:
        labels = Counter(line.label for line in self.lines if line.node.printed)
        return {label: count > 1 for label, count in labels.items()}

    def notices(self) -> list[Notice]:
        return [notice for notice in self.table.notices if notice.when.holds(self.lines[0])]

    def cells(self, rows: Container[str] = (), columns: Container[str] = ()) -> Iterator[Cell]:
        """Every cell that has a value or a comment. Row codes and columns narrow them."""
        for line in [*self.shown_lines, *([self.box] if self.box else [])]:
            if rows and line.key.row not in rows:
                continue
            comments = self.document.comments.get(line.key, {})
            for column in line.columns:
                if columns and column not in columns:
                    continue
                value = line[column]
                if value is not None or column in comments:
                    kind = line.kind(column)
                    shown = value if kind == "entered" else published(value)
                    comment = comments.get(column, "")
                    override = kind == "entered" and line.is_override(column)
                    address, unit = line.address(column), line.unit(column)
                    yield Cell(address, shown, kind, unit, comment, override)

    def results(self) -> Document:
        """Every calculated value at full precision, to be stored and given to a later inventory."""
        if self.stored is not None:
            return self.stored
        results = Document()
        calculated: dict[RuleSet, list[str]] = {}
        for line in self.lines:
            rule_set, entries = line.rule_set, line.entries
            if rule_set not in calculated:
                calculated[rule_set] = [c for c in self.column_ids if c in rule_set.calculated]
            values: dict[str, Value] = {
                column: value
                for column in calculated[rule_set]
                if (value := line[column]) is not None
                and not (column in entries and line.is_entered(column))
            }
            if values:
                results.rows[line.key] = values
        return results

    @lazy
    def _by_row(self) -> dict[str, list[Line]]:
        by_row = defaultdict(list)
        for line in self.lines:
            by_row[line.key.row].append(line)
        return by_row

    def _added_labels(self) -> dict[tuple[Node, str], dict[str, RowKey | None]]:
        """For each place where rows are added, and the label that it lies under: their labels."""
        labels: dict[tuple[Node, str], dict[str, RowKey | None]] = defaultdict(dict)
        nodes = self.table.nodes
        for key in (*self.fed_rows, *self.document.rows):
            row, location, subdivision = key
            node = nodes.get((row, location != "", subdivision != ""))
            if node is None or not node.chain:
                continue
            outer = ""
            for added in node.chain:
                label = location if added.slots[-1] == "location" else subdivision
                if added is node:  # its key is at hand, and need not be made again
                    labels[added, outer][label] = key
                else:
                    labels[added, outer].setdefault(label)
                outer = label
        return labels

    def mirrored_labels(self, node: Node, above: RowKey) -> dict[str, None]:
        """The labels that appear under `above` because other tables have them."""
        assert node.added
        *outer, slot = node.slots
        years = self.inventory.years if self.table.spans_years else (self.year,)
        return {
            label: None
            for table, row in node.added.mirrors
            for year in years
            for line in self.inventory.sheet(year, table).lines_of(row)
            if (label := getattr(line.key, slot))
            and all(getattr(line.key, each) == getattr(above, each) for each in outer)
        }

    def _lay_out(self, node: Node, key: RowKey, parent: Line | None) -> Line:
        line = self._laid_out[key] = Line(self, node, key, parent)
        if node.gathers and ((when := node.declared.gathers_if) is None or when.holds(line)):
            self.gathering[line] = None
        if not node.children:
            line.rule_set = rule_set = node.plain
            line.rules = rule_set.rules
            return line
        line.children = children = []
        _, location, subdivision = key
        for child in node.children:
            if not child.added:
                printed = _make(RowKey, (child.id, location, subdivision))
                children.append(self._lay_out(child, printed, line))
                continue
            labels = self._labels.get((child, location or subdivision), {})
            if child.added.mirrors:
                labels = {**labels, **self.mirrored_labels(child, key)}
            if child.added.lists:
                labels = {**dict.fromkeys(child.added.lists(self)), **labels}
            for label, own in labels.items():
                if own is None and child.added.slot == "location":
                    own = RowKey(key.row, label, key.subdivision)
                children.append(self._lay_out(child, own or RowKey(*key[:2], label), line))
        _settle(line, [child for child in children if child.node.counted])
        return line


class BranchedSheet(Sheet):
    """Lays out a branch when a line of it is asked for, and the whole only when that is.

    Each branch of a worksheet follows another table, and a save in one of those needs no other.
    """

    def _begin(self) -> None:
        (root,) = self.table.roots
        self._top = self._laid_out[RowKey(root.id)] = Line(self, root, RowKey(root.id), None)

    def line(self, row: str, location: str = "", subdivision: str = "") -> Line:
        key = RowKey(row, location, subdivision)
        node = None if key in self._laid_out else self.table.node(key)
        while node and node.parent is not self._top.node:
            node = node.parent
        if node:
            self._branch(node)
        return self.by_key[key] if key == self._top.key else self._laid_out[key]

    def _branch(self, node: Node) -> Line:
        key = RowKey(node.id)
        return self._laid_out.get(key) or self._lay_out(node, key, self._top)

    @lazy
    def lines(self) -> list[Line]:  # type: ignore[override]
        top = self._top
        top.children = [self._branch(node) for node in top.node.children]
        _settle(top, [child for child in top.children if child.node.counted])
        return [top, *lines_beneath(top)]

    @lazy
    def by_key(self) -> dict[RowKey, Line]:  # type: ignore[override]
        return {line.key: line for line in self.lines}


def _settle(line: Line, parts: Sequence[Line]) -> None:
    """Give the line what it totals, and with that the rules of its cells."""
    node, line.parts = line.node, parts
    repeats = node.declared.gathers_if and line in line.sheet.gathering
    if not (parts or repeats) and node.is_plain_alone:
        line.rule_set = node.plain
    else:
        line.rule_set = node.mixed if line.entries else node.total
    line.rules = line.rule_set.rules


def _gathered(line: Line) -> list[Line]:
    """The topmost other lines with the gathered codes that share this line's labels."""
    own = line.key
    found = {
        other: None
        for row in line.node.gathers
        for other in line.sheet.lines_of(row)
        if other is not line
        and own.location in ("", other.key.location)
        and own.subdivision in ("", other.key.subdivision)
    }
    return [other for other in found if other.parent not in found and other.parent is not line]
