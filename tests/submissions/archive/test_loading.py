import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from submissions.archive import loading
from submissions.comparisons.models import Archived, ArchivedBlock, ArchivedFile
from submissions.demo import archive
from submissions.demo.accounts import Demo
from submissions.findings.report import read_findings
from submissions.jobs.runner import carry_out, claim
from submissions.models import Job, Submission
from submissions.notifications.models import Notification
from tables.files.sources import Source
from tests import workbooks
from tests.submissions.archive.published import compared, load, outcomes, published, values
from tests.submissions.desk.parties import at, drafted, focal_point_of, forest, step, submitted

GAINS = at("biomass_gains")


@pytest.fixture
def desk(api_for, secretariat):
    return api_for(secretariat)


def test_it_counts_until_the_party_submits_and_leaves_its_draft_alone(desk):
    draft = drafted("AUT", forest(300))
    load(published("AUT", forest(200)), published("AUT", forest(100), 2011, name="before.json"))
    figure = compared(desk, GAINS)["AUT"]
    assert (figure["value"], figure["submission"]) == ("200", None)
    assert figure["archived"] == Archived.objects.get(year=2012).pk
    assert list(Submission.objects.values_list("version", "revision", "previous")) == [(1, 1, None)]
    assert not Notification.objects.exists()

    def on_the_desk():
        lines = desk.get("desk/", {"search": "Austria"}).json()["results"]
        return [(each["state"], each["days_late"] > 0) for each in lines]

    assert on_the_desk() == [("archived", False)]
    version = step(draft, "submit")
    assert values(desk, GAINS) == {"AUT": "300"}
    assert on_the_desk() == [("submitted", True)]
    listed = desk.get("archive/").json()["results"]
    assert [(e["counts"], e["replaced_by"]) for e in listed] == [(False, version.pk), (True, None)]
    step(version, "recall")
    assert values(desk, GAINS) == {"AUT": "200"}
    for each in listed:
        assert desk.delete(f"archive/{each['id']}/").status_code == 204
    assert values(desk, GAINS) == {}
    assert not (ArchivedFile.objects.exists() or ArchivedBlock.objects.exists())


def test_it_counts_in_the_check_and_a_party_sees_only_its_own(api_for, db):
    gains = {"AUT": 200, "BEL": 220, "CZE": 240, "DNK": 260}
    load(*(published(code, forest(each)) for code, each in gains.items()))
    found = read_findings(drafted("EST", forest(2000))).findings
    assert [f.address.row for f in found if f.code == "factor_outlier"] == ["5.A.1"]
    assert values(api_for(focal_point_of("BEL")), GAINS) == {"BEL": "220"}


def test_kyoto_tables_and_another_territory_do_not_take_its_place(desk):
    load(published("GBR", forest(1)), published("GBR", forest(2), name="GBK_2012_2010.json"))
    submitted("GBK", forest(3), party="GBR")
    Submission.objects.create(
        party_id="GBR", code="GBR", year=2012, edition="kp-2004", state="submitted"
    )
    assert values(desk, GAINS) == {"GBR": "1", "GBK": "3"}
    listed = desk.get("archive/").json()["results"]
    assert {each["party"]: each["counts"] for each in listed} == {"GBR": True, "GBK": False}


def test_the_same_file_a_further_year_and_a_corrected_one(desk):
    assert outcomes(load(published("AUT", forest(200)))) == ["loaded"]
    assert outcomes(load(published("AUT", forest(200), name="copy.json"))) == ["unchanged"]
    report = load(published("AUT", forest(190, year=2009), name="2009.json"))
    assert report["submissions"][0]["years"] == ["2009", "2010"]
    corrected = published("AUT", {at("area"): 7}, name="v2.json")
    assert outcomes(load(corrected)) == ["loaded", "replaced"]
    assert values(desk, GAINS) == {}
    assert values(desk, at("area")) == {"AUT": "7"}
    assert values(desk, at("biomass_gains", 2009)) == {"AUT": "190"}


@pytest.mark.parametrize(
    ("names", "standing"),
    [
        (("a.json", "b.json"), "2"),
        (("AUT_2012_2010_05102012_090000.json", "AUT_2012_2010_13042012_120000.json"), "1"),
        (("AUT-V0.10-2010-20120601-090000.json", "AUT-V0.9-2010-20120415-120000.json"), "1"),
        (("AUT_2012_2010_05102012_090000.json", "corrected.json"), "2"),
    ],
)
def test_a_resubmission_stands_however_often_its_folder_is_loaded(desk, names, standing):
    for _ in range(3):
        files = [published("AUT", forest(n), name=name) for n, name in enumerate(names, start=1)]
        report = load(*files)
        assert values(desk, GAINS) == {"AUT": standing}
    assert sorted(outcomes(report)) == ["replaced", "unchanged"]


def test_a_bad_file_stops_neither_its_series_nor_an_earlier_file(desk):
    load(published("AUT", forest(200)))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as zipped:
        zipped.writestr("broken.xlsx", b"PK\x03\x04 cut off")
        for source in (
            published("AUT", {at("ief_biomass_gains"): 5}, name="calculated.json"),
            published("AUT", forest(190, year=2009), name="good.json"),
            published("XYZ", forest(1), name="nobody.json"),
            published("BEL", forest(1), None, name="undated.json"),
        ):
            zipped.writestr(source.name, source.content.read())
    report = load(Source("all.zip", packed))
    assert outcomes(report) == ["failed", "failed", "loaded", "failed", "failed"]
    causes = [each["errors"][0]["code"] for each in report["files"][3:]]
    assert causes == ["unknown_party", "year_required"]
    assert values(desk, GAINS) == {"AUT": "200"}
    assert values(desk, at("biomass_gains", 2009)) == {"AUT": "190"}


def test_a_files_many_errors_of_one_kind_hide_no_other(db):
    cells = {at("area", year): "many" for year in range(1990, 2005)} | {at("no_such"): 1}
    [file] = load(published("AUT", cells))["files"]
    *values, column = file["errors"]
    assert (len(values), values[-1]["more"], column["code"]) == (10, 5, "unknown_column")
    assert values[-1]["text"].endswith("5 more of this kind are not listed.")


class Killed(BaseException):
    pass


@pytest.mark.parametrize(("deaths", "outcome"), [(1, "loaded"), (2, "failed")])
def test_a_job_resumes_and_leaves_out_a_file_that_kills_it(desk, monkeypatch, deaths, outcome):
    read, read_one = [], loading.read_one

    def deadly(file, reader):
        read.append(file.name)
        if file.name == "bel.json" and read.count(file.name) <= deaths:
            raise Killed
        return read_one(file, reader)

    monkeypatch.setattr(loading, "read_one", deadly)
    sources = [published(code, forest(200)) for code in ("AUT", "BEL", "CZE")]
    files = [SimpleUploadedFile(each.name, each.content.read()) for each in sources]
    desk.run_jobs = False
    job = desk.post("archive/", {"file": files}, format="multipart").json()["id"]
    for _ in range(deaths):
        with pytest.raises(Killed):
            carry_out(claim(job))
        Job.objects.update(state=Job.State.QUEUED)  # as the sweeper does
    carry_out(claim(job))
    assert outcomes(desk.get(f"jobs/{job}/").json()["report"]) == ["loaded", outcome, "loaded"]
    assert read.count("aut.json") == 1
    assert values(desk, GAINS).keys() >= {"AUT", "CZE"}


def test_a_real_workbook_stands_in_the_next_edition(desk):
    report = load(workbooks.path("crf-2015/JPN_*"))
    [japan] = report["submissions"]
    assert (japan["party"], japan["submission_year"], japan["years"]) == ("JPN", 2023, ["2021"])
    cell = at("net_co2", 2021, "4", "4")
    stated = next(e.value for e in workbooks.reading("crf-2015/JPN_*").edits if e.address == cell)
    figure = compared(desk, cell, "crt-2024")["JPN"]
    assert float(figure["value"]) == pytest.approx(float(stated), rel=1e-9)
    assert (figure["edition"], figure["alike"]) == ("crf-2015", True)


def test_the_demos_file_is_told_by_its_name(desk):
    archive.load(Demo())
    factor = at("ief_biomass_gains", 2014, "4.A", "4.A.1")
    assert values(desk, factor, edition="crf-2015", submission_year=2016) == {"NOR": "1.5"}
