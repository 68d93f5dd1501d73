"""The inventory of the requests that come most often: a save, and reading a table or cells."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from submissions.models import Submission
from submissions.storage.cache import CACHE, Entry, Key
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import unchanging
from tables.address import SheetKey
from tables.engine import Document, Inventory
from tables.engine.row_cache import RowCache, cache_rows

_MOST_SHEETS = 40  # work on more is not done again soon, and would push all else out


class CachedInventory(StoredInventory):
    """Takes from this process's earlier requests whatever is still as they left it."""

    def __init__(self, submission: Submission, for_writing: bool = False) -> None:
        self.entries: dict[Key, Entry] = {}
        self._for_writing = for_writing
        super().__init__(submission)
        self.row_cache = self._row_cache

    def _parse_document(self, key: SheetKey, content: str) -> Document:
        return self._find(Key(self.submission.pk, key), content).document

    def _parse_result(self, key: SheetKey, content: str) -> Document:
        return self._find(Key(self.submission.pk, key, is_result=True), content).document

    def _find(self, key: Key, content: str) -> Entry:
        entry = self.entries[key] = CACHE.find(key, content)
        return entry

    def _row_cache(self, key: SheetKey) -> RowCache:
        entry = self.entries.get(Key(self.submission.pk, key))
        return entry.row_cache if entry and entry.row_cache and self._calculates(key) else {}

    def _calculates(self, key: SheetKey) -> bool:
        """A read takes stored results wherever they hold, as a frozen version's always must."""
        return self._for_writing or not self.is_up_to_date(key)

    def remember(self, latest: Inventory) -> None:
        """Keeps the few tables that were used, with the figures that `latest` has for them."""
        tables = self.edition.by_id
        # Factors hold from earlier years, so their tables are read in every year.
        used = {key.sheet for key in self.entries if not tables[key.sheet.table].held}
        if len(used) > _MOST_SHEETS:
            return
        for key, entry in self.entries.items():
            sheet = None if key.is_result else latest.laid_out(key.sheet)
            if sheet and key.sheet in used and self._calculates(key.sheet):
                self.entries[key] = entry._replace(row_cache=cache_rows(sheet.lines))
        CACHE.keep(self.entries)


@contextmanager
def cached_snapshot(submission: Submission) -> Iterator[StoredInventory]:
    """As `snapshot`. Its documents are shared with other threads."""
    with unchanging(submission):
        yield (inventory := CachedInventory(submission))
        inventory.remember(inventory)
