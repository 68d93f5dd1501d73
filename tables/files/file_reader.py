"""Tells what kind of file each one is, and gives it to the reader of that kind."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from tables.address import ALL_YEARS
from tables.declaration import Edition
from tables.editing import Claim
from tables.files.content import Content, other_edition
from tables.files.etf.exchange import is_exchange_file
from tables.files.etf.importing import ETF_EDITION, read_exchange
from tables.files.etf.variables import VariableList
from tables.files.grids.opening import Workbook
from tables.files.importing.lists import list_sheets
from tables.files.importing.titles import Sheets
from tables.files.importing.workbook import no_tables, read_workbook
from tables.files.json_format import read_json
from tables.files.long_csv import CsvFile, NotLongError, read_csv, read_sheets
from tables.files.map_changes.reader import ask_elsewhere, recognize, takes_maps
from tables.files.matching.lines import find_lines
from tables.files.read_ahead import read_ahead
from tables.files.sources import Format, InputFile, InputFiles, Source
from tables.files.spreadsheets import Spreadsheet, read_book, read_text
from tables.files.wide.reader import header_row, is_wide, read_wide, without_years_where_none_apply
from tables.files.wide.repeats import with_digits
from tables.limits import LIMITS
from tables.parsing import NumberFormat, RawCell, Refusal, parse_cells
from tables.parsing.cells import AddressParser
from tables.parsing.refusal import quoted
from tables.parties import find_party
from tables.problems import ENOUGH_ERRORS, InputError, Place, Problem, stop_if_enough

Progress: TypeAlias = Callable[[int, int, str], None]  # files done, files in all, the next one
Editions: TypeAlias = Mapping[str, Edition] | Iterable[Edition] | None

_TELLING_CELLS = 50_000  # the first ones, from which a list's edition is told


class FileReader:
    """Reads one file at a time, and collects the problems of those that cannot be used."""

    def __init__(
        self,
        editions: Editions,
        edition: Edition | None,
        own_files: bool = False,
        variables: VariableList | None = None,
    ) -> None:
        """The first file to tell its edition sets it for the others."""
        self.problems: list[Problem] = []
        self.notes: list[Problem] = []
        self.gives_up = False  # once the files together are sure to be refused
        self._cells = 0
        self._edition, self._own_files, self._variables = edition, own_files, variables
        self._editions: Mapping[str, Edition] = (
            editions if isinstance(editions, Mapping) else {e.id: e for e in editions or ()}
        )
        self._waiting: list[tuple[str, CsvFile]] = []  # lists of cells that name no edition

    def read(
        self,
        inputs: Iterable[Path | Source],
        progress: Progress | None = None,
        parallel: bool = False,
    ) -> Iterator[Content]:
        with (
            InputFiles(inputs) as found,
            closing(read_ahead(found.files if parallel else (), self._editions)) as ahead,
        ):
            self.problems += found.problems
            self.notes += found.notes
            if not found.files and not found.problems:
                self.problems.append(Problem("no_input", "No file was given."))
            for done, file in enumerate(found.files):
                if progress:
                    progress(done, len(found.files), file.name)
                # Files that will be refused need not be read twice.
                content = None if self.problems else next(ahead, None)
                try:
                    if not content or self._edition not in (None, content.edition):
                        content = self._read(file)
                except InputError as error:
                    self._refuse(error)
                    continue
                if content:
                    self._edition = content.edition
                    yield self._counted(content)
            yield from self._read_waiting()
            if progress:
                progress(len(found.files), len(found.files), "")

    def _refuse(self, error: InputError) -> None:
        self.problems += error.problems
        if self.gives_up:
            if error.problems[-1].stopped:
                raise InputError(self.problems)
            stop_if_enough(self.problems)

    def _counted(self, content: Content) -> Content:
        self._cells += len(content.edits)
        if self.gives_up and self._cells > LIMITS.file_cells:
            message = f"The files together are past the limit of {LIMITS.file_cells:,} cells."
            raise InputError(Problem("too_large", f"{message} Import them in parts."))
        return content

    def _read(self, file: InputFile) -> Content | None:
        if file.format is Format.JSON:
            return self._read_json(file)
        data = file.read()
        if file.format is Format.CSV:
            try:
                return self._read_list(file.name, read_csv(data, file.name))
            except NotLongError as error:
                return self._read_series(read_text(data, file.name), error.problems[0])
        sheets = Sheets(Workbook(data, file.name))
        lists, notes = list_sheets(sheets)
        if lists and header_row(sheets.grid(lists[0])) is not None:
            return self._read_series(read_book(data, sheets.workbook), no_tables(file.name))
        self.notes += notes
        if not lists:
            if content := read_workbook(sheets, self._editions, self._edition):
                return content
            return self._read_series(read_book(data, sheets.workbook), no_tables(file.name))
        return self._read_list(file.name, read_sheets([sheets.grid(n) for n in lists], file.name))

    def _read_series(self, spreadsheet: Spreadsheet, unknown: Problem) -> Content | None:
        """The wide layout, or an expert's own. `unknown` is the answer to anything else."""
        name = spreadsheet.file
        if is_wide(spreadsheet):
            return self._read_wide(spreadsheet)
        own = find_lines(spreadsheet)
        mapping = self._edition or next(filter(takes_maps, self._editions.values()), None)
        changes = recognize(spreadsheet) if mapping and takes_maps(mapping) else None
        if mapping and changes and not changes.problems:
            return Content(name, mapping, edits=list(changes.edits()), notes=changes.notes)
        if changes and not own.lines:
            raise InputError([*changes.problems, ask_elsewhere(name)])
        if not own.lines:
            raise InputError(unknown)
        if not (self._own_files and self._edition):
            advice = (
                "It has time series with labels of its own, which need a matching. Preview it on "
                "the Import page of its submission, and match them there."
            )
            message = f"{unknown.message.rstrip('.')}. {advice}"
            raise InputError(replace(unknown, message=message, details={"lines": len(own.lines)}))
        return Content(name, self._edition, own=own)

    def _read_wide(self, spreadsheet: Spreadsheet) -> Content | None:
        stamp = spreadsheet.stamp
        facts = stamp.facts if stamp else {}
        named = facts.get("edition") or None, facts.get("party")
        content = self._read_named(spreadsheet.file, read_wide(spreadsheet), *named)
        if content and stamp:
            content.stamp = stamp
            content.edits = [with_digits(stamp, edit) for edit in content.edits]
            submitted = facts.get("submission_year", "")
            content.submission_year = (
                int(submitted) if re.fullmatch("[0-9]{4}", submitted) else None
            )
        return content

    def _read_json(self, file: InputFile) -> Content | None:
        if is_exchange_file(file.open):
            edition = self._edition or self._editions[ETF_EDITION]
            return read_exchange(file, self._variables, edition)
        cells, named, party, submitted = read_json(file.read(), file.name)
        content = self._read_named(
            file.name, CsvFile(cells, NumberFormat.UNKNOWN, []), named, party
        )
        if content:
            content.submission_year = submitted if isinstance(submitted, int) else None
        return content

    def _read_named(
        self, name: str, listed: CsvFile, named: object, party: object
    ) -> Content | None:
        """A list of cells whose file may name its edition and its Party."""
        edition = self._edition
        if named is not None and edition and named != edition.id:
            raise other_edition(name, str(named)[:40], edition.id)
        if named is not None and not edition:
            if not isinstance(named, str) or named not in self._editions:
                message = f"There is no edition {quoted(named)}: {', '.join(self._editions)}."
                raise InputError(Problem("unknown_edition", message, Place(name)))
            edition = self._editions[named]
        if edition is None:
            edition = self._fitting_edition([(name, listed)]) if party else None
        if edition is None:
            return self._read_list(name, listed)
        content = _parsed(name, listed, edition)
        known = find_party(str(party))
        content.party = known.code if known else (str(party)[:100] if party else None)
        return content

    def _read_list(self, name: str, listed: CsvFile) -> Content | None:
        if self._edition:
            return _parsed(name, listed, self._edition)
        self._waiting.append((name, listed))
        return None

    def _read_waiting(self) -> Iterator[Content]:
        for name, listed in self._waiting:
            try:
                self._edition = self._edition or self._fitting_edition(self._waiting)
                content = _parsed(name, listed, self._edition)
            except InputError as error:
                self._refuse(error)
                if not self._edition:
                    return
            else:
                yield self._counted(content)

    def _fitting_edition(self, lists: Sequence[tuple[str, CsvFile]]) -> Edition:
        """The one edition that has the most of these cells."""
        cells = islice((cell for _, listed in lists for cell in listed.cells), _TELLING_CELLS)
        shapes = {_shape(cell): cell for cell in cells if not cell.fault}.values()
        counts = {
            id: _count_known(edition, without_years_where_none_apply(edition, shapes))
            for id, edition in self._editions.items()
        }
        best = [id for id, count in counts.items() if count == max(counts.values())]
        if len(best) == 1:
            return self._editions[best[0]]
        cause = "fit more than one edition" if any(counts.values()) else "tell no edition"
        message = f"The cells {cause}. Name the edition: {', '.join(best)}."
        raise InputError(Problem("edition_needed", message, Place(lists[0][0])))


def _shape(cell: RawCell) -> tuple[object, ...]:
    labelled = bool(cell.location), bool(cell.subdivision)
    return (str(cell.table), str(cell.row), *labelled, str(cell.column))


def _count_known(edition: Edition, cells: Iterable[RawCell]) -> int:
    parser, count = AddressParser(edition), 0
    for seen, cell in enumerate(cells):
        if seen - count > ENOUGH_ERRORS:
            break
        with suppress(Refusal):
            count += not edition.address_problem(parser.parse(cell))
    return count


def _parsed(name: str, listed: CsvFile, edition: Edition) -> Content:
    cells = without_years_where_none_apply(edition, listed.cells) if listed.wide else listed.cells
    edits = parse_cells(edition, cells, claim=Claim.LISTED, numbers=listed.numbers)
    years = {edit.address.year for edit in edits} - {ALL_YEARS}
    year = years.pop() if len(years) == 1 else None
    return Content(
        name, edition, year=year, edits=edits, notes=list(listed.notes), wide=listed.wide
    )
