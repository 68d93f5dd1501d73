"""Two numbers agree within 1e-9 of the larger."""

from decimal import Decimal

import pytest

from tables.values import agree


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("1", "1.0000000009", True),
        ("1", "1.000000001", True),
        ("1", "1.0000000011", False),
        ("9", "9.000000009", True),
        ("9", "9.0000000091", False),
        ("-1e12", "-1000000000999", True),
        ("-1e12", "-1000000001001", False),
        ("0", "1e-30", False),
        ("1e-30", "-1e-30", False),
    ],
)
def test_the_edge_of_the_tolerance(one, other, expected):
    assert agree(Decimal(one), Decimal(other)) is expected
    assert agree(Decimal(other), Decimal(one)) is expected
