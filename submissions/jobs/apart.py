"""The embedded site runs a large job in a process of its own.

As a thread it would share one interpreter with every Party's requests, and keep its memory.
"""

from __future__ import annotations

import logging
from collections.abc import Callable

import django
from celery import Celery, current_app
from django.conf import settings
from django.db import OperationalError, connection

from submissions.jobs.queue import RECOMPUTE, wake
from submissions.jobs.runner import Attempt, Superseded
from submissions.models import Job
from submissions.timeouts import LockTimeout, holding, is_lock_timeout
from tables.garbage import collecting_rarely
from tables.processes import Child, ChildEnded, notify

logger = logging.getLogger(__name__)


def run_apart(work: Callable[[Attempt], None], attempt: Attempt) -> None:
    """This process keeps the lease, and gets the progress and the errors."""
    # A worker has a process for each job anyway, and no other process sees an open transaction.
    is_thread = settings.EMBEDDED_WORKER and not current_app.conf.task_always_eager
    if not is_thread or connection.in_atomic_block:
        with collecting_rarely():
            work(attempt)
        return
    try:
        run_in_child(work, attempt)
    finally:  # a child that has committed may be ended before it says so
        waiting = Job.objects.filter(kind=RECOMPUTE, state=Job.State.QUEUED)
        for job in waiting.filter(submission__jobs=attempt.job):
            wake(job)


def run_in_child(work: Callable[[Attempt], None], attempt: Attempt) -> None:
    """A child that dies or falls silent counts as such a worker: its job runs again.

    One whose job is cancelled is ended at once, wherever it is.
    """
    with Child(attempt.progress, attempt.stop_if_lost, settings.JOB_LEASE_SECONDS) as child:
        try:
            child.call(django.setup)
            child.call(_in_child, work, attempt.job)
        except ChildEnded as error:
            logger.error("Job %s runs again when its lease ends. %s", attempt.job.pk, error)
            raise Superseded from error


class _ChildAttempt(Attempt):
    def progress(self, fraction: float, message: str = "") -> None:
        notify(fraction, message)


def _in_child(work: Callable[[Attempt], None], job: Job) -> None:
    Celery(broker="memory://localhost", fixups=[])  # nobody hears it: the parent wakes what is due
    try:
        with holding(job):
            work(_ChildAttempt(job))
    except OperationalError as error:
        if is_lock_timeout(error):
            raise LockTimeout from error
        raise
