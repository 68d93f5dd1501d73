"""All the cells of one submission. Nothing is loaded or calculated until it is asked for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from tables.address import ALL_YEARS, Address, SheetKey, year_order
from tables.declaration.edition import Edition
from tables.declaration.feeds import Feed
from tables.declaration.table import Table
from tables.engine.document import Document
from tables.engine.in_force import InForce, nothing_in_force
from tables.engine.line import Line
from tables.engine.row_cache import RowCache
from tables.engine.sheet import BranchedSheet, Cell, Sheet
from tables.lazy import lazy
from tables.parties import Party
from tables.values import Value

Documents = Mapping[SheetKey, Document]


class Inventory:
    """A snapshot: it never changes, so no figure in it can be stale. `changed` makes the next one.

    documents   the entered cells, without empty documents. May load lazily
    results     calculated values known to follow from these documents. A sheet that has them takes
                its values from there. May load lazily
    previous    the earlier submission, for the recalculation tables
    also_years  years to treat as reported although they hold nothing, as in a template
    """

    def __init__(
        self,
        edition: Edition,
        documents: Documents | None = None,
        *,
        party: Party | None = None,
        previous: Inventory | None = None,
        results: Documents | None = None,
        also_years: Collection[str] = (),
    ) -> None:
        self.edition, self.party, self.previous = edition, party, previous
        self.documents: Documents = {} if documents is None else documents
        self.results: Documents = {} if results is None else results
        self.also_years = also_years
        # Figures of earlier sheets, which a sheet takes over row by row where they still hold.
        self.row_cache: Callable[[SheetKey], RowCache] = _no_row_cache
        self._sheets: dict[tuple[str, str], Sheet] = {}
        self._in_force: dict[tuple[str, str], InForce] = {}

    @lazy
    def years(self) -> tuple[str, ...]:
        """The years that hold anything or that a feed fills, in order, the base year first."""
        return self._with_fed_years({key.year for key in self.documents}.union(self.also_years))

    def _with_fed_years(self, filled: set[str]) -> tuple[str, ...]:
        return tuple(sorted((filled | self.fed_years) - {ALL_YEARS}, key=year_order))

    @lazy
    def fed_years(self) -> set[str]:
        """Those that have figures even without an entry, such as the years between two maps."""
        feeds = (feed for each in self.feeds.values() for feed in each)
        return {year for feed in feeds for year in feed.years(self)}

    @lazy
    def unused(self) -> frozenset[str]:
        """The optional tables that the submission is without."""
        filled = {key.table for key in self.documents} if self.edition.optional else ()
        return self.edition.unused(filled)

    def uses(self, table: str) -> bool:
        return table not in self.unused

    @lazy
    def tables(self) -> tuple[Table, ...]:
        """The official tables, and the optional ones that are in use."""
        return tuple(table for table in self.edition.tables if table.id not in self.unused)

    @lazy
    def feeds(self) -> dict[str, list[Feed]]:
        """Those that act, by the table that they fill."""
        feeds: dict[str, list[Feed]] = {}
        for feed in self.edition.acting_feeds(self.unused):
            feeds.setdefault(feed.target, []).append(feed)
        return feeds

    def affected(self, changed: Iterable[SheetKey]) -> frozenset[SheetKey]:
        return self.edition.affected(changed, self.years, self.unused)

    def in_force(self, year: str, table: str) -> InForce:
        """The entries that hold in this year, without laying a sheet out."""
        if (year, table) not in self._in_force:
            found = nothing_in_force(self.edition.by_id[table])
            years = (
                self.years if year in self.years else sorted((*self.years, year), key=year_order)
            )
            for each in years[: years.index(year) + 1]:
                found = found.then(each, self.documents.get(SheetKey(each, table)))
                self._in_force[each, table] = found
        return self._in_force[year, table]

    def sheet(self, year: str, table: str) -> Sheet:
        sheet = self._sheets.get((year, table))
        if sheet is None:
            declared = self.edition.by_id[table]
            kind = BranchedSheet if declared.is_branched else Sheet
            sheet = self._sheets[year, table] = kind(self, year, declared)
        return sheet

    def laid_out(self, key: SheetKey) -> Sheet | None:
        """The sheet, if anything has asked for it yet."""
        return self._sheets.get(key)

    def forget(self, key: SheetKey) -> None:
        """Lets go of a sheet's memory. It is laid out anew if it is asked for again."""
        self._sheets.pop(key, None)

    def sheet_keys(self, year: str | None = None, table: str | None = None) -> list[SheetKey]:
        """Each table in each reported year, then the tables that span years.

        An optional table that is not in use is left out, unless it is asked for.
        """
        return [
            SheetKey(each_year, each.id)
            for each_year in (*self.years, ALL_YEARS)
            if year in (None, each_year)
            for each in (self.edition.tables if table else self.tables)
            if each.spans_years == (each_year == ALL_YEARS) and table in (None, each.id)
        ]

    def find(self, address: Address) -> Line | None:
        return self.sheet(address[0], address[1]).by_key.get(address.row_key)

    def value(self, address: Address) -> Value:
        """The cell's value as it leaves the program; empty if its row has not been added."""
        line = self.find(address)
        return line.shown(address.column) if line else None

    def cells(self, year: str | None = None, table: str | None = None) -> Iterator[Cell]:
        for key in self.sheet_keys(year, table):
            yield from self.sheet(*key).cells()

    def changed(self, documents: Documents) -> Inventory:
        """This inventory with some documents replaced. An empty one removes its sheet's entries."""
        emptied = {key for key, document in documents.items() if not document}
        after = Inventory(
            self.edition,
            _Overlay(self.documents, {k: d for k, d in documents.items() if d}, emptied),
            party=self.party,
            previous=self.previous,
            also_years=self.also_years,
        )
        after.row_cache = self.row_cache
        edited = {key.table for key in documents}
        if self.edition.switches.isdisjoint(key.table for key in emptied):
            after.unused = self.unused & self.edition.unused(edited)
        after._in_force = {k: each for k, each in self._in_force.items() if k[1] not in edited}
        written = {key.year for key in documents}
        may_feed_years = ALL_YEARS in written and (self.feeds or after.feeds)
        if not (emptied or may_feed_years) and written <= {ALL_YEARS, *self.years}:
            after.years = self.years  # without a look at every document
        # Formulas may ask which years there are, and which tables are in use.
        if after.years == self.years and after.unused == self.unused:
            after.results = _Overlay(self.results, {}, self.affected(documents))
        return after


def _no_row_cache(_: SheetKey) -> RowCache:
    """Not a lambda, because an inventory is pickled for a second process."""
    return {}


class _Overlay(Mapping[SheetKey, Document]):
    """A mapping with some keys replaced and some hidden, which loads nothing by itself."""

    def __init__(self, below: Documents, replaced: Documents, hidden: Iterable[SheetKey]) -> None:
        self._below, self._replaced, self._hidden = below, dict(replaced), set(hidden)
        if isinstance(below, _Overlay):
            kept = {k: d for k, d in below._replaced.items() if k not in self._hidden}
            self._below, self._replaced = below._below, kept | self._replaced
            self._hidden |= below._hidden

    def __getitem__(self, key: SheetKey) -> Document:
        if key in self._replaced:
            return self._replaced[key]
        if key in self._hidden:
            raise KeyError(key)
        return self._below[key]

    def __iter__(self) -> Iterator[SheetKey]:
        yield from self._replaced
        yield from (k for k in self._below if k not in self._replaced and k not in self._hidden)

    def __len__(self) -> int:
        return sum(1 for _ in self)
