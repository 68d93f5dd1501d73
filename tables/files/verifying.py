"""Recalculates a file from its entered cells, and finds the stated figures that differ."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from tables.address import Address, SheetKey
from tables.declaration import Kind
from tables.declaration.nodes import Node
from tables.editing.messages import involves_number
from tables.engine import Document
from tables.files.causes import Causes
from tables.files.reading import Reading, plan_alone
from tables.files.reconciliation import Reconciliation, reconcile
from tables.problems import Place, Problem

_DIFFERING = ("stated_differs", "override")


class Difference(NamedTuple):
    place: Place
    address: Address
    title: str
    stated: str | None
    recomputed: str | None
    cause: Address  # the differing cell that it follows from; its own if there is none
    is_override: bool = False  # the Party's figure is kept, and the totals follow it
    of_keys: bool = False  # neither side is a number

    @property
    def cell(self) -> str:
        return self.place.cell or str(self.place._replace(file="", sheet=""))


@dataclass
class Verification:
    file: str
    edition: str
    party: str | None
    year: str | None
    compared: int = 0
    differences: list[Difference] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    reconciliation: Reconciliation = field(default_factory=Reconciliation)

    def by_cause(self) -> dict[Difference, list[Difference]]:
        """Each first cause that involves a number, with the numbers that follow from it."""
        numbers = [each for each in self.differences if not each.of_keys]
        causes = {each.address: each for each in numbers if each.cause == each.address}
        groups: dict[Difference, list[Difference]] = {cause: [] for cause in causes.values()}
        for each in numbers:
            if each.cause != each.address:
                groups[causes[each.cause]].append(each)
        return groups

    def by_keys(self) -> list[list[Difference]]:
        """The differences of keys, by kind, the most frequent first."""
        kinds: dict[tuple[str | None, bool], list[Difference]] = {}
        for each in self.differences:
            if each.of_keys:
                kinds.setdefault((each.stated, each.recomputed is None), []).append(each)
        return sorted(kinds.values(), key=len, reverse=True)

    def as_json(self) -> dict[str, object]:
        return {
            "file": self.file,
            "edition": self.edition,
            "party": self.party,
            "year": int(self.year) if self.year and self.year.isdecimal() else self.year,
            **self.reconciliation.as_json(),
            "compared": self.compared,
            "differences": [
                {
                    "sheet": each.place.sheet,
                    "cell": each.cell,
                    "stated": each.stated,
                    "recomputed": each.recomputed,
                    "address": each.address._asdict(),
                    "cause": each.cause._asdict(),
                    "override": each.is_override,
                }
                for each in self.differences
            ],
            "notes": [note.as_json() for note in self.notes],
        }


def verify(reading: Reading) -> Verification:
    """Verify the reading of one file."""
    plan = plan_alone(reading)
    edition, documents = reading.edition, plan.documents
    result = Verification(reading.files[0], edition.id, reading.party, reading.year)
    shaded = {note.address for note in plan.notes if note.code == "shaded_cell"}
    overrides = {note.address for note in plan.notes if note.code == "override" and note.address}
    compared = _calculated(reading, documents)
    compared -= shaded
    compared |= overrides
    differing = {
        note.address: note
        for note in plan.notes
        if note.code in _DIFFERING and note.address and note.address in compared
    }
    numbers = {address for address, note in differing.items() if involves_number(note)}
    # A number never follows from a mere difference of keys.
    causes = {False: Causes(numbers), True: Causes(differing)}
    for address in sorted(differing, key=lambda each: each not in numbers):
        note, line, of_keys = (
            differing[address],
            plan.inventory.find(address),
            address not in numbers,
        )
        title = f"{line.title}, {line.node.columns[address.column].title}" if line else str(address)
        stated, ours = (_text(note.details[name]) for name in ("stated", "recomputed"))
        cause = (line and causes[of_keys].first(line, address.column)) or address
        result.differences.append(
            Difference(
                note.place, address, title, stated, ours, cause, address in overrides, of_keys
            )
        )
    result.compared = len(compared)
    result.notes = reading.notes + [note for note in plan.notes if note.code not in _DIFFERING]
    result.reconciliation = reconcile(reading, plan)
    return result


def _text(detail: object) -> str | None:
    return None if detail is None else str(detail)


def _calculated(reading: Reading, documents: Mapping[SheetKey, Document]) -> set[Address]:
    """The cells for numbers that the file fills, and that were not stored as entries."""
    found: set[Address] = set()
    addresses = [edit.address for edit in reading.edits if edit.value is not None]
    for _, same_row in groupby(addresses, itemgetter(slice(5))):
        filled = list(same_row)
        first = filled[0]
        table, document = reading.edition.by_id[first.table], documents.get(first.sheet_key)
        node = table.node(first.row_key)
        assert node
        entries = document.rows.get(first.row_key, ()) if document else ()
        numbers = _number_columns(node).difference(entries)
        found.update([address for address in filled if address.column in numbers])
    return found


@cache
def _number_columns(node: Node) -> frozenset[str]:
    return frozenset(column for column, each in node.fields.items() if each.kind is Kind.NUMBER)
