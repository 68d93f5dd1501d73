import csv
from decimal import Decimal

import pytest

from submissions.models import CellChange
from tables.limits import LIMITS
from tests import needs
from tests.submissions.rest import HEADER, cell, codes, patch, read, save, total

PARTS = ("year", "table", "row", "location", "subdivision", "column")


def address(listed):
    return tuple(listed[part] for part in PARTS)


def test_the_small_example_gives_its_expected_cells(api, submission):
    path = f"submissions/{submission.pk}/cells/"
    given = needs.shared("examples", "crf-2005-small.csv").read_bytes()
    assert api.patch(path, given, content_type="text/csv").status_code == 200

    found = {address(one): one["value"] for one in api.get(path).json()["cells"]}
    with needs.shared("examples", "crf-2005-small.expected.csv").open(encoding="utf-8") as file:
        expected = list(csv.DictReader(file))
    assert expected
    for one in expected:
        if one["value"][:1].isalpha():
            assert set(found[address(one)].split(",")) == set(one["value"].split(","))
        else:
            assert abs(Decimal(found[address(one)]) - Decimal(one["value"])) < 1e-6, one


def test_the_answer_to_a_write_holds_the_tables_new_figures(api, submission):
    answer = save(api, submission, cell("100"), cell("300", "biomass_gains"))
    assert (answer["revision"], answer["changed"]) == (1, 2)
    row = {c["column"]: (c["value"], c["kind"]) for c in answer["cells"] if c["row"] == "5.A.1"}
    assert row["area"] == ("100", "entered")
    assert row["ief_biomass_gains"] == ("3", "calculated")
    assert row["net_co2"] == ("-1100", "calculated")
    assert total(api, submission) == "-1100"


def test_a_short_answer_holds_only_what_changed_even_if_it_became_empty(api, submission):
    save(api, submission, cell("100"), cell("300", "biomass_gains"))
    answer = save(api, submission, cell(None), query="?answer=changes")
    row = {c["column"]: c["value"] for c in answer["cells"] if c["row"] == "5.A.1"}
    assert row == {"area": None, "ief_biomass_gains": None, "ief_biomass_net": None}


def test_a_write_that_spares_memory_loses_nothing(api, submission, monkeypatch):
    save(api, submission, cell("100"), cell("5", "biomass_gains"))
    for limit in ("tables.editing.cells.MANY_CELLS", "submissions.storage.api.MANY_CELLS"):
        monkeypatch.setattr(limit, 2)
    monkeypatch.setattr("submissions.sql._ROWS_AT_A_TIME", 2)
    monkeypatch.setattr("submissions.storage.writer._MOST_CHARACTERS", 200)
    gains = {2008: "3", 2009: "6", 2010: "9", 2011: "12", 2012: "15"}
    cells = (cell(value, "biomass_gains", year=year) for year, value in gains.items())
    answer = save(api, submission, *cells)
    entered = {int(c["year"]): c["value"] for c in answer["cells"] if c["kind"] == "entered"}
    assert (answer["changed"], entered) == (5, gains)
    assert CellChange.objects.filter(write__revision=2).count() == 5
    save(api, submission, cell("-3", "biomass_losses"))
    assert [total(api, submission, year) for year in gains] == ["-11", "-22", "-22", "-44", "-55"]


def test_a_json_number_keeps_every_digit(api, submission):
    body = '{"cells": [{"year": 2010, "table": "5.A", "row": "5.A.1", "column": "area", "value": '
    body += "123456.789012345678901234}]}"
    api.patch(f"submissions/{submission.pk}/cells/", body, content_type="application/json")
    assert read(api, submission) == "123456.789012345678901234"


@pytest.mark.parametrize(
    ("given", "stored"), [("0", "0"), (0, "0"), (" no,ne ", "NE,NO"), (None, None), ("", None)]
)
def test_zero_keys_and_empty_stay_apart(api, submission, given, stored):
    save(api, submission, cell("5"))
    save(api, submission, cell(given))
    assert read(api, submission) == stored


def test_the_persons_number_format_settles_a_comma(api, submission):
    assert patch(api, submission, cell("1,234")).status_code == 400
    save(api, submission, cell("1,234"), number_format="comma")
    assert read(api, submission) == "1.234"
    save(api, submission, cell("1,234", expected="1.234"), number_format="point")
    assert read(api, submission) == "1234"


def test_expected_is_spelled_as_the_api_gave_it_whatever_the_number_format(api, submission):
    save(api, submission, cell("1.234"))
    save(api, submission, cell("2,5", expected="1.234"), number_format="comma")
    assert read(api, submission) == "2.5"


def test_a_bad_write_lists_every_problem_and_changes_nothing(api, submission):
    answer = patch(
        api,
        submission,
        cell("1"),
        cell("12 ha", "area_organic"),
        cell("1", table="9.Z"),
        cell("1", "ief_biomass_gains"),
        cell("1", "mineral_soils", expected="what"),
    )
    assert answer.status_code == 400
    assert sorted(error["index"] for error in answer.json()["errors"]) == [1, 2, 3, 4]
    assert api.get(f"submissions/{submission.pk}/cells/").json() == {"revision": 0, "cells": []}


@pytest.mark.parametrize(
    "body", ["", "{", "[]", "null", '{"cells": 3}', '{"cells": [3]}', '{"cells": [{"\\ud800": 1}]}']
)
def test_a_malformed_body_is_a_plain_refusal(api, submission, body):
    answer = api.patch(f"submissions/{submission.pk}/cells/", body, content_type="application/json")
    assert codes(answer)[0] == 400


def test_too_many_cells_name_the_limit(api, submission, monkeypatch):
    monkeypatch.setattr(LIMITS, "patch_cells", 2)
    answer = patch(api, submission, *(cell("1", year=year) for year in (2001, 2002, 2003)))
    assert codes(answer) == (400, ["too_many_cells"])
    assert "limit of 2" in answer.json()["errors"][0]["message"]


def test_two_people_in_different_cells_both_succeed(api, api_for, focal_point, submission):
    save(api, submission, cell("10", expected=None))
    save(api_for(focal_point), submission, cell("2", "area_organic", expected=None))
    assert (read(api, submission), read(api, submission, "area_organic")) == ("10", "2")


def test_the_second_person_in_one_cell_is_told_the_value_and_its_author(
    api, api_for, focal_point, submission
):
    save(api_for(focal_point), submission, cell("10"))
    save(api, submission, {k: v for k, v in cell(None, comment="Why?").items() if k != "value"})
    answer = patch(api, submission, cell("1", "area_organic"), cell("20", expected=None))
    assert codes(answer) == (409, ["conflict"])
    [error] = answer.json()["errors"]
    assert (error["current"], error["author"], error["column"]) == ("10", "focal_point", "area")
    assert read(api, submission, "area_organic") is None
    save(api, submission, cell("20", expected="10.0"))


def test_a_write_that_changes_nothing_makes_no_revision(api, submission):
    save(api, submission, cell("10"))
    assert save(api, submission, cell("10"))["revision"] == 1


def test_the_csv_of_one_submission_fills_another(api, submission):
    from submissions.storage.drafts import create_submission

    label = "=1+1, 森林"
    save(api, submission, cell("NE", subdivision=label, comment="@not\nsurveyed"))
    save(api, submission, cell("3", "biomass_gains", subdivision="007"))
    path = f"submissions/{submission.pk}/cells/"
    answer = api.get(path, headers={"Accept": "text/csv"})
    assert answer["Content-Type"] == "text/csv; charset=utf-8"
    assert answer.content.decode().lstrip("\ufeff").startswith(HEADER.strip())

    other = create_submission(submission.created_by, "DEU", 2013, "crf-2005")
    other_path = f"submissions/{other.pk}/cells/"
    assert api.patch(other_path, answer.content, content_type="text/csv").status_code == 200
    assert api.get(other_path).json()["cells"] == api.get(path).json()["cells"]


def test_an_error_is_json_even_where_csv_was_asked_for(api, submission):
    answer = api.get(f"submissions/{submission.pk}/cells/?table=9", headers={"Accept": "text/csv"})
    assert codes(answer) == (400, ["unknown_table"])


def test_history_tells_who_changed_what(api, api_for, focal_point, submission):
    save(api, submission, cell("10"), cell("1", "area_organic"))
    save(api_for(focal_point), submission, cell("NE", comment="No survey"))
    path = f"submissions/{submission.pk}/history/"
    found = api.get(path, {"table": "5.A", "column": "area"}).json()["results"]
    assert [(c["revision"], c["author"], c["old"], c["new"], c["new_comment"]) for c in found] == [
        (2, "focal_point", "10", "NE", "No survey"),
        (1, "expert", None, "10", ""),
    ]
    assert len(api.get(path, {"since": 1}).json()["results"]) == 1
    first = api.get(path, {"limit": 2}).json()
    rest = api.get(first["next"]).json()
    assert (len(first["results"]), len(rest["results"]), rest["next"]) == (2, 1, None)


def test_a_page_can_poll_for_writes(api, submission):
    save(api, submission, cell("10"))
    save(api, submission, cell("10", year=2011))
    found = api.get(f"submissions/{submission.pk}/writes/?since=1").json()
    assert found["revision"] == 2
    assert [write["sheets"] for write in found["results"]] == [[{"year": "2011", "table": "5.A"}]]


def test_a_figure_explains_itself(api, submission):
    save(api, submission, cell("125"), cell("375", "biomass_gains"))
    asked = {"year": 2010, "table": "5.A", "row": "5.A.1", "column": "ief_biomass_gains"}
    answer = api.get(f"submissions/{submission.pk}/explain/", asked)
    assert answer.json()["value"] == "3"
    assert b'"125"' in answer.content
    assert b'"375"' in answer.content
    wrong = api.get(f"submissions/{submission.pk}/explain/", {**asked, "row": "5.Z"})
    assert wrong.status_code == 400
