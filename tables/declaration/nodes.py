"""A declared row in its place in one table, with the rule of each of its cells worked out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from tables.address import RowKey
from tables.declaration.columns import Column
from tables.declaration.fields import Field, Kind
from tables.declaration.rows import OTHER_COLUMNS, Added, Row
from tables.declaration.rules import ENTERED, SHADED, Entry, Rule, RuleSet
from tables.formulas import Col, Formula, Own, Parts, Sum

_SUM_WORDS = "The sum of the rows beneath."
_SUM_WITH_OWN_WORDS = "The sum of the rows beneath, and of what is entered in this row itself."


class Node:
    def __init__(
        self, declared: Row | Added, parent: Node | None, columns: Mapping[str, Column]
    ) -> None:
        self.declared, self.parent, self.columns = declared, parent, columns
        self.depth: int = parent.depth + 1 if parent else 0
        self.added = declared if isinstance(declared, Added) else None
        self.printed = declared if isinstance(declared, Row) else None
        # The added rows that this one is, or lies under, from the outside in.
        self.chain: tuple[Node, ...] = parent.chain if parent else ()
        if isinstance(declared, Row):
            self.id: str = declared.id
        elif parent is None:
            raise ValueError("Added rows take their code from a printed row above them.")
        else:
            self.id = parent.id
            self.chain += (self,)
        self.slots = tuple(node.added.slot for node in self.chain if node.added)
        self.shape = (self.id, "location" in self.slots, "subdivision" in self.slots)
        self.counted = declared.counted
        self.gathers = declared.gathers
        self.children = tuple(Node(child, self, columns) for child in declared.children)
        only_added = all(child.added for child in self.children) and not self.gathers
        self.direct = only_added if declared.direct is None else declared.direct
        # Whether it is a plain row of entries while it has no rows beneath it.
        self.can_be_plain = not (self.children or self.gathers) or self.direct
        expects_parts = self.gathers or any(child.counted for child in self.children)
        self.is_plain_alone: bool = self.can_be_plain or not expects_parts
        self._fed: dict[tuple[object, ...], RuleSet] = {}

    def key_within(self, key: RowKey) -> RowKey:
        """This node's row, given any row at or beneath it."""
        row, has_location, has_subdivision = self.shape
        own = (
            row,
            key.location if has_location else "",
            key.subdivision if has_subdivision else "",
        )
        return key if own == key else RowKey(*own)

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def own_rule(self, column: str) -> Rule | None:
        cells = self.declared.cells
        return cells.get(column) or cells.get(OTHER_COLUMNS)

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {
            id: ((rule := self.own_rule(id)) and rule.field) or column.field
            for id, column in self.columns.items()
        }

    @cached_property
    def plain_rules(self) -> dict[str, Rule]:
        """With no rows beneath."""
        return {id: self.own_rule(id) or column.rule for id, column in self.columns.items()}

    @cached_property
    def total_rules(self) -> dict[str, Rule]:
        """With rows beneath, and no entry of its own."""
        return {id: self.own_rule(id) or self._total(each) for id, each in self.columns.items()}

    @cached_property
    def mixed_rules(self) -> dict[str, Rule]:
        """With rows beneath, and entries of its own that its sums must not lose."""
        rules = dict(self.total_rules)
        for id, column in self.columns.items():
            if column.adds_up and column.rule.formula and not (self.own_rule(id) or column.total):
                formula = Sum(Parts(id), self._on_own_entries(column.rule.formula))
                rules[id] = replace(rules[id], formula=formula, words=_SUM_WITH_OWN_WORDS)
        return rules

    @cached_property
    def plain(self) -> RuleSet:
        return RuleSet(self.plain_rules)

    @cached_property
    def total(self) -> RuleSet:
        return RuleSet(self.total_rules)

    @cached_property
    def mixed(self) -> RuleSet:
        return RuleSet(self.mixed_rules)

    def fed(self, own: RuleSet, fed: tuple[tuple[str, Rule], ...]) -> RuleSet:
        """With a feed's rules. A total that is fed has no figure beneath it to sum in those cells,
        so what is made from them follows the row's own formula.
        """
        # By identity, which is quick. The set that is kept holds on to the rules.
        key = (own, *((column, id(rule)) for column, rule in fed))
        if (found := self._fed.get(key)) is None:
            given = dict(fed)
            made = {
                each: self.plain_rules[each]
                for column in given
                for each in made_from(self.columns, column)
            }
            found = self._fed[key] = RuleSet(own.rules | made | given, own.fed.union(given))
        return found

    @cached_property
    def guarded(self) -> frozenset[str]:
        """The cells where an entry may have to give way, whichever rows lie beneath."""
        has_parts = self.children or self.gathers
        return self.plain.guarded | self.total.guarded if has_parts else self.plain.guarded

    @cached_property
    def is_self_contained(self) -> bool:
        """Whether its figures follow from the entries at and beneath it alone."""
        rule_sets = (self.plain, self.total, self.mixed) if self.children else (self.plain,)
        return (
            not (self.gathers or (self.added and (self.added.mirrors or self.added.lists)))
            and all(each.local for each in rule_sets)
            and all(child.is_self_contained for child in self.children)
        )

    def _total(self, column: Column) -> Rule:
        if column.total:
            closed = column.total.entry is Entry.DIRECT and not self.direct
            return replace(column.total, entry=Entry.NEVER) if closed else column.total
        if column.rule is ENTERED and column.field.kind is not Kind.NUMBER:
            return ENTERED if self.direct else SHADED
        if column.rule is not ENTERED and not column.adds_up:
            return column.rule
        if column.rule.entry is Entry.STATED:
            entry = Entry.STATED
        else:
            open_to_entry = self.direct and column.rule.entry is not Entry.NEVER
            entry = Entry.DIRECT if open_to_entry else Entry.NEVER
        return Rule(Sum(Parts(column.id)), _SUM_WORDS, entry=entry)

    def _on_own_entries(self, formula: Formula) -> Formula:
        """A row's formula, reading only what is entered in that row."""
        if not isinstance(formula, Col):
            return formula.rebuilt([self._on_own_entries(each) for each in formula.operands])
        column = self.columns[formula.column]
        if column.adds_up and column.rule.formula:
            return Sum(Own(formula), self._on_own_entries(column.rule.formula))
        return Own(formula)


def made_from(columns: Mapping[str, Column], column: str) -> tuple[str, ...]:
    """The column, then those that a row calculates from it and that a Party may enter instead."""
    found = [column]
    for read in found:
        found += [
            id
            for id, each in columns.items()
            if id not in found
            and each.rule.entry is not Entry.NEVER
            and each.rule.formula
            and _reads(each.rule.formula, read)
        ]
    return tuple(found)


def _reads(formula: Formula, column: str) -> bool:
    if isinstance(formula, Col):
        return formula.column == column
    return any(_reads(operand, column) for operand in formula.operands)
