"""The tables that this process used last, so that the next request in one starts where that ended.

An entry is used only while the stored text is the very text that it was made for. So a write by
another process, a rollback or a restore cannot make it wrong.
"""

from __future__ import annotations

import threading
from collections.abc import Mapping
from typing import NamedTuple

import orjson

from tables.address import RowKey, SheetKey
from tables.engine import Document
from tables.engine.document import FORMAT
from tables.engine.row_cache import RowCache

MOST_BYTES = 120_000_000
# For each character of stored text: as a document alone, and with the figures of its rows.
_PARSED_BYTES, _CALCULATED_BYTES = 10, 30


class Entry(NamedTuple):
    content: str
    document: Document
    row_texts: Mapping[RowKey, str] = {}
    row_cache: RowCache = {}

    @property
    def size(self) -> int:
        return len(self.content) * (_CALCULATED_BYTES if self.row_cache else _PARSED_BYTES)


class Key(NamedTuple):
    submission_id: int
    sheet: SheetKey
    is_result: bool = False


class _Cache:
    def __init__(self) -> None:
        self._entries: dict[Key, Entry] = {}  # the one that was used longest ago comes first
        self._size = 0
        self._lock = threading.Lock()

    def find(self, key: Key, content: str) -> Entry:
        entry = self._entries.get(key)
        return entry if entry and entry.content == content else Entry(content, parse(content))

    def keep(self, entries: Mapping[Key, Entry]) -> None:
        if sum(each.size for each in entries.values()) > MOST_BYTES:
            return
        with self._lock:
            for key, entry in entries.items():
                self._drop(key)
                self._entries[key] = entry
                self._size += entry.size
            while self._size > MOST_BYTES:
                self._drop(next(iter(self._entries)))

    def _drop(self, key: Key) -> None:
        if entry := self._entries.pop(key, None):
            self._size -= entry.size


CACHE = _Cache()


def parse(content: str) -> Document:
    return Document.from_json(orjson.loads(content))


def as_stored(document: Document) -> str:
    return orjson.dumps(document.to_json()).decode()


def serialize(document: Document, earlier: Entry | None) -> Entry:
    """With the same text as `as_stored` gives, but only the rows that changed are encoded anew."""
    rows, comments = document.rows, document.comments
    _, old, known, row_cache = earlier or Entry("", Document())
    texts = {
        key: known[key]
        if rows.get(key) is old.rows.get(key)
        and comments.get(key) is old.comments.get(key)
        and key in known
        else orjson.dumps(document.row_json(key)).decode()  # as bytes, each would hold 4 kB
        for key in {**rows, **comments}
    }
    content = f'{{"format":{FORMAT},"rows":[{",".join(texts.values())}]}}'
    return Entry(content, document, texts, row_cache)
