"""Putting work in the queue."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.files import File
from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from submissions.errors import Conflict, Forbidden
from submissions.jobs import KINDS, LONG
from submissions.jobs.runner import run_job, run_next
from submissions.models import Job, JobFile, Role, Submission, User
from submissions.sql import select
from tables.limits import LIMITS
from tables.problems import Problem

logger = logging.getLogger(__name__)

RECOMPUTE = "recompute"
# Edits come in bursts, and one recomputation serves a whole burst. No read waits for it.
_RECOMPUTE_DELAY = 1.0
_CELLS_A_SECOND_OF_DELAY = 1500


def next_reminder() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS / 2)


def enqueue(
    kind: str,
    submission: Submission | None,
    owner: User | None = None,
    parameters: dict[str, Any] | None = None,
    *,
    files: Iterable[JobFile] = (),
    delay: float | None = None,
) -> Job:
    with transaction.atomic(savepoint=bool(owner)):
        if owner:
            # So that requests which arrive together see each other's jobs.
            list(User.objects.select_for_update(no_key=True).filter(pk=owner.pk).values("pk"))
            if same := _same_job(kind, submission, owner, parameters or {}):
                return same
            _require_room(owner)
        job = Job.objects.create(
            kind=kind,
            submission=submission,
            owner=owner,
            parameters=parameters or {},
            due_at=next_reminder(),
        )
        for file in files:
            job.files.create(name=file.name, file=file.file.name)
        transaction.on_commit(lambda: wake(job, delay))
    return job


def _same_job(
    kind: str, submission: Submission | None, owner: User, parameters: dict[str, Any]
) -> Job | None:
    """One that runs has read its figures already. It serves only if `revision` shows them fresh."""
    if not KINDS[kind].merges:
        return None
    states = Job.UNFINISHED if "revision" in parameters else [Job.State.QUEUED]
    alike = owner.jobs.filter(kind=kind, submission=submission, state__in=states)
    return next((job for job in alike.order_by("pk") if job.parameters == parameters), None)


def _require_room(owner: User) -> None:
    if owner.jobs.filter(state__in=Job.UNFINISHED).count() >= LIMITS.unfinished_jobs:
        message = (
            f"You have {LIMITS.unfinished_jobs} unfinished jobs, which is the limit. "
            "Wait for one to end, or cancel one."
        )
        raise Conflict(Problem("too_many_jobs", message))


def cancel(job: Job, user: User) -> None:
    """A job that runs stops at its next step, and nothing of it is kept."""
    if job.owner_id is None:
        message = "The site started this job itself, and it cannot be cancelled."
        raise Forbidden(Problem("not_yours", message))
    if job.owner_id != user.pk and user.role != Role.FOCAL_POINT:
        message = "Only the person who started a job, or the focal point, can cancel it."
        raise Forbidden(Problem("not_yours", message))
    cancelled = Problem("cancelled", f"The job was cancelled by {user}.")
    Job.objects.filter(pk=job.pk, state__in=Job.UNFINISHED).update(
        state=Job.State.FAILED,
        report={"errors": [cancelled.as_json()]},
        message="",
        finished_at=timezone.now(),
    )
    now = Job.objects.filter(pk=job.pk).values_list("state", flat=True).first()
    if now == Job.State.DONE:
        raise Conflict(Problem("already_done", "The job is done, so it is too late to cancel it."))
    transaction.on_commit(lambda: wake(job))  # it may have held back the Party's next one


def keep_file(content: File, name: str) -> JobFile:
    """Puts a file on disk, ahead of the transaction that gives it to a job."""
    kept = JobFile(name=name[-255:])
    kept.file.save(name, content, save=False)
    return kept


def queue_recomputation(submission: Submission, pause: float = 0) -> None:
    """The caller holds the submission's lock. The job waits for at least `pause` seconds.

    A submission has one recomputation at a time, so that a busy one cannot fill every worker.
    If that one ends behind the latest write, it queues the next itself.
    """
    unfinished = "submission_id = %s AND kind = %s AND state IN ('queued', 'running')"
    if not select(Job, "id", unfinished, submission.pk, RECOMPUTE):  # each save asks this
        enqueue(RECOMPUTE, submission, delay=_delay(submission, pause))


def _delay(submission: Submission, pause: float) -> float:
    """Longer for a large table, whose recomputation would else slow each of its typist's saves."""
    outdated = submission.documents.filter(revision__gt=submission.calculated_revision)
    cells = outdated.aggregate(most=Max("cells"))["most"] or 0
    longest = settings.JOB_LEASE_SECONDS / 2  # then the sweeper wakes it anyway
    return max(_RECOMPUTE_DELAY, min(max(cells / _CELLS_A_SECOND_OF_DELAY, pause), longest))


def wake(job: Job, delay: float | None = None) -> None:
    try:
        if (queue := KINDS[job.kind].queue) == LONG:
            run_next.apply_async(queue=LONG)
        else:
            run_job.apply_async([job.pk], countdown=delay, queue=queue)
    except Exception as error:  # the job is stored, and the sweeper will try again
        logger.warning("The broker did not take job %s: %s", job.pk, error)
