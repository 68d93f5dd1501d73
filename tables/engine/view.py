"""Declarations and sheets as JSON, for the API and the form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from tables.declaration import Column, Edition, Entry, Field, Table
from tables.declaration.columns import header_cells
from tables.declaration.nodes import Node
from tables.declaration.rules import SHADED, Rule
from tables.engine.identity import id_json, line_id
from tables.engine.line import Line
from tables.engine.sheet import Sheet
from tables.values import published, to_text

Json = dict[str, Any]

_NEVER = Entry.NEVER  # an Enum is slow to ask


def edition_json(edition: Edition) -> Json:
    return {
        "id": edition.id,
        "title": edition.title,
        "source": edition.source,
        "first_year": edition.years[0],
        "last_year": edition.years[-1],
        "tables": [_table_summary(table) for table in edition.tables],
    }


def table_json(table: Table) -> Json:
    """The definition of a table, without any Party's rows or figures."""
    rows = [_node_json(node) for node in table.nodes.values()]
    return _frame(table, table.columns) | {"rows": rows}


def sheet_json(sheet: Sheet) -> Json:
    """All that a form needs to show one table in one year."""
    return _frame(sheet.table, sheet.columns) | {
        "year": sheet.year,
        "notices": [{"code": notice.code, "text": notice.text} for notice in sheet.notices()],
        "lines": [line_json(line) for line in sheet.shown_lines],
        "box": line_json(sheet.box) if sheet.box else None,
    }


def line_json(line: Line) -> Json:
    added = line.node.added
    return line.key._asdict() | {
        **id_json(line_id(line)),
        "label": line.label,
        "title": line.title,
        "heading": _heading(line),
        "depth": line.node.depth,
        "total": bool(line.parts),
        "label_column": added.label_column if added else 0,
        "added": added.slot if added else None,
        "removable": bool(added) and line.key in line.sheet.document.rows,
        "adds": [
            {"slot": child.added.slot, "noun": child.added.noun}
            for child in line.node.children
            if child.added and child.added.by_party
        ],
        "help": line.node.declared.help,
        "cells": [cell_json(line, column) for column in line.columns],
    }


def _heading(line: Line) -> str:
    """Of the block that begins with this line."""
    pages = line.sheet.table.pages if line.parent is None else ()
    return next((page.heading for page in pages if page.rows[:1] == (line.key.row,)), "")


def cell_json(line: Line, column: str) -> Json:
    """`open` says whether a person can type in the cell now. Usual values are left out."""
    rule, value, kind = line.rules[column], line[column], line.kind(column)
    cell: Json = {
        "value": to_text(value if kind == "entered" else published(value)),
        "kind": kind,
        "open": line.accepts_entry(column),
    }
    if rule.formula and rule.entry is not _NEVER:
        cell["entry"] = rule.entry.value
    if rule.formula and line.is_override(column):
        cell["override"] = True
    if rule.field:
        cell["field"] = _field_json(rule.field)
    if comment := line.comment(column):
        cell["comment"] = comment
    return cell


def _table_summary(table: Table) -> Json:
    return {
        "id": table.id,
        "title": table.title,
        "group": table.group,
        "spans_years": table.spans_years,
    }


def _frame(table: Table, columns: Sequence[Column]) -> Json:
    headers = [*table.label_headers, *(column.header for column in columns)]
    return _table_summary(table) | {
        "titles": list(table.pages[0].titles) if table.pages else [],
        "source": table.source,
        "notes": list(table.notes),
        "label_columns": len(table.label_headers),
        "header": [cell._asdict() for cell in header_cells(headers)],
        "columns": [_column_json(column) | _marks(table, column.id) for column in columns],
    }


def _column_json(column: Column) -> Json:
    return {
        "id": column.id,
        "title": column.title,
        "header": list(column.header),
        "help": column.help,
        "rule": column.rule.words,
        **_field_json(column.field),
    }


def _marks(table: Table, column: str) -> Json:
    marked = {"held": table.held, "detail": table.details}
    return {mark: True for mark, columns in marked.items() if column in columns}


def _field_json(field: Field) -> Json:
    return {
        "kind": field.kind.value,
        "unit": field.unit,
        "sign": field.sign.value,
        "choices": list(field.choices),
        "keys": sorted(field.keys),
    }


def _node_json(node: Node) -> Json:
    plain = node.can_be_plain and all(child.added for child in node.children)
    rules = node.plain_rules if plain else node.total_rules
    return {
        "row": node.id,
        "label": node.printed.label if node.printed else None,
        "labels": list(node.slots),
        "depth": node.depth,
        "help": node.declared.help,
        "cells": {column: _rule_word(rule) for column, rule in rules.items()},
    }


def _rule_word(rule: Rule) -> str:
    if rule.formula is None:
        return "shaded" if rule is SHADED else "entered"
    return "calculated" if rule.entry is Entry.NEVER else "calculated_or_entered"
