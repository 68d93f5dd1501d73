"""Running one job, so that it takes effect once however often it is delivered."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import Any

from celery import shared_task
from django.conf import settings
from django.db import Error, InterfaceError, OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from submissions.jobs import KINDS, LONG
from submissions.jobs.line import next_in_line
from submissions.models import Job
from submissions.timeouts import holding, is_lock_timeout
from tables.garbage import free_inventories
from tables.problems import InputError, Problem

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
_PROGRESS_EVERY = 0.25  # seconds
_LARGE_AFTER = 2  # seconds


class Superseded(Exception):
    """The job went to another worker, or was cancelled or deleted. Nothing of this may be kept."""


class Attempt:
    """One worker's hold on a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._progress = (0.0, "")
        self._is_lost = False

    def progress(self, fraction: float, message: str = "") -> None:
        """Cheap, and safe inside any transaction: another thread does the storing."""
        self.stop_if_lost()
        self._progress = (max(self._progress[0], min(fraction, 0.99)), message)

    def stop_if_lost(self) -> None:
        """For a long step that has no progress to tell. It costs as little."""
        if self._is_lost:
            raise Superseded

    def finish(self, report: dict[str, Any]) -> None:
        """Call this in the transaction of the job's effect: then both are kept, or neither."""
        if not self._end(Job.State.DONE, report, progress=1, submission=self.job.submission):
            raise Superseded

    def fail(self, problems: list[Problem]) -> None:
        self._end(Job.State.FAILED, {"errors": [problem.as_json() for problem in problems]})

    def _end(self, state: Job.State, report: dict[str, Any], **more: object) -> bool:
        now = timezone.now()
        return bool(
            self._row().update(state=state, report=report, message="", finished_at=now, **more)
        )

    def is_current(self) -> bool:
        return self._row().exists()

    def _row(self, *other_states: Job.State) -> QuerySet[Job]:
        states = (Job.State.RUNNING, *other_states)
        return Job.objects.filter(pk=self.job.pk, state__in=states, attempt=self.job.attempt)

    @contextmanager
    def leased(self) -> Iterator[None]:
        """Keeps the lease and the stored progress up to date, and watches for a cancellation."""
        done = threading.Event()
        if not connection.in_atomic_block:  # otherwise no other connection can see the job
            threading.Thread(target=self._beat, args=[done], name="lease", daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _beat(self, done: threading.Event) -> None:
        stored, renewed = self._progress, timezone.now()
        renew_after = timedelta(seconds=settings.JOB_LEASE_SECONDS / 4)
        while not done.wait(_PROGRESS_EVERY):
            try:
                if self._progress != stored or timezone.now() - renewed > renew_after:
                    stored, renewed = self._progress, timezone.now()
                    self._row().update(progress=stored[0], message=stored[1], due_at=_lease_end())
                # A job that is done may still have steps that follow its commit.
                self._is_lost = not self._row(Job.State.DONE).exists()
            except Error:
                connection.close()  # the next beat connects anew
        connection.close()


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def claim(job_id: int) -> Attempt | None:
    """Takes a queued job. Of several workers that try, one succeeds."""
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    job = queued.select_related("submission", "owner").first()
    if job is None or not queued.filter(attempt=job.attempt).update(
        state=Job.State.RUNNING, attempt=F("attempt") + 1, due_at=_lease_end()
    ):
        return None
    job.attempt += 1
    return Attempt(job)


def carry_out(attempt: Attempt) -> None:
    job = attempt.job
    try:
        with holding(job), attempt.leased(), suppress(Superseded):
            import_string(KINDS[job.kind].function)(attempt)
    except InputError as error:
        attempt.fail(error.problems)
    except (OperationalError, InterfaceError) as error:
        if not is_lock_timeout(error):
            logger.exception("Job %s lost the database. It runs again when its lease ends.", job.pk)
            return
        logger.warning("Job %s waited in vain for a lock, in attempt %s.", job.pk, job.attempt)
        if job.attempt >= MOST_ATTEMPTS:
            message = "Other work held this up for minutes, so it is given up. Start it again."
            attempt.fail([Problem("busy", message)])
    except OSError as error:
        logger.exception("Job %s could not use its files", job.pk)
        message = f"The server could not read or write a file: {error.strerror}. Nothing changed."
        attempt.fail([Problem("storage_failed", message)])
    except Exception:
        if not attempt.is_current():
            return  # its draft was deleted from under it
        logger.exception("Job %s failed", job.pk)
        message = f"Job {job.pk} met a fault in the server, which is in its log. Nothing changed."
        attempt.fail([Problem("server_error", message)])


@shared_task(name="landledger.run_job")
def run_job(job_id: int) -> None:
    _reconnect()
    if attempt := claim(job_id):
        _run(attempt)


@shared_task(name="landledger.run_next")
def run_next() -> None:
    """Runs the long job whose turn it is, which need not be the one that the message is for."""
    _reconnect()
    while job_id := next_in_line():
        if attempt := claim(job_id):
            _run(attempt)
            _reconnect()
            if next_in_line():  # its own message may have come while it was held back
                run_next.apply_async(queue=LONG)
            return


def _reconnect() -> None:
    if not connection.in_atomic_block:
        connection.close_if_unusable_or_obsolete()  # the database may have restarted meanwhile


def _run(attempt: Attempt) -> None:
    start = time.monotonic()
    carry_out(attempt)
    if time.monotonic() - start > _LARGE_AFTER:
        free_inventories()  # the next job needs the memory
