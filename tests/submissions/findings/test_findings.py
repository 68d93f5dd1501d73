import pytest

from submissions.figures import store_figures
from submissions.findings.report import read_findings
from submissions.models import User
from submissions.storage.drafts import create_submission
from submissions.storage.snapshots import snapshot
from submissions.storage.writer import write_cells
from tables.checks import findings
from tests import needs
from tests.inventories import edits
from tests.submissions.rest import HEADER, cell, codes, save, upload
from tests.submissions.workflow.steps import answer, found, take

NEGATIVE = {"code": "negative_area"}


@pytest.mark.parametrize("worker_runs", [True, False])
def test_findings_are_never_stale(api, submission, worker_runs):
    save(api, submission, cell("1"))
    api.run_jobs = worker_runs
    save(api, submission, cell("-1"))
    [finding] = found(api, submission, **NEGATIVE)
    assert (
        finding.items()
        >= {
            "severity": "warning",
            "year": "2010",
            "table": "5.A",
            "row": "5.A.1",
            "column": "area",
        }.items()
    )
    save(api, submission, cell("1"))
    assert found(api, submission, **NEGATIVE) == []


WRITES = {
    "crf-2005": [
        {f"{year} 5.{table} 5.{table}.1 area": 10 for year in (2008, 2009, 2010) for table in "AB"},
        {"2009 5.B 5.B.1 area": 30},  # changes what is found in 5.A, and in the next year
        {"2009 5.A 5.A.1 area": None, "2009 5.B 5.B.1 area": None},
        {"2009 5.A 5.A.1 area": 20},
    ],
    "kp-2004": [
        {f"{year} 5(KP-I)A.2 A.2|North area": 10 for year in (2008, 2009)},
        {"2008 5(KP-I)A.2 A.2|North area": 30},
        {"2008 5(KP-I)B.1 B.1|North area": 5},
        {"- parameters elected value": "FM"},
    ],
}


@pytest.mark.parametrize("edition", WRITES)
def test_checking_only_what_a_write_outdated_finds_the_same_as_checking_all(expert, edition):
    draft = create_submission(expert, "DEU", 2012, edition)
    for cells in WRITES[edition]:
        write_cells(draft, expert, edits(draft.definition, cells))
        store_figures(draft)
        with snapshot(draft) as inventory:
            assert read_findings(draft).findings == findings(inventory)


def test_an_answer_lapses_when_its_figure_changes(api, submission):
    def standing():
        [finding] = found(api, submission, **NEGATIVE)
        return [finding[part] and finding[part]["text"] for part in ("answer", "lapsed_answer")]

    save(api, submission, cell("-1.5"))
    seen = found(api, submission, **NEGATIVE)
    assert answer(api, submission, seen, "A correction.").status_code == 200
    save(api, submission, cell("-1.50"), cell("2", "mineral_soils"))
    assert standing() == ["A correction.", None]
    save(api, submission, cell("-2"))
    assert standing() == [None, "A correction."]
    assert codes(answer(api, submission, seen, "Too late.")) == (409, ["finding_changed"])
    answer(api, submission, found(api, submission, **NEGATIVE), "Again.")
    answer(api, submission, found(api, submission, **NEGATIVE), "")
    assert standing() == [None, None]


def test_only_warnings_of_ones_own_tables_take_an_answer(api, submission):
    assert codes(answer(api, submission, found(api, submission), "No.")) == (400, ["not_a_warning"])
    save(api, submission, cell("-1"))
    User.objects.update(editable_tables=["5.B"])
    refused = answer(api, submission, found(api, submission, **NEGATIVE), "Not mine.")
    assert codes(refused) == (403, ["table_not_yours"])


def test_filters_pages_and_folding(api, submission):
    save(api, submission, *(cell("-1", year=year) for year in (2005, 2006, 2007, 2010)))
    answer(api, submission, found(api, submission, year=2010, **NEGATIVE), "It is so.")
    for filters, years in [
        ({"answered": "true", "severity": ""}, ["2010"]),
        ({"answered": "false", "family": "arithmetic"}, ["2005", "2006", "2007"]),
        ({"search": "POSITIVE sign", "year": 2006, "table": "5.A", "column": "area"}, ["2006"]),
        ({"severity": "blocker"}, []),
    ]:
        assert [each["year"] for each in found(api, submission, **filters)] == years
    path = f"submissions/{submission.pk}/findings/"
    first = api.get(path, {"limit": 3, **NEGATIVE}).json()
    assert [each["year"] for each in api.get(first["next"]).json()["results"]] == ["2010"]
    [kind] = api.get(f"{path}folded/", NEGATIVE).json()["results"]
    [group] = kind["groups"]
    assert (kind["count"], kind["answered"], group["years"]) == (4, 1, "2005–2007, 2010")


def test_a_stated_total_is_a_finding_until_its_parts_change(api, submission):
    listed = "2010,5.A,5.A.1,,Oak,area,16\n2010,5.A,5.A.1,,,area,0.016\n2010,5.A,5.A,,,area,0.016"
    api.wait(upload(api, submission, HEADER + listed))
    [finding] = found(api, submission, code="stated_differs")
    assert (finding["row"], finding["subdivision"]) == ("5.A.1", "")
    save(api, submission, cell("0.016", subdivision="Oak"))
    assert found(api, submission, code="stated_differs") == []


def test_an_import_leaves_no_finding_in_a_table_that_is_not_ones_own(api, expert, submission):
    save(api, submission, cell("16", subdivision="Oak"))
    expert.editable_tables = ["5.B"]
    expert.save()
    api.wait(upload(api, submission, HEADER + "2010,5.A,5.A.1,,,area,0.016"))
    assert found(api, submission, code="stated_differs") == []


def test_germany_2012_is_submitted_with_its_slip_among_few_findings(
    api_for, focal_point, submission
):
    api, workbook = (
        api_for(focal_point),
        needs.shared("workbooks", "crf-2005", "DEU-2012-2000-v1.2.xls"),
    )
    api.wait(upload(api, submission, workbook.read_bytes(), workbook.name))
    take(api, submission, "submit")
    revised = take(api, submission, "revise")["id"]
    for version in (submission, revised):
        [slip] = found(api, version, code="override")
        assert (slip["table"], slip["row"], slip["column"]) == ("5.D", "5.D.2.4", "area")
        assert "16.39077" in slip["message"]
        assert "1,000" in slip["message"]
        assert len(found(api, version)) < 20
