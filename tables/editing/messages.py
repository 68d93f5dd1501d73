"""What a write says of a figure in a cell that has a formula."""

from __future__ import annotations

from tables.declaration import Entry
from tables.editing.edits import Edit
from tables.engine import Line
from tables.problems import NOWHERE, Place, Problem
from tables.values import Value, published, to_text


def shown(value: Value) -> str:
    text = to_text(value)
    if text is None:
        return "empty"
    return f"“{text[:80]}”" if isinstance(value, str) else text


def why_closed(line: Line, column: str) -> str:
    rule = line.rules[column]
    if rule.entry is Entry.DIRECT:
        return "This total can be entered only while the cells beneath it hold no number."
    return f"This cell is calculated. {rule.words} Enter the cells that it comes from."


def direct_entry_above(line: Line, column: str) -> Problem:
    entry = line.entries[column]
    message = (
        f"{shown(entry)} is entered directly in “{line.title}”, "
        f"{line.node.columns[column].title}. The cells beneath it can hold a number only once "
        "it is cleared, which the same request may do."
    )
    details = {"entered": to_text(entry), "recomputed": to_text(published(line[column]))}
    return Problem("direct_entry_above", message, NOWHERE, line.address(column), details)


def direct_entry_note(edit: Edit) -> Problem:
    message = (
        f"The cells beneath do not give it, so {shown(edit.value)} is stored as entered directly."
    )
    return Problem("direct_entry", message, edit.place, edit.address)


def override_note(edit: Edit, line: Line) -> Problem:
    parts = published(line.from_parts(edit.address.column))
    message = (
        f"The figure is stated as {shown(edit.value)}, but its parts give "
        f"{shown(parts)}. It is kept as the Party's override, and the totals follow it."
    )
    details = {"stated": to_text(edit.value), "recomputed": to_text(parts)}
    return Problem("override", message, edit.place, edit.address, details)


def difference_note(line: Line, column: str, stated: Value, place: Place = NOWHERE) -> Problem:
    recomputed = published(line[column])
    message = (
        f"The figure is stated as {shown(stated)}, but its parts give "
        f"{shown(recomputed)}. The parts are stored."
    )
    details = {"stated": to_text(stated), "recomputed": to_text(recomputed)}
    return Problem("stated_differs", message, place, line.address(column), details)


def involves_number(note: Problem) -> bool:
    """Whether a noted difference is more than one of notation keys."""
    texts = (str(note.details[name]) for name in ("stated", "recomputed"))
    return any(text.removeprefix("-")[:1].isdigit() for text in texts)
