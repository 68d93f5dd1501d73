"""Tells a workbook's global warming potentials from its own figures."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from tables.address import ALL_YEARS, Address
from tables.declaration.inferences import Inferred, Printed
from tables.editions.shared.parameters import WARMING_POTENTIALS
from tables.values import ARITHMETIC

_SETTING = Address(ALL_YEARS, "parameters", "gwp", "", "", "value")
# Wide enough for rounded figures, and far below the 4 % between the two nearest potentials.
_TOLERANCE = Decimal("0.005")


@dataclass(frozen=True)
class PotentialsFrom:
    """Two tables have the same rows, one in mass and one in CO2 equivalent.

    The report whose potentials turn the most of the one into the other is the workbook's.
    """

    masses: str
    equivalents: str

    def __call__(self, printed: Printed) -> Iterator[Inferred]:
        votes = dict.fromkeys(WARMING_POTENTIALS, 0)
        for address, mass in printed.cells(self.masses):
            if not (isinstance(mass, Decimal) and mass):
                continue
            equivalent = printed.values.get(address._replace(table=self.equivalents))
            for report, potentials in WARMING_POTENTIALS.items():
                if isinstance(equivalent, Decimal) and address.column in potentials:
                    expected = ARITHMETIC.multiply(mass, potentials[address.column])
                    votes[report] += abs(ARITHMETIC.divide(equivalent, expected) - 1) < _TOLERANCE
        if any(votes.values()):
            yield Inferred(_SETTING, max(votes, key=votes.__getitem__))
