"""Importing a submission's own export, totals that differ, settings, and overrides over REST."""

import io
import zipfile

import openpyxl
import pytest

from submissions.storage.drafts import create_submission
from tests.submissions.rest import HEADER, cell, codes, patch, read, save, total, upload
from tests.tables.files.samples import edited, zipped


def export(api, submission, year=2010, format="xlsx"):
    job = api.wait(
        api.post(f"submissions/{submission.pk}/exports/", {"format": format, "year": year})
    )
    return api.get(job["download"]).getvalue()


def imported(api, submission, content, **choices):
    job = api.wait(upload(api, submission, content, "export.xlsx", **choices))
    assert job["state"] == "done", job
    return job["report"]


def counts(report):
    return report["added"], report["changed"], report["cleared"], len(report["kept"])


def typed(content, sheet, old, new):
    def change(book):
        [found] = [c for row in book[sheet].iter_rows() for c in row if c.value == old]
        found.value = new

    return edited(content, change)


def test_only_what_was_changed_in_an_export_is_imported(api, submission):
    oak = {"subdivision": "Oak"}
    save(api, submission, cell("101", **oak), cell("302", "biomass_gains", **oak))
    save(api, submission, cell("5", subdivision="Elm"))
    content = export(api, submission)
    save(api, submission, cell("111", **oak, comment="New map"), cell("7", subdivision="Ash"))
    removal = {"action": "remove", "year": 2010, "table": "5.A", "row": "5.A.1"}
    api.post(f"submissions/{submission.pk}/rows/", removal | {"subdivision": "Elm"})

    report = imported(api, submission, content)
    assert counts(report) == (0, 0, 0, 0) and report["tables"] == [] and report["totals_agree"]
    assert counts(imported(api, submission, typed(content, "Table5.A", 302, 303))) == (0, 1, 0, 0)
    assert (read(api, submission), read(api, submission, "biomass_gains")) == ("118", "303")

    # The person goes on in the same workbook, and takes the change back.
    assert counts(imported(api, submission, content)) == (0, 1, 0, 0)
    assert read(api, submission, "biomass_gains") == "302"

    both = typed(content, "Table5.A", 101, 102)
    [conflict] = imported(api, submission, both)["kept"]
    assert (conflict["expected"], conflict["current"]) == ("102", "111")
    imported(api, submission, both, merge="prefer_files")
    assert read(api, submission) == "109"
    imported(api, submission, content, merge="replace")
    assert read(api, submission) == "106"


def test_another_submission_takes_an_export_whole(api, submission, expert):
    save(api, submission, cell("101"))
    other = create_submission(expert, submission.code, submission.year + 1, submission.edition)
    assert counts(imported(api, other, export(api, submission))) == (1, 0, 0, 0)


@pytest.fixture
def wood(api, expert):
    made = create_submission(expert, expert.party_id, 2023, "crf-2015")
    sawnwood = {"table": "4.Gs2", "year": "", "column": "sawnwood_production"}
    areas = [{"table": "4.A", "row": "4.A.1", "year": year} for year in (2019, 2020)]
    save(api, made, *(cell("1", **each) for each in areas))
    save(api, made, cell("4001", row="2019", **sawnwood), cell("4002", row="2021", **sawnwood))
    return made, sawnwood


def test_a_table_that_spans_years_is_merged(api, wood):
    submission, sawnwood = wood
    with zipfile.ZipFile(io.BytesIO(export(api, submission, None, "zip"))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    first = min(files)
    save(api, submission, cell("5000", row="2021", **sawnwood))
    assert counts(imported(api, submission, files[first])) == (0, 0, 0, 0)

    files[first] = typed(files[first], "Table4.Gs2", 4001, 4100)
    assert counts(imported(api, submission, zipped(files))) == (0, 1, 0, 0)
    assert [read(api, submission, row=row, **sawnwood) for row in ("2019", "2021")] == [
        "4100",
        "5000",
    ]


@pytest.mark.parametrize("is_ours", [True, False])
def test_a_figure_cleared_after_the_preview_leaves_no_stale_total(api, submission, is_ours):
    save(
        api,
        submission,
        cell("300", "mineral_soils"),
        cell("3", "mineral_soils", table="5.B", row="5.B.1"),
    )
    content = export(api, submission)
    if not is_ours:
        book, saved = openpyxl.load_workbook(io.BytesIO(content), data_only=True), io.BytesIO()
        del book["Landledger"]
        book.save(saved)
        content = saved.getvalue()
    preview = api.wait(upload(api, submission, content, "export.xlsx", dry_run="true"))
    save(api, submission, cell(None, "mineral_soils"))
    assert api.wait(api.post(f"jobs/{preview['id']}/apply/"))["state"] == "done"
    entered = api.get(f"submissions/{submission.pk}/cells/", {"kind": "entered"}).json()["cells"]
    numbers = [each for each in entered if each["value"].lstrip("-")[0].isdigit()]
    assert [each["table"] for each in numbers] == ["5.B"]
    assert total(api, submission) == "-11"


def test_a_change_of_settings_is_told_and_can_be_declined(api, submission):
    gwp = {"year": "", "table": "parameters", "row": "gwp"}
    save(api, submission, cell("AR5", "value", **gwp))
    content = HEADER + ",parameters,gwp,,,value,AR4\n2010,5.A,5.A.1,,,area,9\n"
    preview = api.wait(upload(api, submission, content, dry_run="true"))
    [setting] = preview["report"]["settings"]
    assert setting["message"].startswith("Global warming potentials: from AR5 to AR4, in all years")
    job = api.wait(api.post(f"jobs/{preview['id']}/apply/", {"keep_settings": ["gwp"]}))
    assert counts(job["report"]) == (1, 0, 0, 0) and job["report"]["settings"][0]["kept"]
    assert (read(api, submission, "value", **gwp), read(api, submission)) == ("AR5", "9")


def test_a_report_opens_with_totals_that_differ(api, submission):
    content = f"{HEADER.strip()},kind\n2010,5.A,5.A.1,,,mineral_soils,3,\n"
    content += "2010,5,5,,,net_co2,-12,calculated\n"
    report = imported(api, submission, content)
    assert report["totals_agree"] is False and report["headline"].startswith("The totals differ")
    [found] = report["totals"]
    assert (found["year"], found["gas"], found["stated"], found["recomputed"]) == (
        "2010",
        "CO2",
        "-12",
        "-11",
    )
    assert "line 3" in found["cause"]


def test_an_expert_makes_and_removes_an_override(api, submission):
    save(api, submission, cell("3", "mineral_soils"))
    assert codes(patch(api, submission, cell("5", "net_co2"))) == (400, ["calculated_cell"])
    assert codes(patch(api, submission, cell("5", "net_co2", override=True))) == (
        400,
        ["reason_required"],
    )
    save(api, submission, cell("5", "net_co2", override=True, comment="Measured as a flux"))
    assert total(api, submission) == "5"
    path = f"submissions/{submission.pk}"
    marked = [each for each in api.get(f"{path}/cells/").json()["cells"] if each.get("override")]
    assert [(each["column"], each["kind"]) for each in marked] == [("net_co2", "entered")]

    removed = save(api, submission, cell(None, "net_co2"))
    assert total(api, submission) == "-11"
    assert api.post(f"{path}/writes/{removed['revision']}/undo/").status_code == 200
    assert total(api, submission) == "5"
    assert api.get(f"{path}/history/").json()["results"][0]["override"]


def test_an_unchanged_export_keeps_a_stated_trend_that_the_drafts_tables_cover(api, submission):
    trend = {"year": "", "table": "10", "row": "5.A.co2"}
    job = api.wait(upload(api, submission, f"{HEADER},10,5.A.co2,,,2009,-7\n"))
    assert job["state"] == "done", job
    save(api, submission, cell("1"), cell("3", "biomass_gains", year=2009))
    assert read(api, submission, "2009", **trend) == "-11"  # 3 × −44/12

    report = imported(api, submission, export(api, submission))
    assert counts(report) == (0, 0, 0, 0) and report["tables"] == []
    save(api, submission, cell(None, "biomass_gains", year=2009))
    assert read(api, submission, "2009", **trend) == "-7"
