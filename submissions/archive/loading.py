"""Loads published files into the archive.

Each file is stored as soon as it is read, and known by its digest from then on. So a load that
was cut off, or is given the same files again, reads only what is left. Then each submission that
has new files is calculated from all of its files, in whatever order they came.

A job's parameters: `reading`, the digest of the file that it is at, and `cut_off`, those at which
earlier attempts ended.
"""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from django.db import Error, transaction
from django.db.models import Q, Sum
from django.db.models.functions import Length
from django.utils import timezone

from accounting.catalogue import EDITIONS
from submissions.archive.series import calculate
from submissions.comparisons.index import FORMAT
from submissions.comparisons.models import Archived, ArchivedFile
from submissions.jobs.runner import Attempt, Superseded
from submissions.models import Job, Party, User
from submissions.models.submissions import FIRST_YEAR, LAST_YEAR
from submissions.storage.transactions import party_locked
from tables.files.content import Content
from tables.files.file_reader import FileReader
from tables.files.packing import pack
from tables.files.sorting import Pile, digest_of, identify, read_one
from tables.files.sources import InputFile, Source
from tables.garbage import free_inventories
from tables.parties import find_party
from tables.problems import InputError, Place, Problem, first_of_each_kind

logger = logging.getLogger(__name__)

LOAD = "load"
OUTCOMES = LOADED, UNCHANGED, REPLACED, FAILED = "loaded", "unchanged", "replaced", "failed"
_READING_SHARE = 0.7  # of the progress bar
_ERRORS_OF_A_FILE = 10  # of each kind
_MOST_UNREAD = 1000  # that are listed, for each cause
_FATAL_AFTER = 2  # attempts that ended at one file

Json = dict[str, Any]


class Load:
    """`progress` is told the share that is done, and `before_reading` each new file's digest."""

    def __init__(
        self,
        user: User | None = None,
        progress: Callable[[float, str], None] = lambda *_: None,
        before_reading: Callable[[str], None] = lambda _: None,
        began: datetime | None = None,
    ) -> None:
        self._user, self._progress, self._before_reading = user, progress, before_reading
        self._began = began or timezone.now()
        self._files: list[Json] = []
        self._by_id: dict[int, Json] = {}  # of those that are stored

    def run(self, inputs: Iterable[Path | Source]) -> Json:
        pile = Pile(inputs)
        for share, file in pile:
            self._progress(_READING_SHARE * share, f"Reading {_storable(file.name)}")
            self._take(file)
        for problem in first_of_each_kind(pile.problems, _MOST_UNREAD):
            self._files.append(_failure(problem.place.file, [problem]))
        self._calculate()
        touched = Archived.objects.filter(pk__in={each["archived"] for each in self._files})
        return {
            **{name: sum(each["outcome"] == name for each in self._files) for name in OUTCOMES},
            "files": self._files,
            "submissions": list(map(_summary, touched.order_by("code", "year", "edition"))),
            "notes": [note.as_json() for note in first_of_each_kind(pile.notes)],
        }

    def _take(self, file: InputFile) -> None:
        try:
            self._files.append(self._read(file))
        except InputError as error:
            self._files.append(_failure(file.name, error.problems))
        except (Error, Superseded):
            raise
        except Exception:
            logger.exception("Could not read %r", file.name)
            message = "Reading it met a fault in Landledger, which is in the log."
            self._files.append(_failure(file.name, [Problem("server_error", message)]))

    def _read(self, file: InputFile) -> Json:
        digest = digest_of(file)
        stored = ArchivedFile.objects.defer("packed").filter(digest=digest).first()
        if stored is None:
            self._before_reading(digest)
            stored = self._store(read_one(file, FileReader(EDITIONS, None)), digest)
        elif not stored.waiting:
            _keep_place(stored)
        is_new = stored.pk not in self._by_id and (stored.waiting or stored.loaded_at > self._began)
        line = {
            "file": file.name,
            "outcome": LOADED if is_new else UNCHANGED,
            "archived": stored.archived_id,
            "errors": [],
        }
        self._by_id.setdefault(stored.pk, line)
        return line

    def _store(self, content: Content, digest: str) -> ArchivedFile:
        code, year, edition = identify(content)
        party = find_party(code)
        if party is None:
            message = (
                f"The file is of “{code[:100]}”, which is not on the list of Parties."
                if code
                else "The file does not tell its Party. Begin its name as in AUT_2024_."
            )
            raise InputError(Problem("unknown_party", message))
        if not FIRST_YEAR <= year <= LAST_YEAR:
            message = (
                f"The file does not tell its year of submission. Begin its name as in {code}_2024_."
            )
            raise InputError(Problem("year_required", message))
        new = {"name": _storable(content.file), "packed": pack(content), "loaded_by": self._user}
        with party_locked(party.code):
            archived, _ = Archived.objects.get_or_create(
                party=Party.objects.get(pk=party.code), code=code, year=year, edition=edition
            )
            return ArchivedFile.objects.get_or_create(new | {"archived": archived}, digest=digest)[
                0
            ]

    def _calculate(self) -> None:
        """Also what an earlier load left waiting."""
        outdated = Archived.objects.filter(Q(files__waiting=True) | ~Q(format=FORMAT))
        # The largest goes first, before the others have filled caches and scattered the heap.
        sized = Archived.objects.filter(pk__in=outdated).annotate(size=Sum(Length("files__packed")))
        waiting = list(sized.defer("report").order_by("-size", "pk"))
        for done, archived in enumerate(waiting):
            share = _READING_SHARE + (1 - _READING_SHARE) * done / len(waiting)
            self._progress(share, f"Calculating {archived}")
            free_inventories()
            for file, problems in calculate(archived).items():
                line = self._by_id.get(file.pk)
                if line is None:  # it came with an earlier load
                    self._files.append(line := {"file": file.name, "archived": archived.pk})
                line |= (
                    _failure(line["file"], problems)
                    if problems
                    else {"outcome": REPLACED, "errors": []}
                )


def _keep_place(stored: ArchivedFile) -> None:
    """Puts a file that the archive has behind the new ones that came before it in this load.

    Files stand in the order of their ids. Without this, a folder that holds a file and its
    correction would change from one to the other at each load.
    """
    newer = ArchivedFile.objects.filter(archived=stored.archived_id, waiting=True, pk__gt=stored.pk)
    party = newer.values_list("archived__party", flat=True).first()
    if party is None:
        return
    with party_locked(party):
        if moved := ArchivedFile.objects.filter(pk=stored.pk).first():
            moved.delete()  # which clears its id
            moved.save()
            stored.pk = moved.pk


def _storable(name: str) -> str:
    return "".join(each if each.isprintable() else "\ufffd" for each in name)


def _failure(file: str, problems: list[Problem]) -> Json:
    listed = first_of_each_kind(problems, _ERRORS_OF_A_FILE)
    placed = (each if each.place.file else replace(each, place=Place(file)) for each in listed)
    errors = [each.as_json() | {"text": str(each)} for each in placed]
    return {"file": file, "outcome": FAILED, "archived": None, "errors": errors}


def _summary(archived: Archived) -> Json:
    return {
        "id": archived.pk,
        "party": archived.code,
        "submission_year": archived.year,
        "edition": archived.edition,
        "years": archived.years.split(),
        "headline": archived.report.get("headline", ""),
    }


def run_load(attempt: Attempt) -> None:
    job = attempt.job
    cut_off = [*job.parameters.get("cut_off", ()), *filter(None, [job.parameters.get("reading")])]

    def note(digest: str) -> None:
        held = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempt=job.attempt)
        if not held.update(parameters={"reading": digest, "cut_off": cut_off}):
            raise Superseded

    def before_reading(digest: str) -> None:
        if cut_off.count(digest) >= _FATAL_AFTER:
            message = "The worker stopped twice while it read this file. It may lack the memory."
            raise InputError(Problem("abandoned", message))
        note(digest)

    def progress(share: float, message: str) -> None:
        note("")
        attempt.progress(share, message)

    uploads = [Source(file.name, Path(file.file.path)) for file in job.files.order_by("pk")]
    report = Load(job.owner, progress, before_reading, job.created_at).run(uploads)
    with transaction.atomic():
        attempt.finish(report)
        job.files.all().delete()  # the sweeper then clears the uploads from the disk
