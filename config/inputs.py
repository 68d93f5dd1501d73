"""What the commands that read files have in common. Nothing here loads Django."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from accounting.catalogue import EDITIONS
from tables.carry import as_previous
from tables.engine import Inventory
from tables.files.content import other_edition
from tables.files.etf.variables import VariableList, read_variables
from tables.files.file_reader import Progress
from tables.files.json_format import load_json
from tables.files.matching.applying import MatchedFile
from tables.files.matching.matches import Match, parse_matching
from tables.files.reading import Reading, plan_alone, read_inputs
from tables.files.reconciliation import Reconciliation, in_order_of_weight, reconcile, shown
from tables.garbage import collect_garbage_rarely
from tables.problems import InputError, Place, Problem

_NOTES_OF_A_KIND = 10

inputs_argument = click.argument(
    "inputs", nargs=-1, required=True, metavar="INPUT...", type=click.Path(path_type=Path)
)
edition_option = click.option(
    "--edition",
    type=click.Choice(list(EDITIONS), case_sensitive=False),
    help="The edition of the tables. Needed only for CSV whose cells fit several.",
)
previous_option = click.option(
    "--previous",
    multiple=True,
    metavar="INPUT",
    type=click.Path(path_type=Path),
    help="The earlier submission, for the recalculations. May be repeated.",
)
variables_option = click.option(
    "--variables",
    metavar="LIST",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    callback=lambda _context, _option, path: path and read_variables(path),
    help="For a file of the ETF tool: the tool's metadata, or a table of names and UIDs.",
)


@contextmanager
def progress_bar(doing: str, unit: str = "file") -> Iterator[Progress | None]:
    """A bar on standard error, if a person is watching it."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(desc=doing, unit=unit, leave=False, delay=0.3) as bar:

        def show(done: int, total: int, name: str) -> None:
            bar.total = total
            bar.set_postfix_str(Path(name).name, refresh=False)
            bar.update(done - bar.n)

        yield show


def write_result(text: str) -> None:
    """To standard output as UTF-8, whatever the terminal's or the pipe's own encoding."""
    click.echo(text.encode(errors="replace"), nl=False)


def show_totals(reconciliation: Reconciliation) -> None:
    """The file's sector totals beside ours, on standard error."""
    if reconciliation.headline:
        click.echo(reconciliation.headline, err=True)
    if not reconciliation.totals:
        return
    lines = [("year", "table", "row", "gas", "unit", "in the file", "Landledger", "")]
    for total in reconciliation.totals:
        figures = shown(total.stated), shown(total.recomputed), "" if total.agrees else "DIFFERS"
        lines.append((*total.address[:3], total.gas, total.unit, *figures))
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (
            f"{text:{side}{width}}"
            for text, side, width in zip(line, "<<<<<>><", widths, strict=True)
        )
        click.echo(f"  {'  '.join(cells)}".rstrip(), err=True)


def show_notes(notes: Iterable[Problem], *, every: bool = False) -> None:
    by_code: dict[str, list[Problem]] = {}
    for note in notes:
        by_code.setdefault(note.code, []).append(note)
    for code, kind in by_code.items():
        listed = kind if every else kind[:_NOTES_OF_A_KIND]
        for note in listed:
            click.echo(f"Note: {note}", err=True)
        if more := len(kind) - len(listed):
            click.echo(f"Note: and {more:,} more of this kind ({code}); see --all-notes.", err=True)


def load_inventory(
    inputs: Sequence[Path],
    edition: str | None = None,
    previous: Sequence[Path] = (),
    *,
    all_notes: bool = False,
    matching: Path | None = None,
    variables: VariableList | None = None,
) -> tuple[Inventory, Reading]:
    """The inventory that the files make, with their notes shown on standard error."""
    collect_garbage_rarely()
    matches, edition = _read_matching(matching, edition) if matching else ([], edition)
    with progress_bar("Reading") as progress, naming_options():
        reading = read_inputs(
            inputs,
            edition=EDITIONS[edition] if edition else None,
            progress=progress,
            editions=EDITIONS,
            own_files=matching is not None,
            variables=variables,
            parallel=True,
        )
    reading = _matched(reading, matches)
    earlier, earlier_notes = None, []
    if previous:
        with progress_bar("Reading the previous submission") as progress, naming_options():
            before = _read_previous(previous, reading, progress, variables)
        earlier = as_previous(plan_alone(before).inventory, reading.edition, EDITIONS)
        earlier_notes = before.notes
    plan = plan_alone(reading, earlier)
    show_totals(reconcile(reading, plan))
    reading.notes += plan.notes
    show_notes(earlier_notes + in_order_of_weight(reading.notes), every=all_notes)
    return plan.inventory, reading


@contextmanager
def naming_options() -> Iterator[None]:
    """The messages serve the browser too, so they name no option by themselves."""

    def hinted(problem: Problem) -> Problem:
        if problem.code == "edition_needed":
            return replace(problem, message=f"{problem.message} Use --edition.")
        if problem.code == "variables_needed":
            return replace(problem, message=f"{problem.message} Use --variables.")
        if problem.code in ("no_header", "no_tables") and problem.details:
            hint = "Or use compute with --matching, and --edition if the matching names none."
            return replace(problem, message=f"{problem.message} {hint}")
        return problem

    try:
        yield
    except InputError as error:
        raise InputError(map(hinted, error.problems)) from None


def _read_matching(path: Path, edition: str | None) -> tuple[list[Match], str | None]:
    document = load_json(path.read_bytes(), str(path))
    matches = parse_matching(document, str(path))
    named = document.get("edition") if isinstance(document, dict) else None
    if named and edition and named != edition:
        raise other_edition(str(path), str(named)[:40], edition)
    if named and str(named) not in EDITIONS:
        message = f"The edition must be one of {', '.join(EDITIONS)}."
        raise InputError(Problem("unknown_edition", message, Place(str(path))))
    return matches, edition or named


def _matched(reading: Reading, matches: Sequence[Match]) -> Reading:
    empty, years = Inventory(reading.edition), reading.edition.years
    files = [MatchedFile(file, empty, matches, years=years) for file in reading.own_files]
    if problems := [problem for file in files for problem in file.problems]:
        raise InputError(problems)
    return reading.matched(files)


def _read_previous(
    inputs: Sequence[Path],
    latest: Reading,
    progress: Progress | None,
    variables: VariableList | None,
) -> Reading:
    read = partial(
        read_inputs,
        inputs,
        party=latest.party,
        progress=progress,
        editions=EDITIONS,
        variables=variables,
    )
    try:
        return read(edition=latest.edition)
    except InputError as error:
        try:
            return read()  # the files may be of an earlier edition
        except InputError:
            raise error from None


all_notes_option = click.option(
    "--all-notes", is_flag=True, help=f"Show every note, not only {_NOTES_OF_A_KIND} of each kind."
)
