"""How a cell gets its value: entered, calculated, or not at all."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from tables.declaration.fields import Field
from tables.formulas import Formula
from tables.formulas.locality import is_local
from tables.lazy import lazy


class Entry(Enum):
    """When the Party may enter the cell."""

    NEVER = "never"
    # Only while the cells beneath hold no number.
    DIRECT = "direct"
    # At any time. A formula, if there is one, fills in until then.
    ALWAYS = "always"
    # The cell repeats a figure of another table. An entry stands in until that table has one.
    STATED = "stated"


@dataclass(frozen=True, slots=True)
class Rule:
    formula: Formula | None = None
    words: str = ""  # the rule in a sentence
    source: str = ""  # the paragraph or footnote that states it
    entry: Entry = Entry.NEVER
    field: Field | None = None  # where this cell differs from its column
    # For a direct entry: a number when the cells beneath hold one. By default the formula itself.
    beneath: Formula | None = None
    # With Entry.STATED: only a file's own figure stands in. A person can change or clear it.
    from_files: bool = False


ENTERED = Rule(entry=Entry.ALWAYS)
SHADED = Rule()  # dark shading: the cell holds nothing. Always this very object.


def entered(field: Field) -> Rule:
    """An entered cell of another kind or unit than its column."""
    return Rule(entry=Entry.ALWAYS, field=field)


class RuleSet:
    """The rules of a row's cells, with what the engine asks of them again and again."""

    def __init__(self, rules: dict[str, Rule], fed: frozenset[str] = frozenset()) -> None:
        self.rules = rules
        self.fed = fed  # the cells that a feed fills
        self.shaded = frozenset(column for column, rule in rules.items() if rule is SHADED)
        self.calculated = frozenset(column for column, rule in rules.items() if rule.formula)
        # The cells where an entry may have to give way.
        closing = (Entry.NEVER, Entry.DIRECT)
        self.guarded = frozenset(column for column, rule in rules.items() if rule.entry in closing)

    @lazy
    def local(self) -> bool:
        formulas = (each for rule in self.rules.values() for each in (rule.formula, rule.beneath))
        return all(map(is_local, filter(None, formulas)))
