"""What a submit keeps beside the entered cells: figures, findings, the file and its receipt."""

from __future__ import annotations

import gzip
import hashlib
import io
from concurrent.futures import ThreadPoolExecutor
from typing import IO, NamedTuple, cast

from submissions.comparisons.index import packed_blocks, store_index
from submissions.errors import Conflict
from submissions.figures import store_figures
from submissions.findings.models import Tally
from submissions.findings.report import read_findings
from submissions.models import Submission, User
from submissions.storage.listings import listed_rows
from submissions.storage.snapshots import StoredInventory, snapshot
from submissions.workflow.models import Receipt, SubmittedFile
from tables.declaration.checks import Severity
from tables.files.export import Issue, file_name
from tables.files.json_format import json_parts
from tables.problems import Problem


class Packed(NamedTuple):
    """A draft as the file that a submit would keep, and as its index for comparisons."""

    revision: int
    basis: str
    name: str
    size: int
    sha256: str
    gzipped: bytes
    years: tuple[str, ...]
    blocks: list[tuple[str, bytes]]


def pack(submission: Submission) -> Packed:
    """The slow part of a submit. It needs no lock, so it holds up no other Party's writes."""
    store_figures(submission)
    with snapshot(submission) as inventory, ThreadPoolExecutor(1) as thread:
        issue = Issue(submission.year, submission.version, submission.code)
        cells = (c for row in listed_rows(inventory, inventory.sheet_keys()) for c in row.cells)
        file = io.BytesIO()
        parts = json_parts(cells, submission.edition, submission.code, submission.year)
        file.writelines(map(str.encode, parts))
        content = file.getvalue()
        # These two need no interpreter, and so run on another core.
        gzipped = thread.submit(gzip.compress, content, 3, mtime=0)
        digest = thread.submit(hashlib.sha256, content)
        blocks = list(packed_blocks(inventory))
        return Packed(
            submission.revision,
            inventory.basis,
            file_name(inventory, issue, None, "json"),
            len(content),
            digest.result().hexdigest(),
            gzipped.result(),
            inventory.years,
            blocks,
        )


def freeze(submission: Submission, user: User, packed: Packed) -> None:
    """The caller holds the lock, and changes the state next. Raises Conflict for blockers."""
    store_figures(submission)
    report = read_findings(submission)
    if blockers := [each for each in report.findings if each.severity is Severity.BLOCKER]:
        raise Conflict(
            Problem(each.code, each.message, address=each.address, details={"severity": "blocker"})
            for each in blockers
        )
    if (packed.revision, packed.basis) != (submission.revision, StoredInventory(submission).basis):
        packed = pack(submission)  # an edit came in before the lock was ours
    counts = report.counts()
    del counts["blockers"]
    Tally.objects.create(submission=submission, **counts)
    SubmittedFile.objects.create(submission=submission, gzipped=packed.gzipped)
    store_index(submission, packed.years, packed.blocks)
    Receipt.objects.create(
        submission=submission,
        submitted_by=user,
        name=packed.name,
        size=packed.size,
        sha256=packed.sha256,
    )


def open_submitted_file(receipt: Receipt) -> IO[bytes]:
    stored = SubmittedFile.objects.get(pk=receipt.pk)
    return cast(IO[bytes], gzip.GzipFile(fileobj=io.BytesIO(stored.gzipped)))
