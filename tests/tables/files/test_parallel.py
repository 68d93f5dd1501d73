"""A series gives the same on two cores as on one. The child always takes the first two items."""

import ctypes
import io
import os
import signal
import zipfile
from functools import partial

import pytest

from accounting.catalogue import EDITIONS
from tables import processes
from tables.address import SheetKey
from tables.engine import Inventory
from tables.files import parallel
from tables.files.export import Issue, write_archive
from tables.files.grids.opening import Workbook
from tables.files.reading import read_inputs
from tables.files.sources import Source
from tables.problems import InputError
from tests.inventories import inventory
from tests.tables.files.samples import CELLS, HEADER, exported, sample


@pytest.fixture(autouse=True)
def any_series_is_shared(monkeypatch):
    monkeypatch.setattr(parallel, "FEWEST_WORKBOOKS", 2)
    monkeypatch.setattr(parallel.os, "cpu_count", lambda: 2)


def series(area="30"):
    return sample(CELLS | {f"{year} 5.A 5.A.2.1 area": area for year in (2008, 2009)})


def grids(made, **options):
    write_archive(made, data := io.BytesIO(), Issue(2012), **options)
    with zipfile.ZipFile(data) as archive:
        books = [Workbook(archive.read(name), name) for name in archive.namelist()]
    return {(book.file, name): book.grid(name) for book in books for name in book.names}


def test_an_export_takes_along_the_previous_submission_and_the_stored_figures():
    now, key = series(), SheetKey("2008", "5.A")
    made = Inventory(
        now.edition,
        now.documents,
        party=now.party,
        previous=sample({"2008 5.B 5.B.2 net_co2": "4321"}),
        results={key: series("777").sheet(*key).results()},  # as an earlier release gave them
    )
    shared = grids(made, catalogue=EDITIONS)
    assert shared == grids(made)
    first = (grid for (file, _), grid in shared.items() if "2008" in file)
    assert {777, 4321} <= {cell for g in first for row in g.rows.values() for cell in row.values()}


def read(files, **options):
    sources = [Source(name, io.BytesIO(data)) for name, data in files.items()]
    try:
        return read_inputs(sources, editions=EDITIONS, **options)
    except InputError as error:
        return error.problems


def test_workbooks_are_read_alike_among_other_files():
    files = {f"{year}.xlsx": exported(series(), year) for year in ("2008", "2009", "2010")}
    files["more.csv"] = f"{HEADER}\n2011,5.A,5.A.1,,,area,5\n".encode()
    shared = read(files, parallel=True)
    assert shared == read(files)
    assert shared.edition is EDITIONS["crf-2005"]
    assert {edit.address.year for edit in shared.edits} >= {"2008", "2009", "2010", "2011"}


def test_each_refusal_names_its_file():
    good = exported(series(), "2008")
    other = exported(inventory("crf-2003", {"2009 5.A 5.A.1 area": "1"}))
    files = {"a.xlsx": good, "b.xlsx": other, "c.xlsx": good[:5000], "d.xlsx": good}
    refusals = read({name: files[name] for name in ("a.xlsx", "b.xlsx", "d.xlsx")}, parallel=True)
    assert [(each.code, each.place.file) for each in refusals] == [("wrong_edition", "b.xlsx")]
    assert read(files, parallel=True) == read(files)


def square(parent, mishap, number):
    if number == 1 and os.getpid() != parent:
        mishap()
    return number * number


def hold_the_interpreter():
    ctypes.PyDLL(None).sleep(600)


@pytest.mark.parametrize(
    "mishap",
    [
        partial(signal.raise_signal, signal.SIGKILL),
        partial(signal.raise_signal, signal.SIGSTOP),
        hold_the_interpreter,
    ],
    ids=["killed", "stopped", "busy"],
)
@pytest.mark.sweep
def test_the_items_of_a_child_that_fails_are_done_here(mishap, monkeypatch, caplog):
    monkeypatch.setattr(processes, "PATIENCE", 2)
    results = parallel.shared_map(partial(square, os.getpid(), mishap), range(40), EDITIONS)
    assert list(results) == [number * number for number in range(40)]
    assert caplog.text.count("does the rest alone") == 1
