"""What the official software may print for other Parties and years, set into the real sheets."""

from decimal import Decimal

import pytest

from accounting.catalogue import EDITIONS
from tables.files.file_reader import FileReader
from tables.files.reading import plan_alone, read_inputs
from tables.files.verifying import verify
from tables.problems import InputError
from tables.values import keys
from tests.inventories import value
from tests.tables.files.mutating import Changed

JAPAN, ITALY, GERMANY = "crf-2015/JPN_*", "crt-2024/*-2023-*", "crf-2005/DEU*"


def imported(book):
    return plan_alone(book.read()).inventory


def notes(book):
    return [(note.code, note.place.cell) for note in book.read().notes]


@pytest.fixture
def together(monkeypatch):
    """Reads changed workbooks as those of one zip."""

    def read(*books):
        monkeypatch.setattr(FileReader, "read", lambda *_: (b.content() for b in books))
        return read_inputs([], editions=EDITIONS)

    return read


def test_each_year_may_have_its_own_text_in_the_box_of_a_series(together):
    def of(year, text):
        book = Changed(JAPAN, "Table4.A", "Table4.Gs2")
        book.replace("Inventory 2021", f"Inventory {year}")
        return book.put("Table4.Gs2", B86=text)

    found = together(of(2019, "From FAOSTAT."), of(2020, "From FAOSTAT."), of(2021, "Revised."))
    made = plan_alone(found).inventory
    assert value(made, "- 4.Gs2 documentation text") == "Revised.\nFrom FAOSTAT."


def test_a_box_of_many_long_entries_is_refused_with_the_limit():
    book = Changed(JAPAN, "Table4.D").put("Table4.D", B41="a" * 30_000, B42="b" * 30_000)
    with pytest.raises(InputError, match=r"B41.*50,000"):
        book.read()


def test_control_characters_of_pasted_text_refuse_nothing():
    book = Changed(JAPAN, "Table4.D", "Table4(V)").replace("Orchard", "Fruit\x02trees")
    book.put("Table4.D", B41="See\x1fNIR").put("Table4(V)", C12="Biomass\x0fburned")
    book.own("Table4.D").comments[19, 3] = "In\x1ecropland"
    made = imported(book)
    assert value(made, "2021 4.D documentation text") == "See NIR"
    assert value(made, "2021 4(V) 4.A.1.wildfires description") == "Biomass burned"
    line = made.sheet("2021", "4.D").line("4.D.2.2.2", "", "Fruit trees")
    assert line.comment("area_mineral") == "In cropland"


@pytest.mark.parametrize(
    "beneath",
    [
        [(6, "4(I)  Direct N2O Emissions"), (8, "Inorganic N Fertilizers")],
        [(6, "4(I)  Direct N2O Emissions"), (8, "Ponds")],
        [(6, "Ponds")],
    ],
)
def test_rows_beneath_a_category_of_the_partys_own_count_once(beneath):
    book = Changed(JAPAN, "Table4", "Table4(I)").put("Table4(I)", B31=500, D31=0.25)
    for indent, label in reversed(beneath):
        book.insert("Table4(I)", 32, indent, A=label, B=500, D=0.25)
    made = imported(book.put("Table4", D27=0.25, D28=0.25))
    assert value(made, "2021 4 4.H n2o") == Decimal("0.25")
    assert len(made.sheet("2021", "4").line("4.H").children) == 1


@pytest.mark.parametrize(
    ("sheet", "row", "gas"), [("Table4(II)", 93, "J"), ("Table4(IV)", 51, "K")]
)
def test_a_category_of_the_latest_tables_may_be_divided(sheet, row, gas):
    book = Changed(ITALY, "Table4", sheet).insert("Table4", 31, 2, B="4.C. Grassland", D=3)
    for indent, label, amount in [(4, "South", 2), (4, "North", 1), (2, "4.C. Grassland", 3)]:
        book.insert(sheet, row, indent, B=label, **{gas: amount})
    (category,) = imported(book).sheet("2023", "4").line("4.H").children
    assert (category.label, category["ch4"], category.entries) == ("4.C. Grassland", 3, {})


def test_totals_keep_what_a_confidential_category_hides():
    book = Changed(JAPAN, "Table4", "Summary2", "Table10s2")
    for sheet in book.names[1:]:
        cells = book.own(sheet).rows[book.row(sheet, "Energy industries") - 1]
        cells.update({at: "C" for at, cell in cells.items() if isinstance(cell, float)})
    made, official = imported(book), imported(Changed(JAPAN, *book.names))
    for cell in ("2021 Summary2 total_without_lulucf total", "- 10 1.co2 1995", "- 10 1.co2 2021"):
        assert abs(value(made, cell) - value(official, cell)) < Decimal("1e-6")


def test_a_conversion_that_gives_its_soils_has_their_factors():
    book = Changed(ITALY, "Table4.A").put("Table4.A", D18=5, E18=4, F18=1, S18=2, T18=-3)
    result = verify(book.put("Table4.A", L18=0.5, M18=-3).read())
    assert [note for note in result.notes if note.code == "shaded_cell"] == []
    assert not {"L18", "M18"} & {each.cell for each in result.differences}


def test_the_menu_of_an_unused_template_is_no_subdivision():
    book = Changed(ITALY, "Table4(II)").insert("Table4(II)", 15, 8, B="Drop-down list:")
    assert not imported(book).sheet("2023", "4(II)").line("4.A.1.organic.drained").children


def test_a_party_outside_annex_1_is_told_by_its_code():
    book = Changed(ITALY, "Table4.A").replace("Italy", "Brazil")
    assert book.replace("ITA-CRT-2025-V0.2", "BRA-CRT-2024-V0.3").content().party == "BRA"


def test_a_key_in_place_of_a_unit_is_named_but_another_unit_is_refused():
    book = Changed(GERMANY, "Table5(V)")
    assert notes(book.put("Table5(V)", C11="NO")) == [("cell_not_read", "C11")]
    with pytest.raises(InputError, match="kha"):
        book.put("Table5(V)", C12="kha").read()


def test_a_mark_of_the_partys_own_refuses_nothing():
    book = Changed(GERMANY, "Table7").insert("Table7", 8, 1, A="5.A.1", B="CO2", C="x", D="T2")
    assert notes(book) == [("cell_not_read", "D8")]


@pytest.mark.parametrize("years", [0, 1, 3])
def test_the_conversion_factors_beside_a_short_series(years):
    book = Changed(ITALY, "Table4", "Table4.Gs2")
    grid = book.own("Table4.Gs2")
    for number in range(9 + years, max(grid.rows) + 1):
        grid.rows[number] = {at: cell for at, cell in grid.rows[number].items() if at > 13}
    book.put("Table4.Gs2", B14="(1) This table is only included for the latest year.")
    made = imported(book)
    assert notes(book) == []
    assert value(made, "- 4.Gs2 4.G.panels carbon_factor") == Decimal("0.269")
    assert value(made, "- 4.Gs2 4.G.paper carbon_factor") == Decimal("0.386")


def test_flexibility_in_the_atmospheric_flow_approach():
    table = EDITIONS["crt-2024"].by_id["4.G"]
    assert keys("FX") <= table.field(table.nodes["4.G.C.flows.solid", False, True], "net_co2").keys


@pytest.mark.parametrize(
    ("sheet", "row", "indent", "label", "under", "column"),
    [
        ("Table4.Gs1", 18, 4, "Paper and paperboard", "4.G 4.G.B.domestic.other_paper", "gains"),
        ("Table4.Gs1", 15, 3, "4.G(I).1.a. Sawnwood", "4.G 4.G.B.domestic.sawnwood", "gains"),
        ("Table4(I)", 14, 3, "Other", "4(I) 4.A.1.inorganic", "fertilizer"),
        ("Table4(I)", 14, 4, "Documentation box", "4(I) 4.A.1.inorganic", "fertilizer"),
    ],
)
def test_a_subdivision_may_bear_the_words_of_a_printed_row(
    sheet, row, indent, label, under, column
):
    book = Changed(ITALY, "Table4", sheet).insert(sheet, row, indent, B=label, C=7)
    assert value(imported(book), f"2023 {under}||{label} {column}") == 7


def test_a_lone_list_of_key_categories_tells_its_edition():
    assert Changed(GERMANY, "Table7").read().edition.id == "crf-2005"
