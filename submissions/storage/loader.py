"""A submission's stored documents or results, fetched and parsed as they are asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from submissions.models import StoredDocument, StoredResult
from submissions.sql import select
from tables.address import SheetKey
from tables.engine import Document
from tables.lazy import lazy

FILLED = 'submission_id = %s AND NOT "empty"'


class Loader(Mapping[SheetKey, Document]):
    """Fetches a year at a time; then a table at a time; then, of a reader that wants all, all."""

    _SINGLE_YEARS, _SINGLE_TABLES = 3, 5

    def __init__(
        self,
        model: type[StoredDocument] | type[StoredResult],
        submission_id: int,
        parse: Callable[[SheetKey, str], Document],
        is_hidden: Callable[[SheetKey], bool] = lambda _: False,
    ) -> None:
        self._model, self._submission_id = model, submission_id
        self._parse, self._is_hidden = parse, is_hidden
        self._where = FILLED if model is StoredDocument else "submission_id = %s"
        self._years: set[str] = set()  # those fetched
        self._tables: set[str] = set()
        self._has_all = False
        self._found: dict[tuple[str, str], str | Document] = {}

    def __getitem__(self, key: SheetKey) -> Document:
        if self._is_hidden(key):
            raise KeyError(key)
        if not (self._has_all or key[0] in self._years or key[1] in self._tables):
            self._fetch(*key)
        found = self._found[key]
        if isinstance(found, str):
            found = self._found[key] = self._parse(SheetKey(*key), found)
        return found

    def __iter__(self) -> Iterator[SheetKey]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    @lazy
    def _keys(self) -> list[SheetKey]:
        rows = select(self._model, '"year", "table"', self._where, self._submission_id)
        return [key for key in map(SheetKey._make, rows) if not self._is_hidden(key)]

    def _fetch(self, year: str, table: str) -> None:
        if len(self._years) < self._SINGLE_YEARS:
            which, values = ' AND "year" = %s', [year]
            self._years.add(year)
        elif len(self._tables) < self._SINGLE_TABLES:
            which, values = ' AND "table" = %s', [table]
            self._tables.add(table)
        else:
            which, values, self._has_all = "", [], True
        columns, where = '"year", "table", content', self._where + which
        for row in select(self._model, columns, where, self._submission_id, *values):
            self._found.setdefault(row[:2], row[2])
