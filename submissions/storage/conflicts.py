"""Telling that a cell no longer holds what somebody thinks it does, and who changed it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import chain
from typing import NamedTuple

from django.db import connection
from django.db.models import BooleanField, Max
from django.db.models.expressions import RawSQL

from submissions.errors import Conflict
from submissions.models import CellChange, Submission, User, Write
from submissions.models.history import CELL
from submissions.sql import select
from tables.address import Address
from tables.editing import Edit
from tables.engine import Inventory
from tables.engine.identity import id_json, id_of
from tables.problems import NOWHERE, Place, Problem
from tables.values import Value, to_text

_OF_VALUES = 'NOT ("old" = "new")'
_OF_COMMENTS = 'NOT ("old_comment" = "new_comment")'  # as the index `change_comment` spells it
_CELLS_A_QUERY = 1000


class _Logged(NamedTuple):
    """What a conflict tells of a write."""

    author: str
    revision: int
    kind: str
    at: datetime


def entered_value(inventory: Inventory, address: Address) -> Value:
    document = inventory.documents.get(address.sheet_key)
    return document.rows.get(address.row_key, {}).get(address.column) if document else None


def entered_comment(inventory: Inventory, address: Address) -> str:
    document = inventory.documents.get(address.sheet_key)
    return document.comments.get(address.row_key, {}).get(address.column, "") if document else ""


def require_expected(
    submission: Submission,
    inventory: Inventory,
    edits: Sequence[Edit],
    expected: Mapping[Address, Value],
    expected_comments: Mapping[Address, str],
) -> None:
    """A total that is open to entry may be expected as empty, or as it is calculated."""
    values = {
        address: value
        for address, value in expected.items()
        if value != entered_value(inventory, address)
        and not (value is not None and value == inventory.value(address))
    }
    said = {e.address: e.comment for e in edits if e.comment is not None}
    comments = {
        address: text
        for address, text in expected_comments.items()
        if entered_comment(inventory, address) not in (text, said.get(address))
    }
    if not (values or comments):
        return
    places = {edit.address: edit.place for edit in edits}
    # With these, a client that sends a write again can tell its own value in the cell.
    proposed = {e.address: {"proposed": to_text(e.value)} for e in edits if not e.keep_value}
    problems = [
        *conflicts(submission, inventory, values, places),
        *comment_conflicts(submission, inventory, comments, places),
    ]
    more = [
        *(proposed.get(a, {}) for a in values),
        *({"proposed_comment": said.get(a)} for a in comments),
    ]
    raise Conflict(
        replace(problem, details={**problem.details, **details})
        for problem, details in zip(problems, more, strict=True)
    )


def conflicts(
    submission: Submission,
    inventory: Inventory,
    expected: Mapping[Address, Value],
    places: Mapping[Address, Place] | None = None,
    code: str = "conflict",
) -> list[Problem]:
    """For each of these cells: its current value, and who wrote that."""
    last = _last_writes(submission, inventory, expected, _OF_VALUES)
    problems = []
    for address, value in expected.items():
        current, (write, fate) = to_text(entered_value(inventory, address)), last[address]
        if write is None:
            message = "This cell is empty. Nobody has written to it."
        elif current is None and fate:
            message = f"{write.author} has {fate} the row that had this label."
        elif current is None:
            message = f"{write.author} has emptied this cell."
        else:
            message = f"{write.author} has changed this cell to {current[:80]}."
        details = {"field": "value", "expected": to_text(value), "current": current}
        place, who = (places or {}).get(address, NOWHERE), _written(inventory, address, write)
        problems.append(Problem(code, message, place, address, details | who))
    return problems


def comment_conflicts(
    submission: Submission,
    inventory: Inventory,
    expected: Mapping[Address, str],
    places: Mapping[Address, Place] | None = None,
) -> list[Problem]:
    """For each of these cells: its current comment, and who wrote that."""
    last = _last_writes(submission, inventory, expected, _OF_COMMENTS)
    problems = []
    for address, text in expected.items():
        current, (write, fate) = entered_comment(inventory, address), last[address]
        if write is None:
            message = "This cell has no explanation. Nobody has written one."
        elif current:
            message = f"{write.author} has changed the explanation to “{current[:200]}”."
        elif fate:
            message = f"{write.author} has {fate} the row that had this label."
        else:
            message = f"{write.author} has removed the explanation."
        details = {"field": "comment", "expected_comment": text, "current_comment": current}
        place, who = (places or {}).get(address, NOWHERE), _written(inventory, address, write)
        problems.append(Problem("conflict", message, place, address, details | who))
    return problems


def _written(inventory: Inventory, address: Address, write: _Logged | None) -> dict[str, object]:
    return {
        "author": write.author if write else None,
        "revision": write.revision if write else None,
        "at": write.at.isoformat() if write else None,
        **id_json(id_of(inventory, address)),
    }


class _Last(NamedTuple):
    write: _Logged | None = None
    fate: str = ""  # "renamed" or "removed", if the write took the cell's row from its labels


def _last_writes(
    submission: Submission, inventory: Inventory, addresses: Collection[Address], which: str
) -> dict[Address, _Last]:
    """A cell is told by its row's id, or by its labels if nobody has written to it in that row."""
    if not addresses:
        return {}
    ids = {at: str(id_of(inventory, at) or "") for at in addresses}
    labelled = {at for at in addresses if at.location or at.subdivision}
    there = [at for at in addresses if ids[at] or at not in labelled]
    cells = [(*at[:3], at.column, ids[at]) for at in there]
    own: dict[Address, int | None] = dict.fromkeys(addresses)
    own.update(zip(there, _writes_by_id(submission, cells, which), strict=True))
    unwritten = {at for at in labelled if not own[at]}
    earlier = _writes_by_label(submission, unwritten, which)
    found = _writes({*filter(None, own.values()), *(pk for pk, _ in earlier.values())})
    last = {at: _Last(found[pk]) if pk else _Last() for at, pk in own.items()}
    for at, (pk, moved) in earlier.items():
        removed = found[pk].kind == Write.Kind.ROWS
        last[at] = _Last(found[pk], "renamed" if moved else "removed" if removed else "")
    return last


def _writes(ids: Collection[int]) -> dict[int, _Logged]:
    if not ids:
        return {}
    author = f"(SELECT username FROM {User._meta.db_table} AS person WHERE person.id = author_id)"
    listed = ", ".join(f"{each:d}" for each in ids)
    rows = select(Write, f'id, {author}, revision, kind, "at"', f"id IN ({listed})")
    # SQLite gives a time without its zone.
    return {pk: _Logged._make([*rest, at.replace(tzinfo=UTC)]) for pk, *rest, at in rows}


def _writes_by_id(
    submission: Submission, cells: Sequence[tuple[str, ...]], which: str
) -> Iterator[int | None]:
    """The last write to each cell, at one look into the index, however long its history is."""
    same = " AND ".join(f'"{part}" = asked.column{at}' for at, part in enumerate(CELL, 2))
    last = (
        f"SELECT write_id FROM {CellChange._meta.db_table} "
        f"WHERE submission_id = %s AND {same} AND {which} AND NOT moved ORDER BY id DESC LIMIT 1"
    )
    for start in range(0, len(cells), _CELLS_A_QUERY):
        some = cells[start : start + _CELLS_A_QUERY]
        asked = ", ".join(f"({at}{', %s' * len(CELL)})" for at in range(len(some)))
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT ({last}) FROM (VALUES {asked}) AS asked ORDER BY asked.column1",
                [submission.pk, *chain.from_iterable(some)],
            )
            yield from (write for (write,) in cursor.fetchall())


def _writes_by_label(
    submission: Submission, addresses: Collection[Address], which: str
) -> dict[Address, tuple[int, bool]]:
    """The last write under these labels, and whether it only moved the cell."""
    if not addresses:
        return {}
    nearby = submission.changes.filter(
        RawSQL(which, (), BooleanField()),
        **{f"{part}__in": {getattr(at, part) for at in addresses} for part in CELL[:-1]},
    )
    latest = nearby.values(*Address._fields).annotate(latest=Max("pk")).values("latest")
    logged = CellChange.objects.filter(pk__in=latest).values_list(
        "write", "moved", *Address._fields
    )
    found = {Address(*parts): (write, moved) for write, moved, *parts in logged}
    return {at: found[at] for at in addresses if at in found}
