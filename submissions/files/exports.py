"""Writes a submission's current revision to a file. Parameters: `format`, `layout` and `year`."""

from __future__ import annotations

import tempfile
from typing import BinaryIO

from django.core.files import File
from django.db import transaction

from accounting.catalogue import EDITIONS
from submissions.jobs.queue import keep_file
from submissions.jobs.runner import Attempt
from submissions.storage.snapshots import snapshot
from tables.address import ALL_YEARS
from tables.engine import Inventory
from tables.files.export import Issue, file_name, write_archive, write_workbook
from tables.files.json_format import write_json
from tables.files.listing import list_cells
from tables.files.long_csv import write_csv
from tables.files.wide.exporting import wide_file
from tables.garbage import collecting_rarely


def run_export(attempt: Attempt) -> None:
    job, submission = attempt.job, attempt.job.submission
    assert submission
    format = job.parameters["format"]
    year = None if format == "zip" else job.parameters["year"]
    with tempfile.TemporaryFile() as target:
        with collecting_rarely(), snapshot(submission) as inventory:
            issue = Issue(
                submission.year,
                submission.version,
                submission.code,
                submission.origin,
                submission.revision,
            )
            name = file_name(inventory, issue, year, format)
            if job.parameters.get("layout") == "wide":
                name = name.replace(f".{format}", f"-series.{format}")
            attempt.progress(0.02, f"Writing {name}")
            _write(attempt, inventory, target, year, issue)
        size = target.seek(0, 2)
        made = keep_file(File(target), name)
    with transaction.atomic():
        attempt.finish({"revision": submission.revision, "file": name, "bytes": size})
        job.files.create(name=name, file=made.file.name, is_download=True)


def _write(
    attempt: Attempt, inventory: Inventory, target: BinaryIO, year: str | None, issue: Issue
) -> None:
    def progress(done: int, total: int, name: str) -> None:
        attempt.progress(done / max(total, 1), f"Writing {name}")

    years = [year, ALL_YEARS] if year else [None]
    cells = (cell for each in years for cell in list_cells(inventory, each))
    match attempt.job.parameters["format"]:
        case format if attempt.job.parameters.get("layout") == "wide":
            target.write(wide_file(inventory, format, year, issue))
        case "xlsx":
            write_workbook(inventory, target, year, issue)
        case "zip":
            write_archive(inventory, target, issue, progress, catalogue=EDITIONS)
        case "csv":
            target.write(write_csv(cells).encode())
        case "json":
            head = {"edition": inventory.edition.id, "party": issue.code}
            target.write(write_json(cells, **head, submission_year=issue.submission_year).encode())
