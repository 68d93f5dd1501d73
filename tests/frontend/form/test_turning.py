"""Another year is written into the rows on the screen, and nothing of the old one may stay."""

import pytest
from playwright.sync_api import expect

from tests.frontend.form.working import Form

GRID = """() => [...document.querySelectorAll("#grid :is(tr, tr *)")].map((each) => [
    each.textContent,
    ...[...each.attributes].map(({ name, value }) => `${name}=${value}`).sort(),
])"""
PINE = {"row": "5.A.2.1", "subdivision": "Pine"}


@pytest.fixture
def years(draft):
    """2010 has a comment, 2011 another row in the same place, and 2012 one row more."""
    draft.write(
        {"value": "NE", "comment": "No survey"},
        PINE | {"value": "1"},
        {"year": 2011, "value": "8"},
        PINE | {"year": 2011, "subdivision": "Oak", "value": "2"},
        PINE | {"year": 2012, "value": "30"},
        PINE | {"year": 2012, "subdivision": "Fir", "value": "40"},
    )
    return draft


def assert_as_when_opened(form, year, area):
    expect(form.cell(row="5.A", year=year)).to_have_text(area)
    with form.page.context.new_page() as page:
        page.goto(form.page.url, wait_until="networkidle")
        Form(page).cell(row="5.A.2.5").click()
        opened = page.evaluate(GRID)
    form.cell(row="5.A.2.5").click()
    assert form.page.evaluate(GRID) == opened


def test_a_year_that_is_turned_to_equals_that_year_when_opened(years, form_of):
    form = form_of(years)
    form.cell(row="5.A.2.5").click()
    years.write({"year": 2011, "value": "9"})
    for key, year, area in (
        ("Alt+PageDown", "2011", "11.00"),
        ("Alt+PageDown", "2012", "70.00"),
        ("Alt+PageUp", "2011", "11.00"),
        ("Alt+PageUp", "2010", "1.00"),
    ):
        form.press(key)
        expect(form.cell(row="5.A.2.5", year=year)).to_be_focused()
        assert_as_when_opened(form, year, area)
    expect(form.page.locator("#grid [data-mark]").first).to_be_attached()


def test_what_is_being_typed_stays_with_its_year(years, form_of):
    form = form_of(years)
    form.cell(**PINE).click()
    form.keys.type("5")
    form.page.locator("[data-command=year-after]").click()
    assert_as_when_opened(form, "2011", "10.00")
    assert years.entries(("year",), subdivision="Pine") == {"2010": "5", "2012": "30"}


def test_the_key_that_turns_the_year_ends_the_figure_that_is_being_typed(years, form_of):
    form = form_of(years)
    form.cell(row="5.A.2.5").click()
    for figure, key in (("7", "Alt+PageDown"), ("8", "Alt+PageDown"), ("9", "Alt+PageUp")):
        form.keys.type(figure)
        form.press(key)
    expect(form.cell(row="5.A.2.5", year="2011")).to_be_focused()
    form.saved()
    assert years.entries(("year",), row="5.A.2.5") == {"2010": "7", "2011": "8", "2012": "9"}


def test_a_cell_that_is_not_saved_shows_only_in_its_year(years, form_of):
    form = form_of(years)
    form.enter("many")
    expect(form.cell()).to_have_attribute("data-state", "refused")
    form.press("Alt+PageDown")
    expect(form.cell(year="2011")).to_have_text("8.00")
    expect(form.page.locator("#grid :is([data-state], [aria-invalid], .commented)")).to_have_count(
        0
    )
    form.press("Alt+PageUp")
    expect(form.cell(year="2010")).to_have_text("many")
    expect(form.cell()).to_have_attribute("data-state", "refused")


def test_a_year_that_comes_late_does_not_replace_the_next(years, form_of):
    form = form_of(years)
    with form.slow("**/tables/5.A/?year=2011"):
        for year in ("2011", "2012"):
            form.page.locator("#year").select_option(year)
        expect(form.cell(row="5.A", year="2012")).to_have_text("70.00")
    assert_as_when_opened(form, "2012", "70.00")


def test_a_version_that_is_frozen_meanwhile_loses_its_buttons(years, form_of, take_step):
    years.write({"value": "4", "comment": ""})
    form = form_of(years)
    form.cell().click()
    take_step(years, "submit")
    form.press("Alt+PageDown")
    expect(form.cell(year="2011")).to_have_text("8.00")
    expect(form.page.locator("#grid tbody :is(button, td:not([aria-readonly]))")).to_have_count(0)
    form.press("Alt+PageDown")
    assert_as_when_opened(form, "2012", "70.00")


def test_back_shows_the_year_that_was_turned_to_as_it_is_now(years, form_of):
    form = form_of(years)
    form.page.locator("#year").select_option("2011")
    expect(form.cell(year="2011")).to_have_text("8.00")
    form.page.goto("/")
    years.write({"year": 2011, "value": "9"})
    form.page.go_back()
    assert_as_when_opened(form, "2011", "11.00")
