"""Jobs, chores and requests that wait for a lock in vain."""

import os
import signal
import sqlite3
import threading
import time
from contextlib import closing
from types import SimpleNamespace

import pytest
from django.db import OperationalError, connection

from submissions import sweeper, timeouts
from submissions.files import imports
from submissions.jobs.apart import run_in_child
from submissions.jobs.queue import cancel
from submissions.jobs.runner import MOST_ATTEMPTS, Attempt, Superseded, claim, run_job
from submissions.models import Job
from tests.submissions.jobs.test_running import let_time_pass
from tests.submissions.rest import HEADER, upload


def time_out(*_, **__):
    cause = sqlite3.OperationalError("database is locked")
    cause.sqlite_errorcode = sqlite3.SQLITE_BUSY
    raise OperationalError from cause


def test_a_job_that_never_gets_its_lock_says_so(api, submission, monkeypatch):
    api.run_jobs = False
    job = Job.objects.get(pk=upload(api, submission, HEADER).json()["id"])
    monkeypatch.setattr(imports, "run_import", time_out)
    monkeypatch.setattr(sweeper, "wake", lambda job: None)
    for _ in range(MOST_ATTEMPTS):
        run_job(job.pk)
        let_time_pass()
    job.refresh_from_db()
    assert (job.attempt, job.report["errors"][0]["code"]) == (MOST_ATTEMPTS, "busy")


def stall(attempt):
    os.kill(os.getpid(), signal.SIGSTOP)


@pytest.mark.sweep
@pytest.mark.skipif(connection.vendor != "sqlite", reason="the child has no test database")
def test_a_child_that_stalls_is_ended_and_leaves_its_job_to_run_again(settings):
    settings.JOB_LEASE_SECONDS = 1
    with pytest.raises(Superseded):
        run_in_child(stall, Attempt(Job(pk=1)))


def take_long(attempt):
    time.sleep(600)


@pytest.mark.sweep
@pytest.mark.django_db(transaction=True)
@pytest.mark.skipif(connection.vendor != "sqlite", reason="the child has no test database")
def test_a_cancelled_job_is_ended_in_the_middle_of_a_step(expert):
    job = Job.objects.create(kind="import", owner=expert)
    attempt = claim(job.pk)
    cancel(job, expert)
    with pytest.raises(Superseded) as ended, attempt.leased():
        run_in_child(take_long, attempt)
    assert ended.value.__cause__ is None  # it was not taken for dead


def test_the_sweep_goes_on_while_a_chore_waits(monkeypatch):
    waiting, swept = threading.Event(), threading.Event()

    def chore():
        waiting.set()
        swept.wait(60)
        raise SystemExit

    def sweep():
        if waiting.is_set():
            swept.set()
            raise SystemExit

    monkeypatch.setattr(threading, "excepthook", lambda _: None)
    monkeypatch.setattr(sweeper, "_SWEEP_EVERY", 0.01)
    monkeypatch.setattr(sweeper, "requeue_overdue", sweep)
    monkeypatch.setattr(sweeper, "clear_old", chore)
    before = set(threading.enumerate())
    sweeper.start_sweeper()
    assert swept.wait(30)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)


def test_on_sqlite_requests_hardly_wait_until_one_gets_the_lock():
    waits = []

    def begin(then):
        def execute(*_):
            waits.extend(sqlite.execute("PRAGMA busy_timeout").fetchone())
            then()

        context = {"connection": SimpleNamespace(connection=sqlite)}
        timeouts._begin_briefly(execute, "BEGIN IMMEDIATE", None, False, context)

    with closing(sqlite3.connect(":memory:", timeout=15)) as sqlite:
        for _ in range(2):
            with pytest.raises(OperationalError):
                begin(time_out)
        for _ in range(2):
            begin(lambda: None)
    assert waits == [15_000, 100, 100, 15_000]
