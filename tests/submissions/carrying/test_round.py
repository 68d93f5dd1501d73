"""The yearly round over REST: a new year, last year's tables, land, and what is left to do."""

import pytest
from django.db import IntegrityError, transaction

from submissions.figures import store_figures
from submissions.models import Submission
from submissions.storage.drafts import create_submission
from submissions.storage.writer import write_cells
from submissions.workflow.transitions import transition
from tests.inventories import edits
from tests.submissions.rest import codes, read

OAK = "2022 4.A 4.A.1||Oak"
CELLS = {f"{OAK} biomass_gains": 30, f"{OAK} litter": "NE", "2022 4.B 4.B.1 area_organic": "NO"}


@pytest.fixture
def focal(api_for, focal_point):
    return api_for(focal_point)


@pytest.fixture
def write(focal_point):
    return lambda draft, cells: write_cells(draft, focal_point, edits(draft.definition, cells))


@pytest.fixture
def make(focal_point, write):
    def made(year, cells=CELLS, edition="crt-2024"):
        draft = create_submission(focal_point, "DEU", year, edition)
        write(draft, cells)
        return draft

    return made


def get(api, submission, path=""):
    return api.get(f"submissions/{submission.pk}/{path}").json()


def post(api, submission, path, **asked):
    return api.post(f"submissions/{submission.pk}/{path}", asked)


def step(api, submission, action):
    return post(api, submission, "transitions/", action=action)


def litter(api, submission, year):
    oak = {"table": "4.A", "row": "4.A.1", "subdivision": "Oak"}
    return read(api, submission, "litter", year=year, **oak)


def test_pages_open_on_the_last_year_with_figures(api, make, write):
    last = make(2024)
    assert codes(post(api, last, "carry-forward/", keep_keys=True))[0] == 400
    job = api.wait(post(api, last, "carry-forward/", add_year=True, keep_keys=True))
    draft = Submission.objects.get(pk=job["submission"])
    assert litter(api, draft, 2023) == "NE"
    assert get(api, draft, "tables/4.A/")["year"] == "2022"
    assert get(api, draft, "key-categories/")["year"] == "2022"
    write(draft, {"2023 4.A 4.A.1||Oak biomass_gains": 31})
    assert get(api, draft, "tables/4.A/")["year"] == "2023"


def test_a_year_is_added_once_and_can_be_undone(api, make):
    draft = make(2025)
    added = post(api, draft, "years/", keep_keys=True).json()
    assert (added["year"], added["from_year"], added["changed"]) == ("2023", "2022", 2)
    again = post(api, draft, "years/", keep_keys=True).json()
    assert (again["year"], again["tables"], again["revision"]) == ("2023", [], added["revision"])
    assert post(api, draft, f"writes/{added['revision']}/undo/").status_code == 200
    assert get(api, draft, "years/")["years"] == ["2022"]


def test_adding_a_year_leaves_begun_tables_and_those_of_others(api, expert, make, write):
    draft = make(2025)
    write(draft, {"2023 4.A 4.A.1||Oak litter": 2})
    expert.editable_tables = ["4.A"]
    expert.save()
    assert post(api, draft, "years/", year=2023, keep_keys=True).json()["tables"] == []
    assert litter(api, draft, 2023) == "2"
    assert post(api, draft, "years/", year=2020, keep_keys=True).json()["tables"] == ["4.A"]


def test_a_year_that_cannot_be_added(api, make):
    draft = make(2025)
    for year in (1900, "base"):
        assert codes(post(api, draft, "years/", year=year)) == (400, ["bad_year"])
    assert codes(post(api, make(2026, {}), "years/")) == (400, ["no_model_year"])


def test_submitted_elsewhere_is_compared_with_but_not_received(
    focal, api_for, secretariat, make, write
):
    desk, last, draft = api_for(secretariat), make(2024), make(2025)
    marked = step(focal, last, "mark_elsewhere").json()
    assert (marked["state"], marked["receipt"]) == ("submitted_elsewhere", None)
    assert (marked["editable"], marked["actions"]) == (False, ["take_back", "revise"])
    assert codes(post(focal, last, "years/")) == (409, ["frozen"])
    assert desk.get(f"submissions/{last.pk}/").status_code == 404
    assert not secretariat.notifications.exists()

    write(draft, {f"{OAK} biomass_gains": 36})
    assert get(focal, draft, "previous/")["previous"]["state"] == "submitted_elsewhere"
    [change] = get(focal, draft, "recalculations/")["changes"]
    assert (change["previous"], change["latest"]) == ("-110", "-132")

    assert step(focal, draft, "submit").status_code == 200
    assert get(desk, last)["actions"] == []
    assert codes(step(desk, last, "start_review")) == (409, ["wrong_state"])
    lines = desk.get("desk/", {"year": 2024}).json()["results"]
    assert not any(line["submission"] for line in lines)
    for path in ("history/", "findings/", "status/"):
        assert desk.get(f"submissions/{last.pk}/{path}").status_code == 200
    assert codes(step(focal, last, "take_back")) == (409, ["in_use"])
    with pytest.raises(IntegrityError), transaction.atomic():
        Submission.objects.filter(pk=last.pk).update(state="draft")


def test_taken_back_corrected_and_marked_again(focal, make, write):
    last = make(2023, {"2021 4.A 4.A.1 biomass_gains": 30}, "crf-2015")
    draft = make(2024, {"2021 4.A 4.A.1 biomass_gains": 36})
    previous = f"submissions/{draft.pk}/previous/"
    step(focal, last, "mark_elsewhere")
    assert get(focal, draft, "recalculations/")["changes"][0]["previous"] == "-110"
    assert codes(step(focal, last, "take_back")) == (409, ["in_use"])
    focal.put(previous, {"mode": "none"})
    assert step(focal, last, "take_back").json()["state"] == "draft"
    write(last, {"2021 4.A 4.A.1 biomass_gains": 33})
    step(focal, last, "mark_elsewhere")
    focal.put(previous, {"submission": last.pk})
    assert get(focal, draft, "recalculations/")["changes"][0]["previous"] == "-121"


def test_the_latest_version_is_compared_with_wherever_it_was_submitted(focal, make):
    first, draft = make(2024), make(2025)
    step(focal, first, "mark_elsewhere")
    second = Submission.objects.get(pk=step(focal, first, "revise").json()["id"])
    step(focal, second, "submit")
    shown = get(focal, draft, "previous/")
    assert [each["id"] for each in (shown["previous"], *shown["candidates"])] == [second.pk] * 2
    step(focal, second, "recall")
    assert get(focal, draft, "previous/")["previous"]["id"] == first.pk
    third = Submission.objects.get(pk=step(focal, second, "revise").json()["id"])
    assert codes(step(focal, third, "mark_elsewhere")) == (409, ["submitted_here"])


def test_who_may_mark_what(api, focal, make):
    assert codes(step(api, make(2024), "mark_elsewhere")) == (403, ["not_focal_point"])
    assert codes(step(focal, make(2025, {}), "mark_elsewhere")) == (409, ["empty_submission"])


def test_land_breaks_where_an_earlier_matrix_changes(api, make, write):
    cells = {"- parameters transition_years value": 3, "2022 4.A 4.A.2 area": 7}
    cells |= {f"{2020 + n} 4.1 4.B to_forest_managed": 2**n for n in range(3)}
    draft = make(2024, cells)
    store_figures(draft)

    def forest():
        year = get(api, draft, "land/")["years"][-1]
        found = [each["code"] for each in year["breaks"] if each["table"] == "4.A"]
        figures = [year["uses"][0][name]["value"] for name in ("gained", "expected", "difference")]
        return figures, "converted_area_disagrees" in found

    assert forest() == (["4", "7", "0"], False)
    write(draft, {"2020 4.1 4.B to_forest_managed": 2})
    assert forest() == (["4", "8", "-1"], True)
    first = get(api, draft, "land/")["years"][0]
    assert first["uses"][0]["unknown_years"] == "2018–2019"
    [flow] = first["flows"]
    assert (flow["from"], flow["to"], flow["value"]) == ("4.B", "4.A.managed", "2")


def test_what_is_left_to_do(api, focal_point, make, write):
    transition(make(2024), focal_point, "mark_elsewhere")
    draft = make(2025, CELLS | {f"{OAK} biomass_gains": "30.1"})

    def left():
        return {each["step"]: each for each in get(api, draft, "to-do/")["steps"]}

    steps = left()
    [key] = steps["keys"]["places"]
    assert (key["subdivision"], key["column"], key["count"]) == ("Oak", "litter", 1)
    assert [each["year"] for each in steps["recalculations"]["places"]] == ["2022"]
    [methods] = steps["methods"]["places"]
    assert (methods["table"], methods["row"], methods["count"]) == ("Summary3", "4.A", 2)
    assert (steps["blockers"]["count"], steps["land"]["count"]) == (0, 0)
    write(draft, {f"{OAK} biomass_gains": 30, f"{OAK} dead_wood": "NO"})
    [warning] = get(api, draft, "findings/?code=unexplained_key")["results"]
    post(api, draft, "findings/answers/", findings=[warning["id"]], text="No survey")
    after = left()
    assert after["empty_cells"]["count"] == steps["empty_cells"]["count"] - 1
    assert (after["keys"]["count"], after["recalculations"]["count"]) == (0, 0)
