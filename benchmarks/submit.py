"""The two largest requests: a submit of the series, and a save of as many cells as are allowed."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial

from benchmarks import stored, united_kingdom
from benchmarks.measuring import Bench, Result, at_most
from tables.limits import LIMITS

COLUMNS = ("area", "biomass_gains", "dead_wood", "litter", "mineral_soils")


def measure(bench: Bench) -> Iterator[Result]:
    stored.set_up(bench)
    reading = united_kingdom.reading_seconds(bench)
    draft, user = stored.draft(united_kingdom.documents(bench))
    with stored.served(bench, user) as client:
        client.ask("GET", f"submissions/{draft.pk}/findings/")  # as the page that submits does
        path = f"submissions/{draft.pk}/transitions/"
        took = bench.seconds(partial(client.ask, "POST", path, {"action": "submit"}))
        yield at_most("Submit the series", 0.05, "R", took, reading)
        yield client.memory("Submit the series", took)
    count = LIMITS.patch_cells // (10 if bench.quick else 1)
    forms = (
        ("numbers", "application/json", _numbers),
        ("CSV with comments", "text/csv", _commented_csv),
        ("a row for each cell", "application/json", partial(_numbers, columns=1)),
    )
    for form, media_type, body in forms:
        empty, _ = stored.draft({}, 2024)
        path, headers = f"submissions/{empty.pk}/cells/", {"Content-Type": media_type}
        with stored.served(bench, user) as client:
            took = bench.seconds(partial(client.ask, "PATCH", path, body(count), 200, **headers))
            yield client.memory(f"A `PATCH` at the limit: {form}", took)
        empty.delete()  # or the next site would start with its recomputation


def _numbers(count: int, columns: int = len(COLUMNS)) -> bytes:
    return json.dumps({"cells": [_cell(number, columns) for number in range(count)]}).encode()


def _commented_csv(count: int) -> bytes:
    """The comments fill the body to its limit, of which CSV leaves them the most."""
    width = LIMITS.patch_bytes // LIMITS.patch_cells - len("\n")
    cells = (",".join(map(str, _cell(number, len(COLUMNS)).values())) for number in range(count))
    lines = (f"{cell},Survey {number} ".ljust(width, "x") for number, cell in enumerate(cells))
    return "\n".join(["year,table,row,subdivision,column,value,comment", *lines]).encode()


def _cell(number: int, columns: int) -> dict[str, object]:
    row, column = divmod(number, columns)
    plot, year = divmod(row, 32)
    place = {"year": 1990 + year, "table": "4.A", "row": "4.A.1", "subdivision": f"Plot {plot}"}
    return {**place, "column": COLUMNS[column], "value": f"{number}.25"}
