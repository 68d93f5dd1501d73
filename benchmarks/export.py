"""The whole series as a zip of workbooks, against openpyxl only reading the official ones."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator
from functools import partial

from accounting.catalogue import EDITIONS
from benchmarks import united_kingdom
from benchmarks.measuring import Bench, Result, at_most
from benchmarks.served import POSTGRESQL, SQLITE, imported, served, upload
from tables.files.export import write_archive
from tests.fixtures.site import Client


def measure(bench: Bench) -> Iterator[Result]:
    years = ["1990", "2000", "2010", "2021"] if bench.quick else None
    inventory = united_kingdom.inventory(united_kingdom.documents(bench, years))
    reading, count = united_kingdom.reading_seconds(bench), len(inventory.years)
    ours = bench.seconds(lambda: write_archive(inventory, io.BytesIO(), catalogue=EDITIONS))
    yield at_most(f"Export {count} workbooks", 0.35, "R", ours, reading)
    for database in (SQLITE, POSTGRESQL):
        with served(bench, database) as (_, api):
            path = imported(api, upload(bench, api))
            ours = bench.seconds(partial(_download, api, path, count))
        yield at_most(f"Export {count} workbooks as a job on {database}", 0.35, "R", ours, reading)


def _download(api: Client, path: str, workbooks: int) -> None:
    job = api.wait(api.post(f"{path}exports/", json={"format": "zip"}))
    assert job["state"] == "done", job["report"]
    with zipfile.ZipFile(io.BytesIO(api.get(job["download"]).content)) as archive:
        assert len(archive.namelist()) == workbooks
