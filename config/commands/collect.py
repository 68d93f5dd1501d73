"""`landledger collect`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from accounting.catalogue import EDITIONS
from config.inputs import (
    all_notes_option,
    edition_option,
    inputs_argument,
    naming_options,
    progress_bar,
    show_notes,
    variables_option,
)
from config.outputs import replacing, require_new_name
from tables.files.etf.variables import VariableList
from tables.files.file_reader import FileReader
from tables.files.packing import pack
from tables.files.reconciliation import in_order_of_weight, reconcile
from tables.files.sorting import (
    Identity,
    PackedFile,
    Pile,
    digest_of,
    identify,
    plan_series,
    read_one,
)
from tables.files.sources import InputFile
from tables.files.tidy import (
    FORMATS,
    TidyRow,
    require_tables,
    require_writer,
    tidy_rows,
    write_tidy,
)
from tables.garbage import collect_garbage_rarely, free_inventories
from tables.parsing.refusal import Refusal
from tables.parsing.text import parse_year
from tables.problems import InputError, Place, Problem


@click.command("collect")
@inputs_argument
@click.option(
    "--output",
    required=True,
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The .csv or .parquet to write.",
)
@click.option("--table", "tables", multiple=True, help="Only this table. May be repeated.")
@click.option("--year", "years", multiple=True, help="Only this inventory year. May be repeated.")
@edition_option
@variables_option
@all_notes_option
def command(
    inputs: tuple[Path, ...],
    output: Path,
    tables: tuple[str, ...],
    years: tuple[str, ...],
    edition: str | None,
    variables: VariableList | None,
    all_notes: bool,
) -> None:
    """Make one tidy table of many Parties, editions and years.

    INPUT is any number of workbooks, CSV or JSON files, folders or zip files. A file that cannot be
    used is reported and stops no other; the exit status is then 2. No server or database is needed.

    \b
    Examples:
      landledger collect published/ --output all.csv
      landledger collect GBR-2023/ NZL-2024.zip --table 4.A --table 4.B --output land.parquet
    """
    format = output.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise click.BadParameter("The name must end in .csv or .parquet.", param_hint="--output")
    require_writer(format)
    require_tables(tables, EDITIONS.values())
    try:
        years = tuple(map(parse_year, years))
    except Refusal as error:
        raise click.BadParameter(error.message, param_hint="--year") from None
    # In a folder of the inputs, the table of an earlier run would be read as one of them.
    is_within = output.exists() and any(p.resolve() in output.resolve().parents for p in inputs)
    require_new_name(output, [output] if is_within else inputs)
    collect_garbage_rarely()
    with naming_options(), TemporaryDirectory() as folder:
        collection = _Collection(Path(folder), edition, variables, all_notes)
        with replacing(output) as target:
            collection.read(inputs)
            count = write_tidy(collection.rows(years, tables), target, format)
            if not collection.written:  # an earlier file of this name stays
                raise InputError(collection.problems)
        click.echo(f"Wrote {count:,} rows to {output}.", err=True)
        if collection.problems:
            raise InputError(collection.problems)


class _Collection:
    """Each file is read once, and waits on disk until the turn of its submission."""

    def __init__(
        self, folder: Path, edition: str | None, variables: VariableList | None, all_notes: bool
    ) -> None:
        self._folder, self._variables, self._all_notes = folder, variables, all_notes
        self._edition = EDITIONS[edition] if edition else None
        # A file that does not tell whose it is stays by itself under its name.
        self._series: dict[tuple[Identity, str], list[PackedFile]] = defaultdict(list)
        self.problems: list[Problem] = []
        self.written = 0

    def read(self, inputs: Sequence[Path]) -> None:
        pile = Pile(inputs)
        with progress_bar("Reading", unit="%") as bar:
            for share, file in pile:
                if bar:
                    bar(int(100 * share), 100, file.name)
                try:
                    self._take(file)
                except InputError as error:
                    self.problems += error.problems
        self.problems += pile.problems
        show_notes(pile.notes, every=self._all_notes)

    def _take(self, file: InputFile) -> None:
        name, kept = file.name, self._folder / digest_of(file)
        try:
            content = read_one(file, FileReader(EDITIONS, None, variables=self._variables))
        except InputError as error:
            if not (self._edition and error.problems[0].code == "edition_needed"):
                raise
            content = read_one(file, FileReader(EDITIONS, self._edition))
        kept.write_bytes(pack(content))
        identity = identify(content)
        if not (identity.code and identity.year):
            untold = "year of submission" if identity.code else "Party"
            message = f"The file does not tell its {untold}. Begin its name as in AUT_2024_."
            show_notes([Problem("unidentified", message, Place(name))])
        alone = "" if identity.code else name
        self._series[identity, alone].append(PackedFile(name, kept.read_bytes))

    def rows(self, years: Sequence[str], tables: Sequence[str]) -> Iterator[TidyRow]:
        for (identity, _), files in sorted(self._series.items()):
            yield from self._rows_of(identity, files, years, tables)
            free_inventories()

    def _rows_of(
        self, of: Identity, files: list[PackedFile], years: Sequence[str], tables: Sequence[str]
    ) -> Iterator[TidyRow]:
        reading, plan, replaced, refused = plan_series(files, of.code, EDITIONS)
        self.problems += [problem for problems in refused.values() for problem in problems]
        if reading is None or plan is None:
            return
        name = " ".join(str(part) for part in of if part)
        click.echo(f"{name}: {reconcile(reading, plan).headline or 'read'}", err=True)
        message = "A later file has the same years, and stands in its place."
        notes = [Problem("replaced", message, Place(files[at].name)) for at in replaced]
        notes += in_order_of_weight([*reading.notes, *plan.notes])
        show_notes(notes, every=self._all_notes)
        self.written += 1
        yield from tidy_rows(of, plan.inventory, years, tables)
