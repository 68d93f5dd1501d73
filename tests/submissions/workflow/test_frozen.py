"""A submitted version stays as it was, whatever is tried and whatever a later release does."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection, transaction

from submissions.errors import Conflict
from submissions.figures import store_figures
from submissions.models import StoredDocument, StoredResult, Submission
from submissions.storage import snapshots
from submissions.storage.drafts import create_submission
from submissions.storage.writer import write_cells
from submissions.workflow import guards, transitions
from submissions.workflow.models import Receipt, Transition
from submissions.workflow.receipts import open_submitted_file
from tables.checks import running
from tables.files.json_format import read_json
from tests.inventories import edits, value
from tests.submissions.rest import cell, read, save, total
from tests.submissions.workflow.steps import found, take


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: StoredDocument.objects.update(content="{}"),
        lambda: StoredResult.objects.all().delete(),
        lambda: StoredDocument.objects.create(
            submission=Submission.objects.get(), year="1999", table="5", revision=1
        ),
        lambda: Submission.objects.update(state="draft"),
        lambda: Submission.objects.update(year=2020),
        lambda: Submission.objects.all().delete(),
        lambda: Receipt.objects.update(sha256="0"),
        lambda: Transition.objects.update(note="Never said."),
    ],
)
def test_the_database_itself_refuses_a_change(chief, filled, attempt):
    take(chief, filled, "submit")
    with pytest.raises(IntegrityError, match=guards.REFUSAL), transaction.atomic():
        attempt()


def test_a_corrected_formula_changes_drafts_and_no_submitted_version(chief, filled, monkeypatch):
    save(chief, filled, cell("-1", row="5.A.2.1"))
    receipt = take(chief, filled, "submit")["receipt"]
    draft = Submission.objects.get(pk=take(chief, filled, "revise")["id"])

    def export():
        job = chief.wait(chief.post(f"submissions/{filled.pk}/exports/", {"format": "csv"}))
        return chief.get(job["download"]).getvalue(), chief.get(receipt["download"]).getvalue()

    before = export()
    with snapshots.snapshot(draft) as inventory:
        formula = inventory.sheet("2010", "5.A").line("5.A.1").rules["net_co2"].formula
    evaluate = type(formula).evaluate

    def doubled(self, line):
        result = evaluate(self, line)
        return result * 2 if self is formula and result is not None else result

    monkeypatch.setattr(type(formula), "evaluate", doubled)
    monkeypatch.setattr(running, "COMMON_CHECKS", ())
    monkeypatch.setattr(snapshots, "rules_digest", lambda: "a later release")

    assert read(chief, draft, "net_co2") == "-22"
    assert found(chief, draft, code="negative_area") == []
    assert store_figures(filled) == 0
    assert (read(chief, filled, "net_co2"), total(chief, filled)) == ("-11", "-11")
    assert len(found(chief, filled, code="negative_area")) == 1
    assert export() == before


def write_soils(submission, user, amount):
    write_cells(
        submission, user, edits(submission.definition, {"2010 5.A 5.A.1 mineral_soils": amount})
    )


def frozen_figures(submission):
    """The entry and the total, which must be the same in the version and in the receipt's file."""
    with snapshots.snapshot(submission) as inventory:
        figures = [
            value(inventory, "2010 5.A 5.A.1 mineral_soils"),
            round(value(inventory, "2010 5 5 net_co2"), 9),
        ]
    cells = read_json(open_submitted_file(submission.receipt).read(), "file")[0]
    filed = {(each.table, each.row, each.column): each.value for each in cells}
    assert [int(filed["5.A", "5.A.1", "mineral_soils"]), int(filed["5", "5", "net_co2"])] == figures
    return figures


def test_an_edit_during_the_slow_part_of_a_submit_is_in_it(
    filled, focal_point, expert, monkeypatch
):
    pack = transitions.pack

    def overtaken(submission):
        packed = pack(submission)
        write_soils(Submission.objects.get(), expert, 6)
        return packed

    monkeypatch.setattr(transitions, "pack", overtaken)
    transitions.transition(filled, focal_point, "submit")
    assert frozen_figures(filled) == [6, -22]


def test_an_edit_that_races_a_submit_is_in_it_or_refused(committed, focal_point, expert):
    def alone(work, start):
        try:
            own = Submission.objects.get(pk=draft.pk)
            start.wait()
            return work(own)
        finally:
            connection.close()

    def edit_until_refused(own):
        for amount in range(6, 60_000, 3):
            try:
                write_soils(own, expert, amount)
            except Conflict as refusal:
                assert refusal.problems[0].code == "frozen"
                return amount - 3
            submitted.wait(0.01)  # a person's pace, which lets the submit have its turn

    for year in (2012, 2013, 2014):
        draft = create_submission(expert, "DEU", year, "crf-2005")
        write_soils(draft, expert, 3)
        start, submitted = threading.Barrier(2), threading.Event()
        with ThreadPoolExecutor(2) as pool:
            editing = pool.submit(alone, edit_until_refused, start)
            pool.submit(
                alone, lambda own: transitions.transition(own, focal_point, "submit"), start
            ).result()
        last = editing.result()
        assert frozen_figures(draft) == [last, last // 3 * -11]
