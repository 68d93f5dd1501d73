"""Finds the calculated cells that a Party overwrote in its workbook.

The official software lets a Party type over a calculated cell, and its totals follow. The workbook
does not mark such a cell, so it is told by the figures: the cell is not what its own parts give,
and a total above it is what the cell gives.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from tables.address import Address
from tables.declaration import Role, Table
from tables.editing import Claim, Edit, Plan
from tables.editing.draft import Draft
from tables.editing.messages import involves_number
from tables.engine import Inventory, Line
from tables.formulas import At, Factor, Formula
from tables.values import ZERO, Keys, Value, agree, rounds_to

_FEWEST_DECIMALS = 2  # a workbook of round figures is not taken to be rounded any further
_ALL_DECIMALS = 12  # those of CRF Reporter, which `rounds_to` allows for
_CHANCE_ROUNDINGS = 5  # so many cells a Party may have rounded by hand
_CO2_PER_CARBON = 4  # rounded up


def find_overrides(plan: Plan, edits: Sequence[Edit], allowed: Collection[Address]) -> set[Address]:
    """Those of the `allowed` cells that the workbooks' totals follow. `plan` has none of them."""
    inventory = plan.inventory
    years = {address.year for address in allowed}
    by_year: dict[str, list[Edit]] = defaultdict(list)
    for edit in edits if years else ():
        if edit.address.year in years and edit.value is not None:
            by_year[edit.address.year].append(edit)
    return {
        address
        for own in by_year.values()
        for address in _Workbook(inventory, own).overrides(allowed)
    }


def suspects(plan: Plan) -> Iterator[Address]:
    """The figures that differ from ours, and that a total could follow."""
    for note in plan.notes:
        address = note.address
        if note.code != "stated_differs" or not address or not involves_number(note):
            continue
        line = plan.inventory.find(address)
        if line is None or line in line.sheet.gathering:  # which only repeats other rows
            continue
        if _is_land_use(line.sheet.table) and not _is_factor(line, address.column):
            yield address


class _Workbook:
    """One year's calculated cells, each held against the figures that the workbook prints."""

    def __init__(self, inventory: Inventory, edits: Iterable[Edit]) -> None:
        self._inventory = inventory
        self._stated: dict[Address, Value] = {
            address: value
            for address, value, *_ in edits
            if (line := inventory.find(address))
            and _is_land_use(line.sheet.table)
            and line.can_override(address.column)
            and not line.is_entered(address.column)
        }
        self._beside_entries = {
            (address.table, address.column)
            for address in self._stated
            if not _cell(inventory, address)[0].parts
        }
        printed = self._printed = self._as_printed(())
        self._reads = {each: set(self._operands(*_cell(printed, each))) for each in self._stated}
        self._rounding = self._rounding_error()

    def _rounding_error(self) -> Decimal:
        """How far each figure may be off, in a workbook that prints them all rounded. Else 0."""
        numbers = (each for each in self._stated.values() if isinstance(each, Decimal))
        decimals = max([_FEWEST_DECIMALS, *(-int(each.as_tuple().exponent) for each in numbers)])
        if decimals >= _ALL_DECIMALS:
            return ZERO
        error = Decimal(5).scaleb(-decimals - 1)
        rounded = sum(
            not self._is_given(self._printed, each, ZERO)
            and self._is_given(self._printed, each, error)
            for each in self._stated
        )
        return error if rounded > _CHANCE_ROUNDINGS else ZERO

    def overrides(self, allowed: Collection[Address]) -> set[Address]:
        printed, operands = self._printed, self._reads
        broken = self._broken(printed)
        readers = _inverted(operands)
        edited = {entry for entry, above in readers.items() if self._is_edit(entry, above, broken)}
        possible = {
            address
            for address in broken
            if address in allowed
            and edited.isdisjoint(operands[address])
            and not self._is_stale_key(address, operands[address])
        }
        found = {
            address
            for address in possible
            if any(self._follows(printed, each, address) for each in readers[address] - broken)
        }
        found |= self._top_totals(broken, {each for each in possible - found if self._is_sum(each)})
        # Our totals may follow an override where the workbook's do not. Those keep its figure too.
        while found and (moved := self._broken(self._as_printed(found)) - broken - found):
            found |= moved
        overridden = self._overridden(found)
        return {each for each in found if not self._is_given(overridden, each, self._rounding)}

    def _is_sum(self, address: Address) -> bool:
        return bool(_cell(self._printed, address)[0].parts)

    def _top_totals(self, broken: set[Address], others: set[Address]) -> set[Address]:
        """The sectoral report reads a background table's top total only once it is overridden."""
        if not others:
            return set()
        trial = self._as_printed(others)
        explained = (each for each in broken if self._is_given(trial, each, self._rounding))
        return others & {part for each in explained for part in self._operands(*_cell(trial, each))}

    def _is_edit(self, entry: Address, readers: set[Address], broken: set[Address]) -> bool:
        """Whether someone changed it in a workbook without formulas, so that nothing followed."""
        if entry in self._stated or readers.isdisjoint(broken):
            return False
        value = self._inventory.value(entry)
        if isinstance(value, Keys) and "C" in value:  # totals may hold what a part hides
            return False
        if any(self._vouches(each, value) for each in readers - broken):
            return False
        readers = readers | set(self._left_blank(entry)) if readers <= broken else readers & broken
        has_row = any(each[:5] == entry[:5] for each in readers)
        return len(readers) > 1 and (has_row or value is not None)

    def _vouches(self, reader: Address, entry: Value) -> bool:
        """A factor without an area has the area's key, whatever the entry is."""
        stated = self._stated[reader]
        if type(stated) is Decimal or stated == entry:
            return True
        return not _is_factor(*_cell(self._printed, reader))

    def _is_stale_key(self, total: Address, operands: Iterable[Address]) -> bool:
        """Whether it is a key above rows that someone inserted, with a subtotal of their own."""
        beneath = (each for each in operands if each[:5] != total[:5])
        return type(self._stated[total]) is Keys and any(map(self._left_blank, beneath))

    def _left_blank(self, entry: Address) -> list[Address]:
        """The calculated cells that other rows of entries have, and that its row lacks.

        The official software fills them in. They are blank where a row or a figure came later.
        """
        line, _ = _cell(self._inventory, entry)
        if type(line[entry.column]) is not Decimal:
            return []
        usual = [c for c in line.rule_set.calculated if (entry.table, c) in self._beside_entries]
        blank = [c for c in usual if not (line.address(c) in self._stated or line.is_entered(c))]
        if len(blank) < len(usual):
            blank = [
                column
                for column in blank
                if type(line[column]) is Decimal and entry in self._operands(line, column)
            ]
        return [line.address(column) for column in blank if line[column] is not None]

    def _overridden(self, overrides: Iterable[Address]) -> Inventory:
        draft = Draft(self._inventory)
        for address in overrides:
            draft.set(*_cell(self._inventory, address), self._stated[address], override=True)
        changed = draft.inventory()
        return Inventory(changed.edition, changed.documents, party=changed.party)

    def _as_printed(self, overrides: Iterable[Address]) -> Inventory:
        """A throw-away inventory whose cells read as the workbook prints them."""
        inventory = self._overridden(overrides)
        for address, value in self._stated.items():
            line, column = _cell(inventory, address)
            line[column] = value
        return inventory

    def _broken(self, inventory: Inventory) -> set[Address]:
        return {
            each for each in self._stated if not self._is_given(inventory, each, self._rounding)
        }

    def _is_given(self, inventory: Inventory, address: Address, rounding: Decimal) -> bool:
        """Whether the cell's operands give it. Other keys than theirs change no figure."""
        (line, column), stated = _cell(inventory, address), self._stated[address]
        parts = line.from_parts(column)
        if Decimal not in (type(stated), type(parts)):
            return True
        if line.parts_give(column, stated) or rounds_to(parts, stated):
            return True
        if not (rounding and isinstance(stated, Decimal) and isinstance(parts, Decimal)):
            return False
        return abs(stated - parts) <= rounding * (1 + _CO2_PER_CARBON * len(self._reads[address]))

    def _operands(self, line: Line, column: str) -> Iterator[Address]:
        """The entries and the stated cells that it is calculated from."""
        formula = line.rules[column].formula
        for node in _nodes(formula.bind(line) if formula else None, line):
            if isinstance(node, At):
                address = node.line.address(node.column)
                if address in self._stated or node.line.is_entered(node.column):
                    yield address
                else:
                    yield from self._operands(node.line, node.column)

    def _follows(self, printed: Inventory, total: Address, part: Address) -> bool:
        """Whether the total, which agrees with the part, would show a difference in it."""
        above, (line, column) = _cell(printed, total), _cell(printed, part)
        figures = (_number(self._stated[part]), _number(line.from_parts(column)))
        return not (_is_factor(*above) or agree(*figures, above[0].magnitude(above[1])))


def as_overrides(edits: Iterable[Edit], overrides: Collection[Address]) -> list[Edit]:
    return [
        edit._replace(claim=Claim.OVERRIDE)
        if edit.address in overrides and edit.value is not None
        else edit
        for edit in edits
    ]


def _is_land_use(table: Table) -> bool:
    """The national tables only repeat the sector's totals, so they cannot vouch for one.

    Nor can an optional table that is no worksheet: it reads years that the workbook lacks.
    """
    only_reads = table.role is Role.NATIONAL or (table.optional and not table.factors)
    return not (only_reads or table.spans_years)


def _is_factor(line: Line, column: str) -> bool:
    waiting = [line.rules[column].formula]
    while waiting:
        if isinstance(formula := waiting.pop(), Factor):
            return True
        waiting += formula.operands if formula else ()
    return False


def _nodes(formula: Formula | None, line: Line) -> Iterator[Formula]:
    if formula:
        yield formula
        for operand in formula.taken(line):
            yield from _nodes(operand, line)


def _cell(inventory: Inventory, address: Address) -> tuple[Line, str]:
    return inventory.sheet(*address.sheet_key).line(*address.row_key), address.column


def _inverted(operands: Mapping[Address, set[Address]]) -> dict[Address, set[Address]]:
    readers: dict[Address, set[Address]] = defaultdict(set)
    for address, own in operands.items():
        for operand in own:
            readers[operand].add(address)
    return readers


def _number(value: Value) -> Decimal:
    return value if isinstance(value, Decimal) else ZERO
