"""The job that stores the calculated cells and the findings that writes have outdated."""

from __future__ import annotations

import time

from submissions.figures import store_figures
from submissions.jobs.queue import queue_recomputation
from submissions.jobs.runner import Attempt
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import locked

# Times as long as it worked. So a draft that is never left alone takes a third of a worker.
_PAUSE = 2


def run_recompute(attempt: Attempt) -> None:
    submission = attempt.job.submission
    assert submission
    start = time.monotonic()
    sheets = store_figures(submission, attempt.progress)
    with locked(submission):
        attempt.finish({"revision": submission.calculated_revision, "sheets": sheets})
        # The writes that came while this job was unfinished have queued none.
        if not submission.frozen and not StoredInventory(submission).complete:
            queue_recomputation(submission, pause=_PAUSE * (time.monotonic() - start))
