"""A site on the embedded database, for the benchmarks of storage and requests."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from typing import TYPE_CHECKING, Any

from benchmarks import united_kingdom
from benchmarks.measuring import Bench, Result, duration
from benchmarks.usage import peak_megabytes
from config.startup import start
from tables.editing import plan_documents
from tests.fixtures.site import Site

if TYPE_CHECKING:
    from submissions.models import Submission, User

MOST_MB = 400


def set_up(bench: Bench) -> None:
    """Call it before anything imports a model."""
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "LANDLEDGER_DEMO"):
        os.environ.pop(name, None)
    os.environ["LANDLEDGER_DATA_DIR"] = str(bench.folder / "data")
    start()


def draft(
    entered: united_kingdom.Documents, year: int = 2023, edition: str = united_kingdom.EDITION
) -> tuple[Submission, User]:
    """A draft of the United Kingdom with these documents, recomputed, and its focal point."""
    from submissions.models import Job, User
    from submissions.people.accounts import add_user
    from submissions.storage.drafts import create_submission
    from submissions.storage.writer import writing

    party = united_kingdom.PARTY
    user = User.objects.filter(party=party).first() or add_user("focal", "focal_point", party)
    submission = create_submission(user, party, year, edition)
    with writing(submission, user) as writer:
        writer.apply(plan_documents(writer.inventory, entered))
    recompute(submission)
    Job.objects.all().delete()
    return submission, user


def recompute(submission: Submission) -> None:
    """All that the worker's job does: figures and findings."""
    from submissions.figures import store_figures

    store_figures(submission)


class Client:
    """As thin as a client can be, so that it adds little to either side of a ratio."""

    def __init__(self, site: Site, token: str) -> None:
        self._site, self._token = site, token
        self._connection = HTTPConnection("127.0.0.1", site.port)
        self._headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def ask(
        self, method: str, path: str, body: Any = None, status: int = 200, **headers: str
    ) -> bytes:
        content = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        self._connection.request(method, f"/api/v1/{path}", content, self._headers | headers)
        answer = self._connection.getresponse()
        content = answer.read()
        assert answer.status == status, content[:500]
        return content

    def close(self) -> None:
        self._connection.close()

    def another(self) -> closing[Client]:
        return closing(Client(self._site, self._token))

    def memory(self, work: str, seconds: float) -> Result:
        """The verdict on the web process's peak so far."""
        peak, target = peak_megabytes(self._site.process.pid), f"at most {MOST_MB} MB"
        return Result(work, target, f"{peak:.0f} MB", peak <= MOST_MB, duration(seconds))


@contextmanager
def served(bench: Bench, user: User) -> Iterator[Client]:
    """`landledger serve` on the same data, with its worker."""
    from submissions.people.tokens import issue_token

    with Site(bench.folder) as site, closing(Client(site, issue_token(user))) as client:
        yield client
