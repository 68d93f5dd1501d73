"""`landledger verify`."""

from __future__ import annotations

import io
import json
import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path
from typing import TypeAlias

import click

from accounting.catalogue import EDITIONS
from config.inputs import (
    all_notes_option,
    edition_option,
    inputs_argument,
    progress_bar,
    show_notes,
    write_result,
)
from tables.files.reading import read_inputs
from tables.files.sources import InputFile, InputFiles, Source
from tables.files.verifying import Difference, Verification, verify
from tables.garbage import collect_garbage_rarely, collecting_afterwards, freeze_loaded
from tables.problems import InputError, Problem

DIFFERENCES_FOUND = 1
_FILES_FOR_A_POOL = 4
_MOST_JOBS = 8

Outcome: TypeAlias = Verification | list[Problem]


@click.command("verify")
@inputs_argument
@edition_option
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option(
    "--jobs",
    type=click.IntRange(1, 60),
    default=min(os.cpu_count() or 1, _MOST_JOBS),
    help=f"Files to verify at once. By default one for each processor, up to {_MOST_JOBS}.",
)
@click.option("--all", "every", is_flag=True, help="List every difference of keys, unfolded.")
@all_notes_option
def command(
    inputs: tuple[Path, ...],
    edition: str | None,
    as_json: bool,
    jobs: int,
    every: bool,
    all_notes: bool,
) -> None:
    """Recalculate workbooks, and list the figures that differ.

    INPUT is any number of workbooks, folders or zip files. Each workbook is recalculated from its
    own entered cells. The exit status is 1 if a stated figure differs.

    \b
    Examples:
      landledger verify DEU-2012-2000-v1.2.xls
      landledger verify GBR-2023.zip --json
    """
    collect_garbage_rarely()
    freeze_loaded()
    results: list[Verification] = []
    with InputFiles(inputs) as found, progress_bar("Verifying") as progress:
        problems = found.problems
        # The largest come first, so that no processor ends much later than the others.
        order = sorted(range(len(found.files)), key=lambda at: -found.files[at].size)
        files, outcomes = [found.files[at] for at in order], {}
        for at, outcome in zip(order, _outcomes(files, edition, jobs), strict=True):
            outcomes[at] = outcome
            if progress:
                progress(len(outcomes), len(files), found.files[at].name)
    for _, outcome in sorted(outcomes.items()):
        if isinstance(outcome, Verification):
            results.append(outcome)
        else:
            problems += outcome
    show_notes(found.notes + [note for each in results for note in each.notes], every=all_notes)
    if results and as_json:
        write_result(json.dumps([each.as_json() for each in results], indent=1) + "\n")
    elif results:
        write_result("".join(f"{line}\n" for line in _report(results, every)))
    if problems:
        raise InputError(problems)
    if any(each.differences for each in results):
        raise click.exceptions.Exit(DIFFERENCES_FOUND)


def _outcomes(files: Sequence[InputFile], edition: str | None, jobs: int) -> Iterator[Outcome]:
    """In the order of the files, with only a few of them in memory at a time."""
    if jobs == 1 or len(files) < _FILES_FOR_A_POOL:
        yield from (_verify_file(file.name, _fetched(file), edition) for file in files)
        return
    with ProcessPoolExecutor(min(jobs, len(files)), initializer=collect_garbage_rarely) as pool:
        running: deque[Future[Outcome]] = deque()
        for file in files:
            running.append(pool.submit(_verify_file, file.name, _fetched(file), edition))
            if len(running) > 2 * jobs:
                yield running.popleft().result()
        yield from (each.result() for each in running)


def _fetched(file: InputFile) -> bytes | list[Problem]:
    try:
        return file.read()
    except InputError as error:
        return error.problems


@collecting_afterwards()
def _verify_file(name: str, data: bytes | list[Problem], edition: str | None) -> Outcome:
    if isinstance(data, list):
        return data
    try:
        reading = read_inputs(
            [Source(name, io.BytesIO(data))],
            edition=EDITIONS[edition] if edition else None,
            editions=EDITIONS,
        )
        return verify(reading)
    except InputError as error:
        return error.problems


def _report(results: Sequence[Verification], every: bool) -> Iterator[str]:
    causes = 0
    for result in results:
        about = ", ".join(filter(None, (result.edition, result.party, result.year)))
        differ = _count(len(result.differences), "differs", "differ")
        yield f"{result.file} ({about}): {result.compared:,} compared, {differ}"
        if result.reconciliation.headline:
            yield f"  {result.reconciliation.headline}"
        for cause, consequences in result.by_cause().items():
            causes += 1
            yield f"  {_line(cause)}"
            if consequences:
                follow = _count(len(consequences), "figure follows", "figures follow")
                yield f"    {follow} from it:"
                yield from (f"      {_line(each)}" for each in consequences)
        for kind in result.by_keys():
            causes += sum(each.cause == each.address for each in kind)
            if every or len(kind) == 1:
                yield from (f"  {_line(each)}" for each in kind)
            else:
                ours = "other keys" if kind[0].recomputed else "nothing"
                yield (
                    f"  {len(kind):,} cells state {kind[0].stated} where their parts give {ours}, "
                    f"such as {_where(kind[0])}; see --all"
                )
    compared = sum(each.compared for each in results)
    differing = sum(len(each.differences) for each in results)
    yield (
        f"{_count(len(results), 'file', 'files')}: {compared:,} compared, "
        f"{compared - differing:,} agree, {_count(differing, 'differs', 'differ')}"
        + (f" ({_count(causes, 'first cause', 'first causes')})" if causes else "")
    )


def _line(difference: Difference) -> str:
    figures = f"stated {difference.stated}, recomputed {difference.recomputed or 'empty'}"
    kept = "; kept as the Party's override" if difference.is_override else ""
    return f"{_where(difference)}: {figures} ({difference.title}){kept}"


def _where(difference: Difference) -> str:
    return f"{difference.place.sheet.strip()} {difference.cell}".strip()


def _count(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"
