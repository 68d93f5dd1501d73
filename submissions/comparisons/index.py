"""Writing and reading the index, from which a cell of any year costs one short row per Party.

A block is zlib-packed text. That of a row has a line for each column: its id, a tab, and a JSON
list of its values in the order of the index's years. That of a year's factors is a JSON object.
"""

from __future__ import annotations

import hashlib
import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

import orjson

from accounting.catalogue import EDITIONS
from submissions.comparisons.factors import factors_in, figures_of
from submissions.comparisons.models import Archived, ArchivedBlock, Block, Index, Standing
from submissions.models import Submission
from submissions.models.submissions import SubmissionQuerySet
from submissions.sql import insert
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import locked
from tables.address import RowKey
from tables.carry import are_joined
from tables.engine import Inventory
from tables.values import to_text

FORMAT = 1

Texts = list[str | None]


@dataclass(eq=False, slots=True)
class Version:
    """A current version or an archived submission, as far as a comparison needs it."""

    submission: int | None
    archived: int | None
    code: str
    party: str
    name: str
    year: int
    edition: str
    version: int | None
    years: list[str]


def update_index(submission: Submission) -> None:
    """After a change of state: only the versions that stand have one."""
    if Submission.objects.current().filter(pk=submission.pk).exists():
        build(submission)
    else:
        Index.objects.filter(submission=submission).delete()


def build(submission: Submission) -> None:
    with locked(submission):
        if not Index.objects.filter(submission=submission, format=FORMAT).exists():
            inventory = StoredInventory(submission)
            store_index(submission, inventory.years, packed_blocks(inventory))


def store_index(
    submission: Submission, years: Iterable[str], blocks: Iterable[tuple[str, bytes]]
) -> None:
    """The caller holds the lock."""
    Index.objects.filter(submission=submission).delete()
    index = Index.objects.create(submission=submission, format=FORMAT, years=" ".join(years))
    insert(Block, ("index_id", "key", "packed"), [(index.pk, *block) for block in blocks])


def packed_blocks(inventory: Inventory) -> Iterator[tuple[str, bytes]]:
    return ((key, zlib.compress(text.encode(), 1)) for key, text in _blocks(inventory))


def _blocks(inventory: Inventory) -> Iterator[tuple[str, str]]:
    factors: dict[str, dict[str, str]] = defaultdict(dict)
    for table in inventory.tables:
        sheets = inventory.sheet_keys(table=table.id)
        rows: dict[RowKey, dict[str, Texts]] = defaultdict(dict)
        for at, sheet in enumerate(sheets):
            figures = figures_of(inventory, sheet)
            for key, values in figures.items():
                columns = rows[key]
                for column, value in values.items():
                    if column not in columns:
                        columns[column] = [None] * len(sheets)
                    columns[column][at] = to_text(value)
            for _, name, figure in factors_in(table, sheet.year, figures):
                factors[sheet.year][name] = str(figure)
        for key, columns in rows.items():
            lines = (f"\n{column}\t{_as_json(texts)}" for column, texts in columns.items())
            yield _row_key(table.id, key), "".join(lines) + "\n"
    for year, named in factors.items():
        yield f"factors {year}", _as_json(named)


def _as_json(content: object) -> str:
    return orjson.dumps(content).decode()


def _row_key(table: str, key: RowKey) -> str:
    """A digest, because two labels of 500 characters are too long for PostgreSQL to index."""
    in_ascii = json.dumps([table, *key], separators=(",", ":"))
    return hashlib.sha256(in_ascii.encode()).hexdigest()[:32]


@cache
def joined_editions(edition: str) -> list[str]:
    return [each for each in EDITIONS if are_joined(each, edition)]


def current_versions(edition: str, submission_years: Collection[int] = ()) -> list[Version]:
    """Those of all Parties, the latest submissions last. It may write, so not in a snapshot."""
    for unindexed in _current(edition).exclude(comparison_index__format=FORMAT):
        build(unindexed)
    found = indexed_versions(edition)
    return [each for each in found if not submission_years or each.year in submission_years]


def indexed_versions(edition: str) -> list[Version]:
    """Of each edition that a route joins to this one, with what counts of the archive."""
    named = ("pk", "code", "party_id", "party__name", "year", "edition")
    indexed = _current(edition).filter(comparison_index__format=FORMAT)
    here = indexed.values_list(*named, "version", "comparison_index__years")
    found = [
        Version(pk, None, code, party, name, year, own, version, years.split())
        for pk, code, party, name, year, own, version, years in here
    ]
    standing = Standing((pk, code, year, own) for pk, code, _, _, year, own, *_ in here)
    archived = Archived.objects.filter(edition__in=joined_editions(edition), format=FORMAT)
    found += [
        Version(None, pk, code, party, name, year, own, None, years.split())
        for pk, code, party, name, year, own, years in archived.values_list(*named, "years")
        if standing.in_place_of(code, year, own) is None
    ]
    return sorted(found, key=lambda each: (each.year, each.edition == edition, each.edition))


def _current(edition: str) -> SubmissionQuerySet:
    return Submission.objects.current().filter(edition__in=joined_editions(edition))


def _read(
    versions: Collection[Version], keys: Collection[str]
) -> Iterator[tuple[Version, str, bytes]]:
    for model, by_id in (
        (Block, {each.submission: each for each in versions if each.submission}),
        (ArchivedBlock, {each.archived: each for each in versions if each.archived}),
    ):
        if by_id:
            blocks = model.objects.filter(index__in=by_id, key__in=keys)
            for index, key, packed in blocks.values_list("index", "key", "packed"):
                yield by_id[index], key, zlib.decompress(packed)


def _columns(text: bytes, columns: Collection[str]) -> dict[str, Texts]:
    lines = {c: text.partition(f"\n{c}\t".encode())[2].partition(b"\n")[0] for c in columns}
    return {column: json.loads(line) for column, line in lines.items() if line}


def read_row(
    versions: Collection[Version], table: str, key: RowKey, columns: Collection[str]
) -> dict[Version, dict[str, Texts]]:
    """By version and column, the values of each year. What holds nothing is left out."""
    blocks = _read(versions, [_row_key(table, key)])
    return {version: _columns(text, columns) for version, _, text in blocks}


def read_rows(
    version: Version, table: str, keys: Collection[RowKey], columns: Collection[str]
) -> dict[RowKey, dict[str, Texts]]:
    """The same for many rows of one version."""
    rows = {_row_key(table, key): key for key in keys}
    return {rows[key]: _columns(text, columns) for _, key, text in _read([version], list(rows))}


def read_factors(
    versions: Collection[Version], year: str
) -> Iterator[tuple[Version, str, Decimal]]:
    for version, _, text in _read(versions, [f"factors {year}"]):
        yield from ((version, name, Decimal(figure)) for name, figure in json.loads(text).items())
