"""The tables' definitions, a table as its form shows it, and how its cells were calculated."""

from __future__ import annotations

from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounting.catalogue import EDITIONS
from submissions.api.serializers import (
    AddressSerializer,
    CellQuery,
    LabelField,
    Several,
    YearField,
    address_of,
    list_of,
)
from submissions.api.views import QuickJSONRenderer, Route, whole_list
from submissions.editions import get_line
from submissions.form.search import PLACE_KINDS, search
from submissions.form.serializers import (
    EditionSerializer,
    ExplanationSerializer,
    FormCellSerializer,
    FormSerializer,
    FrameSerializer,
    LineSerializer,
    OperandSerializer,
    TableSerializer,
)
from submissions.history.renames import Trail
from submissions.models import Submission
from submissions.storage.cached import cached_snapshot
from submissions.storage.snapshots import snapshot
from tables.address import ALL_YEARS, Address, RowKey, SheetKey, year_order
from tables.checks.completeness import count_unfilled
from tables.declaration import Edition
from tables.engine import Inventory, Sheet, explain
from tables.engine.dependents import dependents
from tables.engine.explanation import describe
from tables.engine.series import lines_of_any_year, series_line_json
from tables.engine.view import edition_json, sheet_json, table_json
from tables.problems import InputError
from tables.values import to_text

LINES_A_PAGE = 100


def _edition(name: str) -> Edition:
    if name not in EDITIONS:
        raise Http404
    return EDITIONS[name]


class Editions(Route):
    @extend_schema(operation_id="editions_list", responses=list_of(EditionSerializer))
    def get(self, request: Request) -> Response:
        """The editions, each with its tables."""
        return whole_list([edition_json(edition) for edition in EDITIONS.values()])


class OneEdition(Route):
    @extend_schema(responses=EditionSerializer)
    def get(self, request: Request, edition: str) -> Response:
        """One edition with its tables."""
        return Response(edition_json(_edition(edition)))


class OneTable(Route):
    @extend_schema(responses=TableSerializer)
    def get(self, request: Request, edition: str, table: str) -> Response:
        """A table's columns and rows, and which cells are entered, calculated or shaded."""
        found = _edition(edition).by_id.get(table)
        if found is None:
            raise Http404
        return Response(table_json(found))


class YearQuery(serializers.Serializer):
    year = YearField(required=False, help_text="By default the latest that holds anything.")


class Form(Route):
    renderer_classes = [QuickJSONRenderer]

    @extend_schema(parameters=[YearQuery], responses=FormSerializer)
    def get(self, request: Request, id: int, table: str) -> Response:
        """One table in one year, with every row and cell as it is printed."""
        submission = self.submission(id)
        declared = submission.definition.by_id.get(table)
        if declared is None:
            raise Http404
        year = self.query(YearQuery).get("year")
        year = ALL_YEARS if declared.spans_years else year or submission.default_year()
        if problem := submission.definition.sheet_problem(year, table):
            raise InputError(problem)
        with cached_snapshot(submission) as inventory:
            form = sheet_json(inventory.sheet(year, table))
        editable = self.user.may_edit(submission, table)
        return Response({"revision": submission.revision, "editable": editable, **form})


class _CellRoute(Route):
    def cell(self, id: int) -> tuple[Submission, Address]:
        submission, address = self.submission(id), address_of(self.query(CellQuery))
        if problem := submission.definition.address_problem(address):
            raise InputError(problem)
        return submission, address


class Explain(_CellRoute):
    @extend_schema(parameters=[CellQuery], responses=ExplanationSerializer)
    def get(self, request: Request, id: int) -> Response:
        """How one cell came by its value: the rule, its source, and each operand."""
        submission, address = self.cell(id)
        with snapshot(submission) as inventory:
            line = get_line(inventory, address)
            return Response({"revision": submission.revision, **explain(line, address.column)})


class Dependents(_CellRoute):
    @extend_schema(parameters=[CellQuery], responses=list_of(OperandSerializer))
    def get(self, request: Request, id: int) -> Response:
        """The cells whose formulas read this one directly."""
        submission, address = self.cell(id)
        with snapshot(submission) as inventory:
            line = inventory.find(address)
            readers = dependents(line, address.column) if line else ()
            return whole_list([describe(cell.line, cell.column) for cell in readers])


class SeriesQuery(serializers.Serializer):
    years = Several(help_text="Repeated, or comma-separated. By default those that hold anything.")
    page = serializers.IntegerField(default=1, min_value=1, help_text=f"Of {LINES_A_PAGE} rows.")
    row = serializers.CharField(required=False, help_text="Turns to the page that has this row.")
    location = LabelField(default="")
    subdivision = LabelField(default="")
    all_rows = serializers.BooleanField(
        default=False, help_text="Also the Party's own rows that only other years have."
    )
    depth = serializers.IntegerField(
        required=False, min_value=0, help_text="Leaves out the rows that lie deeper."
    )


class SeriesLineSerializer(LineSerializer):
    cells = None  # type: ignore[assignment]
    years = serializers.ListField(
        child=FormCellSerializer(many=True), help_text="For each year, a cell for each column."
    )
    held_in = serializers.ListField(
        child=serializers.CharField(),
        help_text="Of a row of the Party's own: every year that has it, asked for or not.",
    )


class RowElsewhereSerializer(serializers.Serializer):
    row = serializers.CharField()
    location = serializers.CharField(allow_blank=True)
    subdivision = serializers.CharField(allow_blank=True)
    held_in = serializers.ListField(child=serializers.CharField())


class SeriesSerializer(FrameSerializer):
    revision = serializers.IntegerField()
    editable = serializers.BooleanField()
    years = serializers.ListField(child=serializers.CharField())
    notices = serializers.ListField(
        child=serializers.DictField(), help_text="Those that hold in every year."
    )
    page = serializers.IntegerField()
    pages = serializers.IntegerField()
    lines = SeriesLineSerializer(many=True)
    elsewhere = RowElsewhereSerializer(
        many=True, help_text="The Party's own rows that only other years have."
    )


class TableSeries(Route):
    renderer_classes = [QuickJSONRenderer]

    @extend_schema(parameters=[SeriesQuery], responses=SeriesSerializer)
    def get(self, request: Request, id: int, table: str) -> Response:
        """One table in many years, with each row that any of them has."""
        submission, asked = self.submission(id), self.query(SeriesQuery)
        edition = submission.definition
        if table not in edition.by_id or edition.by_id[table].spans_years:
            raise Http404
        named = {year.strip() for year in ",".join(asked.get("years", ())).split(",")} - {""}
        if problems := [p for year in sorted(named) if (p := edition.sheet_problem(year, table))]:
            raise InputError(problems)
        with snapshot(submission) as inventory:
            years = sorted(named or inventory.years or [submission.default_year()], key=year_order)
            series = _series(inventory, table, years, asked)
        editable = self.user.may_edit(submission, table)
        return Response({"revision": submission.revision, "editable": editable, **series})


def _series(
    inventory: Inventory, table: str, years: list[str], asked: dict[str, Any]
) -> dict[str, Any]:
    sheets = [inventory.sheet(year, table) for year in years]
    held_in = _years_of_own_rows(inventory, table)
    elsewhere = {key: held for key, held in held_in.items() if set(held).isdisjoint(years)}
    others = {held[-1] for held in elsewhere.values()} if asked["all_rows"] else set()
    earlier = [inventory.sheet(year, table) for year in sorted(others, key=year_order)]
    lines = lines_of_any_year([*earlier, *sheets])
    if "depth" in asked:
        lines = [line for line in lines if line.node.depth <= asked["depth"]]
    pages = (len(lines) - 1) // LINES_A_PAGE + 1
    wanted = RowKey(asked.get("row", ""), asked["location"], asked["subdivision"])
    holding = (at // LINES_A_PAGE + 1 for at, line in enumerate(lines) if line.key == wanted)
    page = next(holding, min(asked["page"], pages))
    frame = table_json(sheets[0].table)
    del frame["rows"]
    return frame | {
        "years": years,
        "notices": [
            {"code": notice.code, "text": notice.text}
            for notice in sheets[0].notices()
            if all(notice in sheet.notices() for sheet in sheets)
        ],
        "page": page,
        "pages": pages,
        "lines": [
            series_line_json(line, sheets) | {"held_in": held_in.get(line.key, [])}
            for line in lines[(page - 1) * LINES_A_PAGE : page * LINES_A_PAGE]
        ],
        "elsewhere": [key._asdict() | {"held_in": held} for key, held in elsewhere.items()],
    }


def _years_of_own_rows(inventory: Inventory, table: str) -> dict[RowKey, list[str]]:
    declared = inventory.edition.by_id[table]
    held_in: dict[RowKey, list[str]] = {}
    for year in inventory.years:
        document = inventory.documents.get(SheetKey(year, table))
        for key in document.rows if document else ():
            if (node := declared.node(key)) and node.added and node.added.by_party:
                held_in.setdefault(key, []).append(year)
    return held_in


def _values() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.CharField(allow_null=True), help_text="In the order of `years`."
    )


class EarlierYearsSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    year = serializers.IntegerField(help_text="Of its submission.")
    values = _values()


class CellYearsSerializer(serializers.Serializer):
    revision = serializers.IntegerField()
    years = serializers.ListField(child=serializers.CharField())
    values = _values()
    previous = EarlierYearsSerializer(allow_null=True)


class CellYears(_CellRoute):
    @extend_schema(parameters=[CellQuery], responses=CellYearsSerializer)
    def get(self, request: Request, id: int) -> Response:
        """One cell in every year, beside the same cell of the previous submission."""
        submission, address = self.cell(id)
        with snapshot(submission) as inventory:
            addresses = _over_the_years(inventory, address)
            previous = None
            if submission.previous and inventory.previous:
                trail = Trail(submission.previous)
                then = (trail.follow(submission.pk, each) for each in addresses.values())
                earlier = [_value(inventory.previous, each) for each in then]
                named = {"id": submission.previous.pk, "year": submission.previous.year}
                previous = named | {"values": earlier}
            values = [_value(inventory, each) for each in addresses.values()]
        years = {"years": list(addresses), "values": values, "previous": previous}
        return Response({"revision": submission.revision, **years})


def _over_the_years(inventory: Inventory, address: Address) -> dict[str, Address]:
    """In a table that spans years, the years are columns."""
    if inventory.edition.by_id[address.table].spans_years:
        columns = inventory.sheet(*address.sheet_key).columns
        return {each.id: address._replace(column=each.id) for each in columns if each.series}
    return {year: address._replace(year=year) for year in inventory.years}


def _value(inventory: Inventory, address: Address) -> str | None:
    # The previous submission may be of another edition, or end a year earlier.
    if inventory.edition.address_problem(address) or address.year not in ("", *inventory.years):
        return None
    return to_text(inventory.value(address))


class CompletenessSerializer(serializers.Serializer):
    year = serializers.CharField(allow_blank=True)
    table = serializers.CharField()
    entered = serializers.IntegerField(help_text="How many cells hold an entry.")
    estimated = serializers.IntegerField(help_text="How many follow from maps or worksheets.")
    missing = serializers.IntegerField(help_text="How many more the checks ask for.")


def _count_estimated(sheet: Sheet) -> int:
    if not sheet.table.asks_for_figures:
        return 0
    return sum(line[column] is not None for line in sheet.lines for column in line.rule_set.fed)


class Completeness(Route):
    @extend_schema(responses=list_of(CompletenessSerializer))
    def get(self, request: Request, id: int) -> Response:
        """Each table in each year that holds anything. While none does, the year that is due."""
        submission = self.submission(id)
        with snapshot(submission) as inventory:
            years = inventory.years or (submission.default_year(),)
            sheets = [
                inventory.sheet(year, table.id)
                for table in inventory.tables
                for year in (("",) if table.spans_years else years)
            ]
            return whole_list(
                [
                    {
                        **sheet.key._asdict(),
                        "entered": sum(map(len, sheet.document.rows.values())),
                        "estimated": _count_estimated(sheet),
                        "missing": count_unfilled(sheet),
                    }
                    for sheet in sheets
                ]
            )


class SearchQuery(serializers.Serializer):
    q = serializers.CharField(max_length=500, help_text="Words, in any case, accents or order.")


class PlaceSerializer(AddressSerializer):
    row = serializers.CharField(allow_blank=True)
    kind = serializers.ChoiceField(PLACE_KINDS)
    name = serializers.CharField()
    within = serializers.CharField(allow_blank=True, help_text="The table and rows above it.")


class Search(Route):
    @extend_schema(parameters=[SearchQuery], responses=list_of(PlaceSerializer))
    def get(self, request: Request, id: int) -> Response:
        """The best 30 places with these words. An added row comes with its latest year."""
        submission, words = self.submission(id), self.query(SearchQuery)["q"]
        with snapshot(submission) as inventory:
            found = search(inventory, words)
        return whole_list(
            [
                {**address._asdict(), "kind": kind, "name": name, "within": within}
                for kind, _, name, within, address in found
            ]
        )


urlpatterns = [
    path("editions/", Editions.as_view(), name="api-editions"),
    path("editions/<str:edition>/", OneEdition.as_view(), name="api-edition"),
    path("editions/<str:edition>/tables/<str:table>/", OneTable.as_view(), name="api-definition"),
    path("submissions/<int:id>/tables/<str:table>/", Form.as_view(), name="api-form"),
    path("submissions/<int:id>/explain/", Explain.as_view(), name="api-explain"),
    path("submissions/<int:id>/dependents/", Dependents.as_view(), name="api-dependents"),
    path(
        "submissions/<int:id>/tables/<str:table>/series/", TableSeries.as_view(), name="api-series"
    ),
    path("submissions/<int:id>/cell-years/", CellYears.as_view(), name="api-cell-years"),
    path("submissions/<int:id>/completeness/", Completeness.as_view(), name="api-completeness"),
    path("submissions/<int:id>/search/", Search.as_view(), name="api-search"),
]
