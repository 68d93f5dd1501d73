"""Plain SQL for the statements of every save, where the ORM would take longer than the database."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, islice
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

M = TypeVar("M", bound=Model)

_FEWEST_TO_COPY = 100
_ROWS_AT_A_TIME = 5000  # Django keeps all rows of a call to SQLite until its end


def select(model: type[Model], columns: str, where: str, *values: object) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT {columns} FROM "{model._meta.db_table}" WHERE {where}', values)  # type: ignore[arg-type]
        return cursor.fetchall()


def insert(
    model: type[Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    unique: Sequence[str] = (),
) -> None:
    """A row that is there already by its `unique` columns is updated."""
    rest = iter(rows)
    few = list(islice(rest, _FEWEST_TO_COPY))
    rows = chain(few, rest)
    if connection.vendor == "postgresql" and not unique and len(few) == _FEWEST_TO_COPY:
        _copy(f'COPY "{model._meta.db_table}" ({_quoted(columns)}) FROM STDIN', rows)
        return
    statement = _inserting(model, columns)
    if unique:
        updates = ", ".join(
            f'"{each}" = excluded."{each}"' for each in columns if each not in unique
        )
        statement += f" ON CONFLICT ({_quoted(unique)}) DO UPDATE SET {updates}"
    with connection.cursor() as cursor:
        if len(few) == 1:  # psycopg would start a pipeline for it
            cursor.execute(statement, few[0])
        else:
            while some := list(islice(rows, _ROWS_AT_A_TIME)):
                cursor.executemany(statement, some)


def first(model: type[M], where: str, *values: object) -> M | None:
    columns, names, converters = _reading(model)
    for found in select(model, columns, where, *values):
        row = list(found)
        for at, convert, column in converters:
            row[at] = convert(row[at], column, connection)
        return model.from_db(connection.alias, names, row)
    return None


@cache
def _reading(model: type[Model]) -> tuple[str, list[str], list[tuple[int, Any, Any]]]:
    """The columns and their fields' names; and what turns a stored value into Python's."""
    fields = model._meta.concrete_fields
    converters = [
        (at, convert, column)
        for at, field in enumerate(fields)
        for column in [field.get_col(model._meta.db_table)]
        for convert in connection.ops.get_db_converters(column)
        + column.get_db_converters(connection)
    ]
    return _quoted(str(each.column) for each in fields), [f.attname for f in fields], converters


def create(row: M) -> M:
    """Stores a new object, and gives it its id."""
    fields = [field for field in row._meta.concrete_fields if not field.primary_key]
    stored = [field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields]
    statement = _inserting(type(row), [str(field.column) for field in fields])
    with connection.cursor() as cursor:
        cursor.execute(f"{statement} RETURNING id", stored)
        [(row.pk,)] = cursor.fetchall()
    row._state.adding, row._state.db = False, connection.alias
    return row


def update(row: Model, **values: object) -> None:
    """Sets these fields, in the object and in the database."""
    fields = [field for field in row._meta.concrete_fields if field.name in values]
    stored = [field.get_db_prep_save(values[field.name], connection) for field in fields]
    changes = ", ".join(f'"{field.column}" = %s' for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f'UPDATE "{row._meta.db_table}" SET {changes} WHERE id = %s', [*stored, row.pk]
        )
    vars(row).update(values)


def _inserting(model: type[Model], columns: Sequence[str]) -> str:
    places = ", ".join(["%s"] * len(columns))
    return f'INSERT INTO "{model._meta.db_table}" ({_quoted(columns)}) VALUES ({places})'


def _copy(statement: str, rows: Iterable[Sequence[Any]]) -> None:
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.cursor.copy(statement) as copy,
    ):
        for row in rows:
            copy.write_row(row)


def _quoted(columns: Iterable[str]) -> str:
    return ", ".join(f'"{column}"' for column in columns)
