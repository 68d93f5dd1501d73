"""Whatever is reused after an edit, the outcome is that of calculating everything afresh."""

import json
from contextlib import suppress

import pytest

from accounting.catalogue import EDITIONS
from submissions.figures import store_figures
from submissions.findings.report import read_findings
from submissions.models import Submission
from submissions.storage.cache import as_stored
from submissions.storage.cached import cached_snapshot
from submissions.storage.drafts import create_submission
from submissions.storage.listings import listed_rows, pack_listing
from submissions.storage.snapshots import snapshot
from submissions.storage.writer import write_cells, writing
from tables.address import SheetKey
from tables.checks.running import findings
from tables.declaration import Entry
from tables.editing import Edit, move_row, plan_documents, plan_edits, remove_row
from tables.engine import Document, Inventory
from tables.files.listing import list_cells
from tables.problems import InputError
from tests.inventories import edits
from tests.made_up import ordinary
from tests.submissions.rest import cell, save

ROUNDS, EDITS_A_ROUND = 2, 8


def afresh(submission, party):
    rows = submission.documents.filter(empty=False).values_list("year", "table", "content")
    documents = {SheetKey(y, t): Document.from_json(json.loads(text)) for y, t, text in rows}
    return Inventory(submission.definition, documents, party=party)


def random_plan(maker, inventory, key):
    """A value, a clearing or a comment; or a row that is added, moved or removed."""
    pick, sheet = maker.random, inventory.sheet(*key)
    added = [line for line in sheet.lines if line.node.added and line.key in sheet.document.rows]
    cells = [
        (line, column)
        for line in sheet.shown_lines
        for column in line.columns
        if line.rules[column].entry is not Entry.NEVER
    ]
    action = pick.choice(["set"] * 5 + ["clear", "add", "move", "remove"])
    if added and action == "remove":
        return remove_row(inventory, key.table, pick.choice(added).key, [key.year])
    if added and action == "move":
        return move_row(inventory, key.table, pick.choice(added).key, 0, [key.year])
    rows = [e for e in maker.rows(key.year or maker.years[0]) if e.address.sheet_key == key]
    if action == "add" or not cells:
        return plan_edits(inventory, rows[:2])
    line, column = pick.choice(cells)
    edit = Edit(line.address(column)) if action == "clear" else maker.edit(line, column)
    return plan_edits(inventory, [edit], importing=True)


@pytest.mark.parametrize("edition_id", EDITIONS)
@pytest.mark.sweep
def test_random_edits_leave_what_a_full_recomputation_gives(edition_id, expert):
    maker = ordinary(edition_id, luck=11)
    start = maker.make(maker.years, 0.4)
    submission = create_submission(expert, "DEU", 2030, edition_id)
    with writing(submission, expert) as writer:
        writer.apply(plan_documents(writer.inventory, dict(start.documents)))
    recalled = 0
    for _ in range(ROUNDS):
        store_figures(submission)
        for key in maker.random.sample(start.sheet_keys(), 3):
            for _ in range(EDITS_A_ROUND):
                with suppress(InputError), writing(submission, expert) as writer:
                    writer.apply(random_plan(maker, writer.inventory, key))
                    answered = writer.inventory.sheet(*key)
                    expected = afresh(submission, start.party).sheet(*key)
                    assert list(answered.cells()) == list(expected.cells())
                    recalled += sum(line.cached is not None for line in answered.lines)
            with cached_snapshot(submission) as read:
                expected = afresh(submission, start.party).sheet(*key)
                assert list(read.sheet(*key).cells()) == list(expected.cells())
        whole = afresh(submission, start.party)
        with snapshot(submission) as behind:  # the worker has not caught up
            assert list(behind.cells()) == list(whole.cells())
            listed = listed_rows(behind, behind.sheet_keys())
            assert [each for row in listed for each in row.cells] == list(list_cells(whole))
        store_figures(submission)
        stored = {each.key: each.content for each in submission.results.all()}
        assert stored == {key: as_stored(whole.sheet(*key).results()) for key in whole.sheet_keys()}
        listings = {each.key: bytes(each.listing) for each in submission.results.all()}
        assert listings == {key: pack_listing(whole.sheet(*key)) for key in whole.sheet_keys()}
        assert read_findings(submission).findings == findings(whole)
        for each in submission.documents.filter(empty=False):
            assert each.content == as_stored(whole.documents[each.key])
    assert recalled, "no row took over its earlier figures, so that was not tested"


MAP = "- L.maps 4.B|2018-2020|"


@pytest.mark.parametrize(
    ("edition", "first", "then", "years", "in_use"),
    [
        ("crf-2003", {"2010 5.A 5.A.1 area": 1}, {"2011 5.A 5.A.1 area": 1}, [2010, 2011], ""),
        (
            "crf-2003",
            {"2010 5.A 5.A.1 area": 1, "2011 5.A 5.A.1 area": 1},
            {"2011 5.A 5.A.1 area": None},
            [2010],
            "",
        ),
        (
            "crt-2024",
            {"2020 4.A 4.A.1||Pine area": 1},
            {"2020 W.growth 4.A.1||Pine growth": 4},
            [2020],
            "W.growth",
        ),
        (
            "crt-2024",
            {f"{MAP} to_cropland": 5},
            {"- L.settings last_year value": "2021"},
            [2018, 2019, 2020, 2021],
            "L.maps",
        ),
    ],
    ids=["a new year", "an emptied year", "a worksheet", "a year that maps fill"],
)
def test_years_and_tables_follow_a_write_before_the_worker_does(
    expert, edition, first, then, years, in_use
):
    submission = create_submission(expert, "DEU", 2024, edition)
    write_cells(submission, expert, edits(submission.definition, first))
    store_figures(submission)
    write_cells(submission, expert, edits(submission.definition, then))
    with snapshot(submission) as inventory:
        assert list(map(int, inventory.years)) == years
        assert in_use not in inventory.unused


def totals(answer):
    return {(c["row"], c["subdivision"], c["column"]): c["value"] for c in answer["cells"]}


def test_a_table_that_another_process_wrote_is_not_taken_from_memory(api, submission):
    for label in ("Oak", "Pine", "Oak"):
        save(api, submission, cell(3, "mineral_soils", subdivision=label))
    for stored in submission.documents.all():
        stored.content = stored.content.replace('"3"', '"6"')
        stored.save()
    submission.results.all().delete()
    answer = save(api, submission, cell(9, "mineral_soils", subdivision="Oak"))
    assert totals(answer)["5.A", "", "net_co2"] == "-55"  # (9 + 6) × −44/12


def form_total(api, submission):
    table = api.get(f"submissions/{submission.pk}/tables/5.A/", {"year": 2010}).json()
    at = [column["id"] for column in table["columns"]].index("net_co2")
    return table["lines"][0]["cells"][at]["value"]


def test_a_read_takes_no_table_from_memory_that_another_process_wrote(api, submission):
    api.run_jobs = False
    for label in ("Oak", "Pine"):
        save(api, submission, cell(3, "mineral_soils", subdivision=label))
    assert form_total(api, submission) == "-22"
    for stored in submission.documents.all():
        stored.content = stored.content.replace('"3"', '"6"')
        stored.save()
    assert form_total(api, submission) == "-44"


def test_a_frozen_version_shows_its_stored_figures_and_not_those_in_memory(api, submission):
    for label in ("Oak", "Pine"):
        save(api, submission, cell(3, "mineral_soils", subdivision=label))
    for stored in submission.results.all():
        stored.content = stored.content.replace('"-22"', '"-77"')
        stored.save()
    Submission.objects.update(state="submitted")
    assert form_total(api, submission) == "-77"


def test_only_the_changed_figures_are_answered_when_rows_are_recalled(api, submission):
    for label in ("Oak", "Pine", "Fir"):
        save(api, submission, cell(3, "mineral_soils", subdivision=label))
    edit = cell(6, "mineral_soils", subdivision="Pine")
    assert totals(save(api, submission, edit, query="?answer=changes")) == {
        ("5.A.1", "Pine", "mineral_soils"): "6",
        ("5.A.1", "Pine", "net_co2"): "-22",
        **{(row, "", "mineral_soils"): "12" for row in ("5.A", "5.A.1")},
        **{(row, "", "net_co2"): "-44" for row in ("5.A", "5.A.1")},
    }
