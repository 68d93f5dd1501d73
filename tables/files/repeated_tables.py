"""Each workbook of a series repeats the tables that span years. This makes one of the copies."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tables.address import ALL_YEARS, DOCUMENTATION_ROW, Address, SheetKey
from tables.editing import Claim, Edit
from tables.files.baseline import EMPTY, ROW, Baseline, State, digest
from tables.files.content import Content
from tables.files.importing.documentation import joined
from tables.parsing import Refusal, parse_text
from tables.problems import InputError

_REPEATED = (Claim.STATED, Claim.CALCULATED)


def merge_repeated_tables(contents: Sequence[Content]) -> None:
    """`contents` are in the order of their years."""
    exports = [each for each in contents if each.stamp and not _is_pasted(each)]
    if len(exports) > 1:
        _merge_exports(exports)
    boxes = _take_repeated_boxes(contents)
    _drop_outdated(contents)
    contents[-1].edits += map(_within_limit, boxes)


# Our own exports: a change in any one of them counts.


class _Copy(NamedTuple):
    content: Content
    edits: dict[Address, Edit]


def _is_pasted(content: Content) -> bool:
    """As values, which makes an export read like an official workbook."""
    return any(edit.claim is Claim.STATED for edit in content.edits)


def _merge_exports(exports: Sequence[Content]) -> None:
    copies: dict[SheetKey, list[_Copy]] = defaultdict(list)
    # The latest export of the latest year comes last, and stands where nobody changed anything.
    for content in sorted(exports, key=lambda each: each.stamp.revision if each.stamp else 0):
        own = {key: _Copy(content, {}) for key in content.whole_sheets if key.year == ALL_YEARS}
        for key, copy in own.items():
            copies[key].append(copy)
        others = []
        for edit in content.edits:
            held = own.get(edit.address.sheet_key)
            if held is None or held.edits.setdefault(edit.address, edit) is not edit:
                others.append(edit)
        content.edits = others
    for sheet, each in copies.items():
        each[-1].content.edits += _merged(sheet, each)
        for copy in each[:-1]:
            copy.content.whole_sheets.discard(sheet)


def _merged(sheet: SheetKey, copies: Sequence[_Copy]) -> Iterable[Edit]:
    baselines: list[Baseline | None] = []
    for address in {address: None for copy in reversed(copies) for address in copy.edits}:
        edits = [copy.edits.get(address) for copy in copies]
        if len({edit and edit[1:4] for edit in edits}) > 1:
            baselines = baselines or [_baseline(copy.content, sheet) for copy in copies]
            edits = _changed(address, edits, baselines) or edits[-1:]
        else:
            edits = edits[-1:]
        yield from filter(None, edits)


def _changed(
    address: Address, edits: Sequence[Edit | None], baselines: Sequence[Baseline | None]
) -> list[Edit | None]:
    """Those that someone changed. An export without a baseline is held against the majority."""
    states = [_state(edit) for edit in edits]
    usual, count = Counter(states).most_common(1)[0]
    majority = usual if 2 * count > len(states) else None
    changed = []
    for edit, state, baseline in zip(edits, states, baselines, strict=True):
        before = majority if baseline is None else baseline.get(address, EMPTY)
        if state != before:
            changed.append(edit)
            # The merged table is held against the last baseline, which must know of this change.
            if before is not None and isinstance(baselines[-1], dict):
                baselines[-1][address] = before
    return changed


def _baseline(content: Content, sheet: SheetKey) -> Mapping[Address, State] | None:
    return content.stamp.baseline(sheet) if content.stamp else None


def _state(edit: Edit | None) -> State:
    if edit is None or not edit.address.column:
        return ROW if edit else EMPTY
    return State("" if edit.claim is Claim.CALCULATED else digest(edit.value), digest(edit.comment))


# Official workbooks: the latest year's stands.


def _within_limit(box: Edit) -> Edit:
    try:
        return box._replace(value=parse_text(box.value) or None)
    except Refusal as refusal:
        raise InputError(refusal.at(box.place, box.address)) from None


def _take_repeated_boxes(contents: Sequence[Content]) -> Iterable[Edit]:
    """Where a table spans years, each year's workbook may have another text in its box."""
    boxes: dict[Address, Edit] = {}
    for content in reversed(contents):
        own = [e for e in content.edits if e.address.row == DOCUMENTATION_ROW and _is_repeated(e)]
        for box in own:
            content.edits.remove(box)
            boxes[box.address] = joined(boxes.get(box.address, box), box)
    return boxes.values()


def _drop_outdated(contents: Sequence[Content]) -> None:
    """Each workbook of a series repeats the tables that span years: the latest one's stand."""
    later: set[str] = set()
    for content in reversed(contents) if len(contents) > 1 else ():
        content.edits = [
            edit
            for edit in content.edits
            if edit.address.table not in later or edit.claim not in _REPEATED
        ]
        tables = (table for table in content.edition.tables if table.spans_years)
        if open_tables := {t.id for t in tables if any(c.series for c in t.columns)} - later:
            own = (e for e in content.edits if e.address.table in open_tables)
            later |= {edit.address.table for edit in own if edit.claim in _REPEATED}


def _is_repeated(edit: Edit) -> bool:
    return edit.address.year == ALL_YEARS and edit.claim in _REPEATED
