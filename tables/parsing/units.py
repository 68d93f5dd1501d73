"""Conversion between the units in which a figure may be given. Every factor is a power of ten."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tables.parsing.numbers import within_limits
from tables.parsing.refusal import Refusal, quoted

# Case matters in a symbol: mg is not Mg. Names, and symbols with no such twin, take any case.
_SYMBOLS = {"Mg": ("mass", 6), "mg": ("mass", -3), "Mt": ("mass", 12), "Mha": ("area", 6)}
_NAMES = {
    name: (dimension, power)
    for dimension, power, names in (
        ("mass", 0, "g"),
        ("mass", 3, "kg"),
        ("mass", 6, "t tonne tonnes"),
        ("mass", 9, "kt gg kilotonne kilotonnes"),
        ("mass", 12, "tg"),
        ("area", -4, "m2"),
        ("area", 0, "ha hectare hectares"),
        ("area", 2, "km2"),
        ("area", 3, "kha"),
        ("volume", 0, "m3"),
        ("time", 0, "yr yrs year years a"),
    )
    for name in names.split()
}
_TERM = re.compile(r"(1[ ,]?000 ?)?(?:metric )?(k?m[23]|[A-Za-z]+?(?=C|N|\b)) ?(.*)")


class _Term(NamedTuple):
    dimension: str
    power: int
    substance: str  # "c", "co2", "dm", or "" where the unit names none


def _term(text: str) -> _Term:
    text = text.strip()
    if parts := _TERM.fullmatch(text):
        thousand, symbol, substance = parts.groups()
        if known := _SYMBOLS.get(symbol) or _NAMES.get(symbol.lower()):
            substance = re.sub(r"[\W_]", "", substance.lower())
            substance = re.sub("co2(e|eq|equivalents?)$", "co2eq", substance)
            return _Term(known[0], known[1] + (3 if thousand else 0), substance)
    return _Term(text and f"?{''.join(text.lower().split())}", 0, "")  # fits only itself


def _terms(unit: str) -> list[_Term]:
    text = " ".join(unicodedata.normalize("NFKC", unit).replace("^", "").split()).strip("()[] ")
    # "CO2 equivalent (kt)" is "kt CO2 equivalent".
    text = re.sub(r"^([^()]+?) ?\(([^()]+)$", r"\2 \1", text)
    # "Mg ha-1" is "Mg/ha".
    text = re.sub(r"[ ·]([A-Za-z]+)[-−–]1\b", r"/\1", text)
    first, *divisors = (_term(part) for part in re.split("/| per ", text))
    # Every figure of an inventory is for one year, whether or not its unit says so.
    return [first, *(term for term in divisors if term.dimension not in ("time", ""))]


@lru_cache(maxsize=1024)
def unit_shift(given: str, wanted: str) -> int | None:
    """The power of ten that takes a figure from one unit to the other, if there is one."""
    if given == wanted:
        return 0
    if len(given) > 100:
        return None
    have, want = _terms(given), _terms(wanted)
    if len(have) != len(want):
        return None
    powers = []
    for one, other in zip(have, want, strict=True):
        if one.dimension != other.dimension:
            return None
        if one.substance and other.substance and one.substance != other.substance:
            return None
        powers.append(one.power - other.power)
    return powers[0] - sum(powers[1:])


def is_unit(text: str) -> bool:
    """Whether the text starts with a unit of mass, area or volume."""
    return len(text) <= 100 and _dimension(text) in ("mass", "area", "volume")


@lru_cache(maxsize=4096)
def _dimension(unit: str) -> str:
    return _terms(unit)[0].dimension


def convert(number: Decimal, given: str, wanted: str, substance: str = "") -> Decimal:
    """The number in the wanted unit. `substance` is what is weighed, if `wanted` is silent."""
    shift = unit_shift(given, wanted)
    if shift is not None and given != wanted and not _terms(wanted)[0].substance:
        # "kt C" or "kt CO2 eq" for a column of CH4 in Gg would be wrong by a silent factor.
        named = _terms(given)[0].substance
        shift = shift if not named or named in substance.split("_") else None
    if shift is None:
        expected = f"this cell is in {wanted}" if wanted else "this cell has no unit"
        raise Refusal("wrong_unit", f"The unit {quoted(given)} does not fit: {expected}.")
    return shifted(number, shift)


def shifted(number: Decimal, shift: int) -> Decimal:
    """The number times a power of ten, with every digit."""
    sign, digits, exponent = number.as_tuple()
    moved = Decimal((sign, digits, int(exponent) + shift))
    plain = format(moved, "f")
    tidy = Decimal(plain.rstrip("0").rstrip(".")) if shift < 0 and "." in plain else moved
    return within_limits(tidy)
