"""Estimates on the site: never stale, through saves, the worker, renames and a new submission."""

import pytest

from submissions.figures import store_figures
from submissions.findings.store import current_findings
from submissions.storage.drafts import create_submission
from submissions.storage.snapshots import snapshot
from submissions.storage.writer import writing
from tables.address import RowKey
from tables.checks.running import findings
from tables.editing import rename_row
from tables.engine import Inventory
from tables.engine.identity import line_id
from tests.estimating import CLAY, EVERYTHING, FOREST, GROWTH, PINE, cells
from tests.inventories import edits
from tests.submissions.rest import read

STEPS = (
    {f"{year} 4.A {PINE} area": 100 for year in (2020, 2021, 2022)},
    cells(f"2020 W.growth {PINE}", **GROWTH),
    EVERYTHING,
    {f"2020 W.growth {PINE} growth": 5, "2020 W.soils 4.B.2 factor_after": "0.5"},
    {f"2021 4.B {CLAY} area_mineral": 3, f"2021 4.A {PINE} biomass_net": 1},
    {f"2021 4.A {PINE} biomass_net": None, f"2020 W.growth {PINE} root_ratio": None},
    {"- parameters transition_years value": 30, "- 4.Gs2 2018 paper_production": 5},
    {"2020 W.growth 4 root_ratio": "0.2", f"2022 W.growth {PINE} carbon_fraction_origin": "D"},
    {cell: None for cell in EVERYTHING if "W.drainage" in cell},
)


def assert_fresh(submission):
    with snapshot(submission) as stored:
        documents = {key: stored.documents[key].copy() for key in stored.documents}
        afresh = Inventory(stored.edition, documents, party=stored.party)
        assert list(stored.cells()) == list(afresh.cells())
        kept = {each.message for each in current_findings(stored)}
        assert kept == {each.message for each in findings(afresh)}


@pytest.mark.sweep
def test_no_write_leaves_an_estimate_stale(expert):
    submission = create_submission(expert, expert.party_id, 2024, "crt-2024")
    for step in STEPS:
        with writing(submission, expert) as writer:
            writer.edit(edits(submission.definition, step))
        assert_fresh(submission)
        store_figures(submission)
    assert_fresh(submission)


def test_a_renamed_row_keeps_its_id_when_its_worksheet_gets_an_entry(expert):
    submission = create_submission(expert, expert.party_id, 2024, "crt-2024")
    with writing(submission, expert) as writer:
        writer.edit(edits(submission.definition, {"2020 4.A 4.A.1||Fir area": 100}))
        writer.apply(rename_row(writer.inventory, "4.A", RowKey("4.A.1", "", "Fir"), "Pine", None))
        shown = line_id(writer.inventory.sheet("2020", "W.growth").line("4.A.1", "", "Pine"))
        writer.edit(edits(submission.definition, {f"2020 W.growth {PINE} growth": 4}))
        assert (
            line_id(writer.inventory.sheet("2020", "W.growth").line("4.A.1", "", "Pine")) == shown
        )


@pytest.mark.parametrize("action", [{"action": "rename", "label": "Fir"}, {"action": "remove"}])
def test_undoing_a_change_of_the_row_brings_its_factors_back(expert, api, action):
    submission = create_submission(expert, expert.party_id, 2024, "crt-2024")
    with writing(submission, expert) as writer:
        writer.edit(edits(submission.definition, FOREST))
    pine = {"table": "4.A", "row": "4.A.1", "subdivision": "Pine"}
    url = f"submissions/{submission.pk}/"
    assert api.post(f"{url}rows/", pine | action | {"year": "all"}).status_code == 200
    assert read(api, submission, "growth", **pine | {"table": "W.growth"}, year=2020) is None
    assert api.post(f"{url}writes/2/undo/").status_code == 200
    assert read(api, submission, "biomass_gains", **pine, year=2021) == "485.04"
