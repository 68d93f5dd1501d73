"""A whole submission: the United Kingdom's 32 workbooks of 2023, as one zip."""

from dataclasses import replace
from zipfile import ZipFile

import pytest

from accounting.catalogue import EDITIONS
from tables.checks import findings
from tables.files.export import write_archive
from tables.files.file_reader import FileReader
from tables.files.reading import Reading, plan_alone, read_inputs
from tests import needs
from tests.tables.editions.crf_2015.test_workbooks import assert_verified, is_explained, stated


@pytest.fixture(scope="module")
def contents(tmp_path_factory):
    archive = tmp_path_factory.mktemp("series") / "GBR-2023.zip"
    with ZipFile(archive, "w") as packed:
        for file in sorted(needs.shared("workbooks", "crf-2015", "GBR-2023").iterdir()):
            packed.write(file, file.name)
    return list(FileReader(EDITIONS, None).read([archive]))


@pytest.fixture(scope="module")
def series(contents):
    """Without the stated trends, so that Table 10 can only come from each year's tables."""
    edits = [
        edit
        for content in contents
        for edit in content.edits
        if edit.address.table != "10"
        or edit.address.row.startswith(("hfcs.hfc", "pfcs.c"))
        or edit.address.row.endswith(".mix")
    ]
    return plan_alone(Reading(contents[0].edition, contents[0].party, edits=edits)).inventory


def test_each_year_agrees_with_its_recalculation(contents):
    assert [content.year for content in contents] == [str(year) for year in range(1990, 2022)]
    for content in contents:
        alone = Reading(content.edition, content.party, None, content.edits, notes=content.notes)
        assert_verified(replace(alone, files=[content.file]))


def test_the_years_give_the_official_table_10(series):
    official = stated("GBR-2023/*_2021_*", "10")
    figures = {w: v for w, v in official.items() if not isinstance(v, str) and not is_explained(w)}
    assert len(figures) > 7000
    assert [w for w, v in figures.items() if not series.find(w).agrees(w.column, v)] == []


def test_the_series_has_no_blocker(series):
    assert [f.message for f in findings(series) if f.severity == "blocker"] == []


def test_the_export_imports_back_to_the_same_cells(series, tmp_path):
    write_archive(series, tmp_path / "export.zip")
    again = plan_alone(read_inputs([tmp_path / "export.zip"], editions=EDITIONS)).inventory
    assert list(again.cells()) == list(series.cells())
