"""The people of the deadline rehearsal, as REST clients that behave as the pages do."""

from __future__ import annotations

import csv
import io
import threading
import time
import uuid
from collections import Counter, defaultdict
from collections.abc import Callable
from decimal import Decimal
from random import Random
from typing import Any

import requests

from benchmarks import united_kingdom
from tables.address import Address
from tests.fixtures.site import Client

PAUSE = 5  # seconds between a person's actions, on average
_PATIENCE = 600  # seconds


class Person:
    """Repeats a request that gets 503, under the same idempotency key, as the form does."""

    def __init__(self, api: Client, name: str) -> None:
        self.api, self.name, self.random = api, name, Random(name)
        self.statuses = Counter[int]()
        self.times: dict[str, list[float]] = defaultdict(list)

    def ask(self, what: str, method: str, path: str, **more: Any) -> requests.Response:
        key, deadline = {"Idempotency-Key": uuid.uuid4().hex}, time.monotonic() + _PATIENCE
        while True:
            answer = self.api.request(method, path, headers=key, **more)
            self.statuses[answer.status_code] += 1
            self.times[what].append(answer.elapsed.total_seconds())
            if answer.status_code != 503 or time.monotonic() > deadline:
                break
            time.sleep(int(answer.headers["Retry-After"]))
        if not answer.ok:
            raise RuntimeError(f"{self.name}: {method} {path}: {answer.text[:300]}")
        return answer

    def pause(self) -> None:
        time.sleep(self.random.uniform(0, 2 * PAUSE))


class Team(Person):
    """A Party's people: they import the series, correct it, export it and submit it."""

    def __init__(self, api: Client, party: str, series: str, cell: Address, edits: int) -> None:
        super().__init__(api, party)
        self.series, self.cell, self.edits = series, cell, edits
        self.path = ""
        self.acknowledged: dict[str, Decimal] = {}  # by the subdivision that the save added
        self.lost = 0

    def work(self) -> None:
        named = {"party": self.name, "year": 2023, "edition": united_kingdom.EDITION}
        made = self.ask("other", "POST", "submissions/", json=named).json()
        self.path = f"submissions/{made['id']}/"
        self.pause()
        files = {"file": ("series.csv", self.series)}
        job = self.ask("other", "POST", f"{self.path}imports/", files=files).json()
        self.follow(job, meanwhile=self.edit)
        for _ in range(self.edits):
            self.edit()
            self.pause()
        self.export()
        self.ask("submit", "POST", f"{self.path}transitions/", json={"action": "submit"})
        own = {"year": self.cell.year, "table": self.cell.table}
        frozen = self.api.get(f"{self.path}cells/", params=own, headers={"Accept": "text/csv"})
        self._count_lost(frozen.text)

    def edit(self) -> None:
        label, value = f"Stand {len(self.acknowledged)}", self.random.randint(1, 999)
        cell = self.cell._replace(subdivision=label)._asdict() | {"value": value, "expected": None}
        self.ask("save", "PATCH", f"{self.path}cells/?answer=changes", json={"cells": [cell]})
        self.acknowledged[label] = Decimal(value)
        self.ask("read", "GET", f"{self.path}tables/{self.cell.table}/?year={self.cell.year}")

    def export(self) -> None:
        job = self.ask("other", "POST", f"{self.path}exports/", json={"format": "csv"}).json()
        self._count_lost(self.ask("other", "GET", self.follow(job)["download"]).text)

    def follow(
        self, job: dict[str, Any], meanwhile: Callable[[], None] | None = None
    ) -> dict[str, Any]:
        deadline = time.monotonic() + _PATIENCE
        for poll in range(1, _PATIENCE):
            if job["state"] in ("done", "failed") or time.monotonic() > deadline:
                break
            if meanwhile and poll % PAUSE == 0:
                meanwhile()
            time.sleep(1)
            job = self.ask("other", "GET", f"jobs/{job['id']}/").json()
        if job["state"] != "done":
            raise RuntimeError(f"{self.name}: its {job['kind']} is {job['state']}: {job['report']}")
        return job

    def _count_lost(self, listing: str) -> None:
        """The acknowledged saves, and the imported entries of the same table, that it lacks."""
        held = self._entries(listing)
        saved = {self.cell._replace(subdivision=k): v for k, v in self.acknowledged.items()}
        expected = self._entries(self.series) | {at: str(value) for at, value in saved.items()}
        self.lost += sum(held.get(at) != value for at, value in expected.items())

    def _entries(self, listing: str) -> dict[Address, str]:
        return {
            Address(*(line[part] for part in Address._fields)): line["value"]
            for line in csv.DictReader(io.StringIO(listing))
            if line["kind"] == "entered" and (line["year"], line["table"]) == self.cell[:2]
        }


class GreedyTeam(Team):
    """Asks for the same export twenty times, and for twenty others, before the one it needs."""

    def export(self) -> None:
        years = [str(year) for year in range(2002, 2022)]
        for asked in [{"format": "zip"}] * 20 + [{"format": "csv", "year": y} for y in years]:
            self.ask("other", "POST", f"{self.path}exports/", json=asked)
        super().export()


class Reviewer(Person):
    def work(self, over: threading.Event) -> None:
        cell = {"edition": united_kingdom.EDITION, "table": "4.A", "row": "4.A.1"}
        while not over.is_set():
            self.ask("compare", "GET", "comparisons/series/", params=cell | {"column": "net_co2"})
            self.ask("compare", "GET", "desk/")
            self.pause()
