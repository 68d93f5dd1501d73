import zlib
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from submissions import recompute
from submissions.figures import store_figures
from submissions.jobs import queue
from submissions.jobs.runner import run_job
from submissions.models import Job, StoredResult, Submission
from submissions.storage import snapshots
from submissions.sweeper import refresh_drafts
from tests.submissions.rest import cell, read, save, total


def gains(value, **more):
    return cell(value, "biomass_gains", **more)


def falsify_stored_totals():
    """So that a test can tell a stored figure from a calculated one."""
    for result in StoredResult.objects.filter(table="5"):
        assert '"-1100' in result.content
        result.content = result.content.replace('"-1100', '"-7777')
        listed = zlib.decompress(result.listing).replace(b'"-1.1E+3"', b'"-7777"')
        result.listing = zlib.compress(listed)
        result.save()


def test_a_read_takes_the_workers_results(api, submission):
    save(api, submission, gains("300"))
    assert StoredResult.objects.get(year="2010", table="5").revision == 1
    falsify_stored_totals()
    assert total(api, submission) == "-7777"


def test_a_read_calculates_only_what_the_worker_has_not_caught_up_with(api, submission):
    save(api, submission, gains("300"), gains("300", year=2011))
    falsify_stored_totals()
    api.run_jobs = False
    save(api, submission, gains("600"))
    assert (total(api, submission), total(api, submission, 2011)) == ("-2200", "-7777")


def test_emptying_a_table_outdates_its_totals(api, submission):
    save(api, submission, gains("300"), cell("1", table="5.B", row="5.B.1"))
    api.run_jobs = False
    save(api, submission, gains(None))
    assert total(api, submission) is None


def test_the_worker_recalculates_only_the_affected_sheets(api, submission):
    save(api, submission, *(gains("300", year=year) for year in range(2000, 2011)))
    save(api, submission, gains("600"))
    renewed = set(StoredResult.objects.filter(revision=2).values_list("year", "table"))
    assert {("2010", "5.A"), ("2010", "5")} <= renewed
    assert ("2010", "5(IV)") not in renewed
    assert {year for year, _ in renewed} <= {"2010", ""}
    assert Job.objects.latest("pk").report == {"revision": 2, "sheets": len(renewed)}


def test_new_formulas_apply_to_a_draft_but_not_to_a_frozen_version(api, submission, monkeypatch):
    save(api, submission, gains("300"))
    falsify_stored_totals()
    monkeypatch.setattr(snapshots, "rules_digest", lambda: "a later release")
    assert total(api, submission) == "-1100"
    Submission.objects.update(state="submitted")
    store_figures(submission)
    assert total(api, submission) == "-7777"


def test_an_upgrade_has_the_drafts_recomputed(api, submission, monkeypatch):
    save(api, submission, gains("300"))
    refresh_drafts()
    assert not Job.objects.filter(state="queued").exists()
    monkeypatch.setattr(snapshots, "rules_digest", lambda: "a later release")
    refresh_drafts()
    assert Job.objects.get(state="queued").kind == "recompute"


@pytest.mark.parametrize("quicker_worker", [True, False])
def test_a_write_during_a_recomputation_is_never_hidden(api, submission, quicker_worker):
    api.run_jobs = False
    save(api, submission, gains("300"))
    sheets = len(submission.definition.tables)
    calls = []

    def overtake(_fraction):
        calls.append(_fraction)
        if len(calls) == sheets:
            save(api, submission, gains("600"))
            if quicker_worker:
                store_figures(Submission.objects.get())

    store_figures(submission, overtake)
    stamp = StoredResult.objects.get(year="2010", table="5").revision
    assert (stamp, total(api, submission)) == (2 if quicker_worker else 1, "-2200")


def test_a_recomputation_that_ends_behind_pauses_twice_as_long_as_it_took(
    api, submission, monkeypatch
):
    api.run_jobs = False
    save(api, submission, gains("300"))
    clock, delays = iter([0, 3]), []

    def overtaken(*arguments):
        sheets = store_figures(*arguments)
        save(api, submission, gains("600"))
        return sheets

    monkeypatch.setattr(recompute, "time", SimpleNamespace(monotonic=clock.__next__))
    monkeypatch.setattr(recompute, "store_figures", overtaken)
    monkeypatch.setattr(queue, "enqueue", lambda *_, delay: delays.append(delay))
    run_job(Job.objects.get().pk)
    assert delays == [6]


def test_stored_and_fresh_figures_are_the_same(api, expert, submission):
    from submissions.demo.convention import made_up_inventory
    from submissions.storage.writer import write_cells

    write_cells(submission, expert, made_up_inventory("DEU", [2009, 2010]))
    path = f"submissions/{submission.pk}/"
    asked = [f"{path}cells/", *(f"{path}tables/{t.id}/" for t in submission.definition.tables)]
    fresh = [api.get(one).json() for one in asked]
    assert store_figures(submission)
    assert [api.get(one).json() for one in asked] == fresh


def test_no_query_count_grows_with_the_years(api, submission):
    def count(years):
        api.run_jobs = True
        Job.objects.all().delete()
        save(api, submission, *(gains("1", year=year) for year in years))
        api.run_jobs = False
        with CaptureQueriesContext(connection) as queries:
            save(api, submission, gains("2"))
            read(api, submission)
            api.get(f"submissions/{submission.pk}/cells/")
        return len(queries)

    assert count(range(2006, 2011)) == count(range(1990, 2011))
