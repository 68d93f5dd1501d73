"""What a cell can hold: a number, notation keys, text, or nothing."""

from __future__ import annotations

from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache
from typing import TypeAlias

KEY_MEANINGS = {
    "NO": "not occurring",
    "NE": "not estimated",
    "NA": "not applicable",
    "IE": "included elsewhere",
    "C": "confidential",
    "IO": "instantaneous oxidation",
    "FX": "flexibility applied",
    "R": "reported",
    "NR": "not reported",
    "L": "limestone",
    "D": "dolomite",
    "U": "undifferentiated",
}


class Keys(frozenset[str]):
    """One or more notation keys. Their order carries no meaning, so they print alphabetically."""

    __slots__ = ()

    def __str__(self) -> str:
        return _spelled(self)

    def __repr__(self) -> str:
        return f"keys({str(self)!r})"


@lru_cache(maxsize=256)
def _spelled(names: Keys) -> str:
    return ",".join(sorted(names))


def keys(names: str) -> Keys:
    """Keys as code spells them, `keys("NE,NO")`. People's input goes through the parser."""
    return Keys(names.split(","))


STANDARD_KEYS = keys("NO,NE,NA,IE,C")

# Empty is None. It differs from zero and from every key.
Value: TypeAlias = Decimal | Keys | str | None

# Wide enough that a sum of 40-digit entries is exact. Always named, never the thread's context.
ARITHMETIC = Context(prec=60, rounding=ROUND_HALF_EVEN)
_PUBLISHED = Context(prec=15, rounding=ROUND_HALF_EVEN)
_number_text = Context(capitals=1).to_sci_string

ZERO = Decimal(0)
TOLERANCE = Decimal("1e-9")
_TOLERANCE_DIGITS = TOLERANCE.adjusted()
_FEWEST_DECIMALS = 12


def published(value: Value) -> Value:
    """A calculated value as it leaves the program: 15 significant digits."""
    if isinstance(value, Decimal):
        return _PUBLISHED.normalize(value) if value else ZERO
    return value


def to_text(value: Value) -> str | None:
    """The value as files and the API spell it. Numbers keep their digits and use no exponent."""
    if isinstance(value, Decimal):
        text = _number_text(value)  # twice as quick as `format`
        return format(value, "f") if "E" in text else text
    return None if value is None else str(value)


def published_text(value: Value) -> str | None:
    return to_text(published(value))


def agree(one: Value, other: Value, scale: Decimal = ZERO) -> bool:
    """Equal within 1e-9 of the larger number, or of `scale` where operands cancel."""
    if type(one) is not Decimal or type(other) is not Decimal:
        # A Decimal is slow to compare with anything else.
        return (type(one) is Decimal) == (type(other) is Decimal) and one == other
    if one == other:
        return True
    gap = ARITHMETIC.subtract(one, other)
    if one and gap.adjusted() < one.adjusted() + _TOLERANCE_DIGITS:  # the usual case, told quickly
        return True
    largest = max(one.copy_abs(), other.copy_abs(), scale)
    return gap.copy_abs() <= ARITHMETIC.multiply(TOLERANCE, largest)


def rounds_to(value: Value, stated: Value) -> bool:
    """CRF Reporter writes at most 12 or 14 decimals, which leaves a small factor few digits."""
    if not (isinstance(value, Decimal) and isinstance(stated, Decimal)):
        return False
    decimals = max(_FEWEST_DECIMALS, -int(stated.as_tuple().exponent))
    return ARITHMETIC.subtract(value, stated).copy_abs() <= Decimal(5).scaleb(-decimals - 1)
