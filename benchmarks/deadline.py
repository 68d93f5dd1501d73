"""The last day, rehearsed on PostgreSQL and Redis, with a worker that stops and one that is killed.

Forty Parties each import a series, edit it, export it and submit it, while reviewers compare them.
"""

from __future__ import annotations

import os
import signal
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime
from statistics import median, quantiles
from typing import NamedTuple

import psycopg

from benchmarks import united_kingdom
from benchmarks.measuring import Bench, Result, duration
from benchmarks.rehearsal import GreedyTeam, Person, Reviewer, Team
from benchmarks.usage import Usage
from config.startup import start
from submissions.jobs import LONG, QUICK
from tables.files.listing import list_cells
from tables.files.long_csv import write_csv
from tables.parties import PARTIES
from tests.fixtures.site import Client, Site
from tests.servers import Postgres, Redis, wait_until

PARTIES_AT_WORK, REVIEWERS, EDITS = 40, 4, 10
YEARS = ["1990", "2019", "2020", "2021"]  # of the United Kingdom's. The first Party has all 32
STOPPED_SECONDS = 30  # longer than a lease
# While a job waits, another Party may end the jobs that run, one a worker, and have one turn.
MOST_TURNS = 3

# The database notes when a job changes its state. A client that polls learns of a start so late
# that many short jobs can end in between.
_LOG_STATES = """
CREATE TABLE job_states (job bigint, party text, kind text, state text, at timestamptz);
CREATE FUNCTION log_state() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO job_states SELECT NEW.id, party_id, NEW.kind, NEW.state, clock_timestamp()
    FROM submissions_user WHERE id = NEW.owner_id AND NEW.state IS DISTINCT FROM OLD.state;
    RETURN NULL;
END $$;
CREATE TRIGGER log_state AFTER INSERT OR UPDATE OF state ON submissions_job
FOR EACH ROW WHEN (NEW.owner_id IS NOT NULL) EXECUTE FUNCTION log_state()
"""
_WAITS = """
SELECT party, kind, at, next FROM (
    SELECT *, lead(at, 1, now()) OVER (PARTITION BY job ORDER BY at) AS next FROM job_states
) AS log WHERE state = 'queued'
"""
_ENDS = "SELECT party, at FROM job_states WHERE state IN ('done', 'failed')"


class Wait(NamedTuple):
    """A job's time in the queue. One that is taken from a silent worker waits a second time."""

    party: str
    kind: str
    queued: datetime
    started: datetime


def measure(bench: Bench) -> Iterator[Result]:
    with ExitStack() as stack:
        url = stack.enter_context(Postgres(durable=True)).url
        servers = {"DATABASE_URL": url, "CELERY_BROKER_URL": stack.enter_context(Redis()).url}
        site = Site(bench.folder, environment=servers)
        teams, reviewers = _people(bench, site)
        stack.callback(site.kill_workers)
        for queue in (LONG, LONG, QUICK):
            site.start_worker("--queue", queue, "--concurrency", 1)
        site.start("--processes", 2)
        stack.callback(site.stop)
        database = stack.enter_context(psycopg.connect(url, autocommit=True))
        database.execute(_LOG_STATES)
        usage = stack.enter_context(Usage(lambda: _roles(site)))
        begun, over = time.perf_counter(), threading.Event()
        with ThreadPoolExecutor(len(teams) + len(reviewers)) as pool:
            try:
                watching = [pool.submit(each.work, over) for each in reviewers]
                working = [pool.submit(each.work) for each in teams]
                _stop_and_kill_workers(site, database)
                failures = [failure for each in working if (failure := each.exception())]
            finally:
                over.set()
        failures += [failure for each in watching if (failure := each.exception())]
        took = time.perf_counter() - begun
        waits = [Wait(*row) for row in database.execute(_WAITS)]
        ended = database.execute(_ENDS).fetchall()
        [(repeated,)] = database.execute("SELECT count(*) FROM submissions_job WHERE attempt > 1")

    people: list[Person] = [*teams, *reviewers]
    statuses = sum((each.statuses for each in people), Counter[int]())
    lost, work = sum(team.lost for team in teams), f"The deadline, with {len(teams)} Parties"
    yield Result(
        work,
        "all submit, nothing acknowledged is lost, and no answer is a 500",
        f"{len(failures)} failed, {lost} lost, {statuses[500]} times 500",
        not (failures or lost or statuses[500]) and repeated >= 2,
        "; ".join(
            [
                *map(str, failures[:2]),
                f"{statuses.total():,} requests in {duration(took)}, {statuses[503]} times 503",
                f"{repeated} jobs ran again",
                f"median and 95th percentile: {_times(people)}",
                f"processor time and peak memory: {usage}",
            ]
        ),
    )
    behind_their_own = {(team.name, "export") for team in teams if isinstance(team, GreedyTeam)}
    waits = [wait for wait in waits if (wait.party, wait.kind) not in behind_their_own]
    turns = max(_most_turns(wait, ended) for wait in waits)
    seconds = [(wait.started - wait.queued).total_seconds() for wait in waits]
    yield Result(
        work,
        f"no Party starves: while its job waits, no other ends more than {MOST_TURNS}",
        f"at most {turns}",
        turns <= MOST_TURNS,
        f"a job waits {duration(median(seconds))}, and at most {duration(max(seconds))}",
    )


def _people(bench: Bench, site: Site) -> tuple[list[Team], list[Reviewer]]:
    os.environ.update(site.environment)
    start()
    from submissions.people.accounts import add_user
    from submissions.people.tokens import issue_token

    def client(name: str, role: str, party: str | None = None) -> Client:
        return Client(site.url, issue_token(add_user(name, role, party)))

    few, whole = (united_kingdom.documents(bench, years) for years in (YEARS, None))
    short, long = (_entries(each) for each in (few, few if bench.quick else whole))
    cell, count = united_kingdom.edited_cell(few), 8 if bench.quick else PARTIES_AT_WORK
    teams = [
        (GreedyTeam if number == 1 else Team)(
            client(party.code, "focal_point", party.code),
            party.code,
            short if number else long,
            cell,
            2 if bench.quick else EDITS,
        )
        for number, party in enumerate(PARTIES[:count])
    ]
    names = [f"reviewer-{number}" for number in range(REVIEWERS)]
    return teams, [Reviewer(client(name, "reviewer"), name) for name in names]


def _entries(documents: united_kingdom.Documents) -> str:
    cells = list_cells(united_kingdom.inventory(documents))
    return write_csv(cell for cell in cells if cell.kind == "entered")


def _stop_and_kill_workers(site: Site, database: psycopg.Connection) -> None:
    """Both workers of the long queue stop while an import writes. One wakes, one is killed."""
    importing = (
        "SELECT 1 FROM pg_stat_activity WHERE application_name LIKE 'landledger job %' "
        "AND backend_xid IS NOT NULL AND query LIKE 'COPY%'"
    )
    first, second = site.workers[:2]

    def stop_both_in_a_write() -> bool:
        if not database.execute(importing).fetchone():
            return False
        for worker in (first, second):
            os.killpg(worker.pid, signal.SIGSTOP)
        return True

    wait_until(stop_both_in_a_write, "an import to write")
    time.sleep(STOPPED_SECONDS)
    os.killpg(first.pid, signal.SIGCONT)
    os.killpg(second.pid, signal.SIGKILL)
    site.start_worker("--queue", LONG, "--concurrency", 1)


def _roles(site: Site) -> dict[int, str]:
    queues = {worker.pid: f"queue {worker.args[-3]}" for worker in site.workers}
    return {site.process.pid: "web", **queues}


def _most_turns(wait: Wait, ended: list[tuple[str, datetime]]) -> int:
    others = (
        party for party, at in ended if party != wait.party and wait.queued < at < wait.started
    )
    return max(Counter(others).values(), default=0)


def _times(people: list[Person]) -> str:
    parts = []
    for what in ("save", "read", "submit", "compare"):
        times = [seconds for person in people for seconds in person.times[what]]
        if len(times) > 1:
            parts.append(
                f"{what} {duration(median(times))} and {duration(quantiles(times, n=20)[-1])}"
            )
    return ", ".join(parts)
