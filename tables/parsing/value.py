"""The one parser of a cell's value, for the form, paste, the API and every file."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tables.declaration.fields import Field, Kind
from tables.parsing.numbers import NumberFormat, from_spreadsheet, parse_number, within_limits
from tables.parsing.refusal import Refusal, quoted
from tables.parsing.text import as_text, parse_text
from tables.parsing.units import convert, shifted, unit_shift
from tables.values import KEY_MEANINGS, Keys, Value


class Unusable(NamedTuple):
    """What a spreadsheet cell holds in place of a value, such as an error or a date."""

    what: str

    def __str__(self) -> str:
        return self.what


class Percentage(float):
    """A spreadsheet's number that is shown as a percentage: 0.3 for 30 %."""


def parse_value(
    raw: object,
    field: Field,
    numbers: NumberFormat = NumberFormat.UNKNOWN,
    unit: str = "",
    column: str = "",
) -> Value:
    """The value for a cell of this field, converted from `unit` if one is given.

    The column's id tells which gas a unit may name where the field's own unit names none.
    """
    if isinstance(raw, Unusable):
        raise Refusal("unusable_cell", f"The cell holds {raw}, which is not a value.")
    if field.kind is Kind.NUMBER:
        value = _number_or_keys(raw, field, numbers)
        if isinstance(raw, Percentage) and field.unit == "%" and isinstance(value, Decimal):
            value = shifted(value, 2)
        if unit and isinstance(value, Decimal):
            return convert(value, unit, field.unit, column)
        return value
    text = parse_text(raw)
    if not text or field.kind is Kind.TEXT:
        return text or None
    if field.kind is not Kind.KEYS and (chosen := _choices(text, field)):
        return chosen
    if (found := parse_keys(text)) and field.keys:
        return _allowed(found, field)
    options = ", ".join([*field.choices, *sorted(field.keys)])
    how_many = "one" if field.kind is Kind.CHOICE else "one or more"
    raise Refusal("not_a_choice", f"{quoted(text)} is not {how_many} of: {options}.")


def _number_or_keys(raw: object, field: Field, numbers: NumberFormat) -> Value:
    if isinstance(raw, float):
        return from_spreadsheet(raw)
    if isinstance(raw, Decimal):
        return within_limits(raw)
    text = as_text(raw).strip()
    if not text:
        return None
    if not text[-1].isdigit() and (found := parse_keys(text)):
        return _allowed(found, field)
    number = parse_number(text, numbers)
    if number is None:
        allowed = f" or a notation key ({', '.join(sorted(field.keys))})" if field.keys else ""
        hint = " Leave the unit out." if re.fullmatch(r"[-+\d.,]+ ?[A-Za-z%]+", text[:60]) else ""
        raise Refusal("not_a_number", f"{quoted(text)} is not a number{allowed}.{hint}")
    return number


def parse_keys(text: str) -> Keys | None:
    """The notation keys that the text spells, or None if it is anything else."""
    return _keys(text) if len(text) <= 100 else None


@lru_cache(maxsize=4096)  # an import also asks it of each label
def _keys(text: str) -> Keys | None:
    spelt = unicodedata.normalize("NFKC", text).upper().replace(".", "")
    spelt = re.sub(r"\bN ?/ ?A\b", "NA", spelt)
    names = [name for name in re.split(r"""[\s,;/"'“”„‘’]+""", spelt) if name]
    return Keys(names) if names and all(name in KEY_MEANINGS for name in names) else None


def _allowed(found: Keys, field: Field) -> Keys:
    if found <= field.keys:
        return found
    takes = f"only {', '.join(sorted(field.keys))}" if field.keys else "no notation key"
    raise Refusal(
        "key_not_allowed",
        f"The key {Keys(found - field.keys)} cannot be used here: this cell takes {takes}.",
    )


def _plain(text: str) -> str:
    """Without case, spaces, hyphens and quotes: "Country specific" is "country-specific"."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return re.sub(r"\s|(?<=[a-z])[-\u2010-\u2015]", "", folded).strip("\"'")


def _choices(text: str, field: Field) -> str | None:
    by_name = {_plain(word): choice for word, choice in field.aliases}
    by_name |= {_plain(choice): choice for choice in field.choices}
    if whole := by_name.get(_plain(text)):
        return whole
    if field.kind is Kind.CHOICE:
        # A choice of units may be spelt another way: "hectares", "m^3".
        return next((unit for unit in field.choices if unit_shift(text, unit) == 0), None)
    for separators in ("[,;\n]", r"[,;/\s]"):
        names = {_plain(name) for name in re.split(separators, text)} - {""}
        if names and names <= by_name.keys():
            chosen = {by_name[name] for name in names}
            return ",".join(choice for choice in field.choices if choice in chosen)
    return None
