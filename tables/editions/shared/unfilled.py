"""Recovers the emissions of a background sheet that a workbook lacks, or has as an empty template.

The sectoral report still includes them. By its footnote 2 it is the sum of the background tables,
so what the other sheets do not account for is that sheet's. Without this the total would fall.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tables.address import Address
from tables.declaration import SHADED, Entry, Table
from tables.declaration.inferences import Inferred, Printed
from tables.declaration.nodes import Node
from tables.formulas import Own, Parts, Ref, Sum
from tables.formulas.arithmetic import add_up
from tables.values import Keys, Value, agree, published


@dataclass(frozen=True)
class UnfilledSheets:
    """Where two sheets could account for a figure, neither gets it.

    While no other part has a number, the report keeps the figure as stated. Only an empty sheet for
    another source than stock changes takes it even then: CRF Reporter fails to fill such sheets.
    """

    report: Table
    background: Sequence[Table]

    def __call__(self, printed: Printed) -> Iterator[Inferred]:
        for node in (each for each in self.report.nodes.values() if not each.chain):
            for column in node.columns:
                whole = printed.at(self.report.id, node.id, column)
                parts = [] if whole is None else self._parts(node, column)
                absent = [ref for ref in parts if ref.table not in printed.filled]
                if len({ref.table for ref in absent}) != 1 or not self._takes_entry(absent[0]):
                    continue
                table = str(absent[0].table)
                is_empty_source = table in printed.unfilled and absent[0].column != "net_co2"
                if is_empty_source or _is_share(printed, whole, parts, column):
                    yield from recovered(printed, self.report.id, whole, parts, table)

    def _takes_entry(self, ref: Ref) -> bool:
        nodes = (t.nodes[str(ref.row), False, False] for t in self.background if t.id == ref.table)
        return any(node.total_rules[ref.column].entry is not Entry.NEVER for node in nodes)

    def _parts(self, node: Node, column: str) -> list[Ref]:
        """The cells that it adds, if it is a plain sum of rows that every workbook prints."""
        rule = node.total_rules[column]
        is_sum = rule.from_files and not any(child.added for child in node.children)
        if not (is_sum and isinstance(rule.formula, Sum)):
            return []
        parts: list[Ref] = []
        for operand in rule.formula.operands:
            if isinstance(operand, Parts):
                beneath = (each for each in node.children if each.total_rules[column] is not SHADED)
                parts += (Ref(self.report.id, each.id, column) for each in beneath)
            elif isinstance(operand, Ref):
                parts.append(operand)
            elif not isinstance(operand, Own):
                return []
        return parts


def _is_share(printed: Printed, whole: Value, parts: Sequence[Ref], column: str) -> bool:
    """Whether the known parts are a share of the whole. Only CO2 can have a negative rest."""
    known = _known(printed, parts)
    if not (isinstance(whole, Decimal) and isinstance(known, Decimal)):
        return False
    return column == "net_co2" or whole > known


def _known(printed: Printed, parts: Sequence[Ref]) -> Value:
    return add_up(printed.at(str(ref.table), str(ref.row), ref.column) for ref in parts)


def recovered(
    printed: Printed, report: str, whole: Value, parts: Sequence[Ref], table: str
) -> Iterator[Inferred]:
    """The one of `parts` that is in the empty `table`, given their sum in the table `report`."""
    if (rest := _rest(whole, _known(printed, parts))) is not None:
        ref = next(ref for ref in parts if ref.table == table)
        state = "empty" if table in printed.unfilled else "missing"
        reason = (
            f"The workbook's sheet for table {table} is {state}. This is the part of row {ref.row} "
            f"in Table {report} that the other background tables do not account for."
        )
        yield Inferred(Address(printed.year, table, str(ref.row), "", "", ref.column), rest, reason)


def _rest(whole: Value, known: Value) -> Value:
    if agree(whole, known):
        return None
    if isinstance(whole, Decimal):
        less = known.copy_negate() if isinstance(known, Decimal) else None
        return published(add_up([whole, less]))
    if isinstance(whole, Keys) and not isinstance(known, Decimal | str):
        return Keys(whole - (known or Keys())) or None
    return None
