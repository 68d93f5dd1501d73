"""Another year is written into the rows on the screen, and nothing of the old one may stay."""

from playwright.sync_api import expect

GRID = """() => [...document.querySelectorAll("#grid tbody :is(th, td, button)")].map((each) => [
    each.textContent,
    ...[...each.attributes].map(({ name, value }) => `${name}=${value}`).sort(),
])"""


def test_a_year_that_is_turned_to_equals_that_year_when_opened(draft, form_of):
    pine = {"row": "5.A.2.1", "subdivision": "Pine"}
    draft.write({"value": "NE", "comment": "No survey"}, pine | {"value": "1"})
    draft.write(
        {"year": 2011, "value": "7"}, pine | {"year": 2011, "subdivision": "Oak", "value": "2"}
    )
    form = form_of(draft)
    form.cell(row="5.A.2.5").click()
    draft.write({"year": 2011, "value": "8"})
    form.press("Alt+PageDown")
    expect(form.cell(row="5.A", year="2011")).to_have_text("10.00")
    expect(form.cell(row="5.A.2.5")).to_be_focused()
    expect(form.page.locator("#grid [data-mark]").first).to_be_attached()
    turned = form.page.evaluate(GRID)

    form.page.reload()
    form.saved()
    form.cell(row="5.A.2.5").click()
    expect(form.page.locator("#grid [data-mark]").first).to_be_attached()
    assert turned == form.page.evaluate(GRID)
