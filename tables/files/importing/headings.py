"""Which column of a sheet is which declared column, told by the headings above it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from tables.declaration import Column, Page
from tables.files.grids.grid import Content, Grid, Position, column_letters
from tables.files.importing.labels import Label, label, likeness, overlap, without_marks
from tables.files.importing.titles import Part
from tables.lazy import lazy
from tables.parsing.units import is_unit, unit_shift

_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]{1,40})[)\]]", re.DOTALL)
_YEARS = re.compile(r"\s*\d{4}(\s*\W\s*\d{4})?\s*")
_BEST_SCORE = 14
_WIDEST = 500  # columns that a heading can span


def cell_text(content: Content) -> str:
    return f"{content:.15g}" if isinstance(content, float) else str(content)


@lru_cache(maxsize=16_384)
def split_unit(text: str) -> tuple[str, str]:
    """A heading without its unit, and the unit. Either may be empty."""
    if len(text) > 300:
        return text, ""
    bare = without_marks(text)
    parts = _BRACKETED.fullmatch(bare)
    if parts and parts[1] and _YEARS.fullmatch(parts[2]):  # "Base year ( 1990 )"
        return parts[1], ""
    if parts and (is_unit(parts[2]) or not parts[1] or parts[2].strip() in ("%", "yr", "yrs")):
        return parts[1], parts[2]
    # A lone capital is a heading, such as T for trend, and not the tonne.
    return ("", bare) if is_unit(bare) and not bare.isupper() else (text, "")


def heading_keys(content: Content) -> tuple[str, str]:
    return _heading_keys(cell_text(content)[:600])


@lru_cache(maxsize=4096)
def _heading_keys(text: str) -> tuple[str, str]:
    return label(text).key, label(split_unit(text)[0]).key


@lru_cache(maxsize=1024)
def columns_of(part: Part) -> Sequence[Column]:
    """A run of years may be cut anywhere between sheets, so any page takes any of them."""
    chosen = part.page.columns
    return [
        part.page.headed(column)
        for column in part.table.columns
        if not chosen or column.id in chosen or column.series
    ]


@cache
def declared_keys(part: Part) -> tuple[frozenset[str], frozenset[str]]:
    """The keys of the headings over its values, and over its labels."""
    values = [text for column in columns_of(part) for text in (*column.header, *column.aliases)]
    labels = [text for header in part.table.label_headers for text in header]
    return tuple(  # type: ignore[return-value]
        frozenset(key for text in texts for key in heading_keys(text) if key)
        for texts in (values, labels)
    )


class Heading(NamedTuple):
    """What stands over one column of a sheet."""

    texts: tuple[str, ...]  # from the top down
    beside: tuple[str, ...]  # from the left, where a group's cells are not merged
    unit: str


class Placed(NamedTuple):
    column: Column
    shift: int | None  # the power of ten to the declared unit; None if the units do not fit
    sure: bool


@dataclass
class Layout:
    values: dict[int, Placed] = field(default_factory=dict)
    labels: dict[int, int] = field(default_factory=dict)  # to the table's own label columns
    fit: float = 0

    @lazy
    def value_columns(self) -> list[tuple[int, str, str, bool]]:
        """Of each: its place, its letters, its id, and whether its unit is converted."""
        return [
            (at, column_letters(at), column.id, bool(shift))
            for at, (column, shift, _) in self.values.items()
        ]


def read_headings(grid: Grid, rows: Sequence[int]) -> dict[int, Heading]:
    cells: dict[Position, str] = {
        (row, column): cell_text(content)
        for row in rows
        for column, content in grid.rows[row].items()
    }
    merged: set[Position] = set()
    for top, left, bottom, right in grid.merges:
        if (top, left) in cells:
            for column in range(left, min(right, left + _WIDEST) + 1):
                cells.setdefault((top, column), cells[top, left])
                merged.update((row, column) for row in rows if top <= row <= bottom)
    headings, last = {}, dict.fromkeys(rows, "")
    for column in sorted({column for _, column in cells}):
        texts, beside, unit = [], [], ""
        for row in rows:
            if text := cells.get((row, column)):
                name, own_unit = split_unit(text)
                unit = own_unit or unit
                texts += [text] if name else []
                last[row] = "" if (row, column) in merged else text
            elif last[row] and not texts:
                beside.append(last[row])
        headings[column] = Heading(tuple(texts), tuple(beside), unit)
    return headings


def _forms(texts: Sequence[str]) -> list[Label]:
    """Each text with and without its unit, and texts that one heading may be broken into."""
    joined = [f"{upper} {lower}" for upper, lower in pairwise(texts)]
    return [label(form) for text in (*texts, *joined) for form in {text, split_unit(text)[0]}]


def _nearness(found: Label, declared: Label) -> float:
    """1 for the same heading; less where one only adds words to the other."""
    if not found.key:
        return 0
    if likeness(found, declared):
        return 1
    one, other = set(found.words), set(declared.words)
    return overlap(found, declared) if one <= other or other <= one else 0


@lru_cache(maxsize=4096)  # a table of years has one more heading in each workbook
def _score(heading: Heading, header: Sequence[str], aliases: Sequence[str], unit: str) -> float:
    """Zero if it is another column. From 10 up, its own heading is the declared one."""
    if not header:
        return 0
    forms = _forms(heading.texts)
    own = _forms([header[-1]]) + [label(alias) for alias in aliases]
    nearness = max((_nearness(found, each) for found in forms for each in own), default=0)
    if nearness < 0.6:
        return 0
    lowest = _forms(heading.texts[-1:])
    is_lowest = any(_nearness(found, each) == nearness for found in lowest for each in own)
    above = forms + _forms(heading.beside)
    groups = [max(overlap(label(text), each) for each in above) for text in header[:-1]]
    fits_unit = heading.unit and unit_shift(heading.unit, unit) is not None
    score = 2 * (sum(groups) / len(groups) if groups else 1) + is_lowest + bool(fits_unit)
    return score + (10 if nearness == 1 else nearness)


def _shift(heading: Heading, column: Column) -> int | None:
    wanted = column.field.unit
    if column.field.unit_column or not (is_unit(heading.unit) and is_unit(wanted)):
        return 0
    return 0 if label(heading.unit).key == label(wanted).key else unit_shift(heading.unit, wanted)


def _is_in_another_group(heading: Heading, header: Sequence[str], groups: set[str]) -> bool:
    """Whether it stands under the top heading of other columns, such as that of another gas."""
    if len(header) < 2 or len(heading.texts) < 2:
        return False
    own = {label(text).key for text in header}
    found = [label(text).key for text in heading.texts]
    return found[0] in groups and found[0] not in own and label(header[0]).key not in found


def lay_out(part: Part, headings: dict[int, Heading], left: int) -> Layout:
    """`left` is the sheet's first column of labels."""
    return _lay_out(_columns_alone(part), tuple(headings.items()), left)


@cache
def _columns_alone(part: Part) -> Part:
    table, page = part
    return Part(table, Page("", (), columns=page.columns, headers=page.headers, flat=page.flat))


# The pages of one table, and the workbooks of one submission, have the same headings.
@lru_cache(maxsize=512)
def _lay_out(part: Part, items: tuple[tuple[int, Heading], ...], left: int) -> Layout:
    headings, columns = dict(items), columns_of(part)
    declared = [(header, (), "") for header in part.table.label_headers]
    first_value = len(declared)
    declared += [(c.header, c.aliases, c.field.unit) for c in columns]  # type: ignore[misc]
    by_word = defaultdict(set)
    for at, heading in items:
        for form in _forms(heading.texts):
            for word in (form.key[:4], *form.words):
                by_word[word].add(at)
    groups = {label(c.header[0]).key for c in part.table.columns if len(c.header) > 1}
    scores = []
    for index, (header, aliases, unit) in enumerate(declared):
        forms = _forms([*header[-1:], *aliases])
        near = {
            at for form in forms for word in (form.key[:4], *form.words) for at in by_word[word]
        }
        if index >= first_value:
            near = {at for at in near if not _is_in_another_group(headings[at], header, groups)}
        scores += [(-_score(headings[at], header, aliases, unit), index, at) for at in near]
    layout, taken = Layout(), set()
    for score, index, at in sorted(scores):
        if not score or index in taken or at in layout.values or at in layout.labels:
            continue
        taken.add(index)
        if index < first_value:
            layout.labels[at] = index
        else:
            column = columns[index - first_value]
            layout.values[at] = Placed(column, _shift(headings[at], column), -score >= 10)
            layout.fit -= score
    # A flat form may print a few of its columns in a block of their own.
    fixed = 0 if part.page.flat else sum(1 for column in columns if not column.series)
    named = len({heading.texts for heading in headings.values()} - {()}) - first_value
    layout.fit /= _BEST_SCORE * max(fixed, len(layout.values), named, 1)
    layout.values = dict(sorted(layout.values.items()))
    _add_unnamed_labels(layout, headings, first_value, left)
    return layout


def _add_unnamed_labels(
    layout: Layout, headings: dict[int, Heading], count: int, left: int
) -> None:
    """Label columns whose heading is missing, misspelt, or shared with the column before."""
    first_value = min(layout.values, default=0)
    if 0 not in layout.labels.values() and left < min([*layout.labels, first_value]):
        layout.labels[left] = 0
    for at in range(min(layout.labels, default=0) + 1, first_value):
        if at in layout.labels or at - 1 not in layout.labels:
            continue
        own, before = (headings[each].texts if each in headings else () for each in (at, at - 1))
        following = layout.labels[at - 1] + 1
        if following < count and following not in layout.labels.values():
            layout.labels[at] = following
        elif not own or own == before:
            layout.labels[at] = layout.labels[at - 1]
    layout.labels = dict(sorted(layout.labels.items()))
