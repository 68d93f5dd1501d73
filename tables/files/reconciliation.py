"""The sector totals that files print, beside those that their entries give."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from itertools import product
from typing import NamedTuple

from tables.address import Address, year_order
from tables.editing import Edit, Plan
from tables.editing.messages import involves_number
from tables.engine import Line
from tables.engine.totals import GASES, report_tables, total_lines
from tables.files.causes import Causes
from tables.files.reading import UNREAD, Reading
from tables.problems import Problem
from tables.values import ZERO, Value, rounds_to, to_text

_SHOWN = Context(prec=12)
_LEAST_SHARE = Decimal("0.001")  # of a total's difference, that a cell must have to be its cause


class Total(NamedTuple):
    address: Address
    title: str  # of its row
    unit: str
    stated: Value
    recomputed: Value
    agrees: bool
    cause: str = ""  # where it does not agree

    @property
    def gas(self) -> str:
        return GASES[self.address.column]

    def as_json(self) -> dict[str, object]:
        return {
            **self.address._asdict(),
            "title": self.title,
            "gas": self.gas,
            "unit": self.unit,
            "stated": to_text(self.stated),
            "recomputed": to_text(self.recomputed),
            "agrees": self.agrees,
            "cause": self.cause,
        }


@dataclass(frozen=True)
class Reconciliation:
    totals: tuple[Total, ...] = ()
    overrides: int = 0  # how many of the Party's overrides they rest on
    unread: str = ""  # what the files lack, or what kept their totals from being read

    @property
    def differing(self) -> list[Total]:
        return [total for total in self.totals if not total.agrees]

    @property
    def headline(self) -> str:
        """Empty if the files print no totals, and are whole."""
        verdict = self._verdict()
        if not self.unread or self.unread in verdict:
            return verdict
        return f"{verdict or 'No totals could be compared.'} {self.unread}"

    def _verdict(self) -> str:
        if not self.totals:
            return ""
        if not (differing := self.differing):
            kept = f"{self.overrides:,} override{'' if self.overrides == 1 else 's'} of the Party's"
            return "The totals agree with the file's" + (
                f", with {kept}." if self.overrides else "."
            )
        first, more = differing[0], len(differing) - 1
        noun = "total differs" if more == 1 else "totals differ"
        others = f" {more:,} more {noun}." if more else ""
        return (
            f"The totals differ from the file's. For {first.gas} in {_year(first.address.year)} "
            f"it has {shown(first.stated)}, and Landledger {shown(first.recomputed)} {first.unit}."
            f"{others} First cause: {first.cause}"
        )

    def as_json(self) -> dict[str, object]:
        return {
            "headline": self.headline,
            "totals_agree": not self.differing if self.totals else None,
            "totals": [total.as_json() for total in self.totals],
        }


def reconcile(reading: Reading, plan: Plan) -> Reconciliation:
    """`plan` is what the files make of an inventory."""
    reports = [table.id for table in report_tables(reading.edition)]
    stated = {
        edit.address: edit
        for edit in reading.edits
        if edit.address.table in reports and edit.value is not None
    }
    years = sorted({address.year for address in stated}, key=year_order)
    differing = {
        note.address: note
        for note in plan.notes
        if note.code == "stated_differs" and note.address and involves_number(note)
    }
    rows: dict[Line, list[Total]] = {}
    for year, table in product(years, reports):
        for gas, line in total_lines(plan.inventory.sheet(year, table)):
            if edit := stated.get(line.address(gas)):
                rows.setdefault(line, []).append(_total(line, edit, differing, reading))
    # Without its top row, a sectoral report has no total to compare.
    compared = {stated[total.address].place[:2] for row in rows.values() for total in row}
    headless = {edit.place[:2] for edit in stated.values()} - compared
    unread = (
        note
        for note in reading.notes
        if note.code == "sheet_cut_off" or (note.code in UNREAD and note.place[:2] in headless)
    )
    return Reconciliation(
        tuple(total for row in rows.values() if any(map(_has_number, row)) for total in row),
        sum(note.code == "override" for note in plan.notes),
        next(map(_quoted_note, unread), ""),
    )


def _has_number(total: Total) -> bool:
    """CRF Reporter fills the Kyoto summary with keys even where nothing is reported."""
    return Decimal in (type(total.stated), type(total.recomputed))


def _total(
    line: Line,
    edit: Edit,
    differing: Mapping[Address, Problem],
    reading: Reading,
) -> Total:
    gas = edit.address.column
    ours = line.shown(gas)
    # Which keys stand for "no figure" is a matter for `verify`.
    figure = edit.value if isinstance(edit.value, Decimal) else ZERO
    agrees = line.agrees(gas, figure) or rounds_to(ours, figure)
    agrees = agrees or not (figure or isinstance(ours, Decimal))
    total = Total(edit.address, line.title, line.unit(gas), edit.value, ours, agrees)
    if agrees:
        return total
    least = abs(figure - (ours if isinstance(ours, Decimal) else ZERO)) * _LEAST_SHARE
    gaps = {address: gap for address, note in differing.items() if (gap := _gap(note)) >= least}
    causes = Causes(gaps, gaps.__getitem__)
    if (cause := causes.first(line, gas)) is None:
        return total._replace(cause="the submission keeps a figure of its own in this total.")
    return total._replace(cause=" ".join(_cause(differing[cause], line, reading)))


def _gap(note: Problem) -> Decimal:
    texts = (str(note.details[name]) for name in ("stated", "recomputed"))
    stated, parts = (Decimal(text) if text[-1].isdigit() else ZERO for text in texts)
    return abs(stated - parts)


def _cause(note: Problem, total: Line, reading: Reading) -> Iterator[str]:
    assert note.address
    line, place = total.sheet.inventory.find(note.address), note.place
    assert line
    where = f"{place.sheet.strip()} {place.cell}" if place.cell else str(place)
    stated, parts = (note.details[name] or "nothing" for name in ("stated", "recomputed"))
    title = f"{line.title}, {line.node.columns[note.address.column].title}"
    yield f"{where} ({title}) states {stated}, but its parts give {parts}."
    unread = (
        each
        for each in reading.notes
        if each.code in (*UNREAD, "sheet_not_placed") and each.place.file == place.file
    )
    if first := min(unread, key=lambda each: each.place.sheet != place.sheet, default=None):
        yield _quoted_note(first)


def _quoted_note(note: Problem) -> str:
    return f"{note.place.sheet.strip()} {note.place.cell}".strip() + f": {note.message}"


def in_order_of_weight(notes: Iterable[Problem]) -> list[Problem]:
    """What bears on a number comes first. Differences of keys are one note for each kind."""
    weighty, others = [], []
    kinds: dict[tuple[object, object], list[Problem]] = {}
    for note in notes:
        if note.code == "stated_differs" and not involves_number(note):
            kind = (note.details["stated"], note.details["recomputed"] is None)
            kinds.setdefault(kind, []).append(note)
        elif note.code in (*UNREAD, "override", "stated_differs"):
            weighty.append(note)
        else:
            others.append(note)
    weighty.sort(key=lambda note: note.code == "stated_differs")
    return [*weighty, *others, *map(_folded, kinds.values())]


def _folded(kind: list[Problem]) -> Problem:
    first, more = kind[0], len(kind) - 1
    if not more:
        return first
    message = f"{first.message} {more:,} more of these keys differ from their parts' too."
    return replace(first, message=message, details={**first.details, "count": len(kind)})


def shown(value: Value) -> str:
    """With enough digits to show any difference that counts."""
    return to_text(_SHOWN.normalize(value) if isinstance(value, Decimal) else value) or "nothing"


def _year(year: str) -> str:
    return year if year.isdecimal() else "the base year"
