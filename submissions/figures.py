"""Bringing a draft's stored results and findings up to date."""

from __future__ import annotations

from collections.abc import Callable

from submissions.findings.store import check_outdated, store_findings
from submissions.models import Submission
from submissions.storage.results import calculate_outdated, store_results
from submissions.storage.snapshots import snapshot


def store_figures(
    submission: Submission, progress: Callable[[float], None] = lambda _: None
) -> int:
    """Returns the number of sheets whose results it stored.

    It calculates without the lock, so writers go on, and the figures are those of the revision
    that it began at. Called under the lock, as before freezing, it leaves them complete.
    """
    with snapshot(submission) as inventory:
        if submission.frozen:
            return 0
        results, findings = calculate_outdated(inventory, progress), check_outdated(inventory)
    sheets = store_results(submission, results) if results else 0
    if findings:
        store_findings(submission, findings)
    return sheets
