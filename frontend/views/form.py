"""The page around the grid. Its cells come through the REST API."""

from __future__ import annotations

from django.http import Http404, HttpRequest, HttpResponse
from django.templatetags.static import static

from accounting.factors.parameters import parameter_of
from frontend.shortcuts import current_user, single_values, submission_page, visible_submission
from frontend.static_files import FOLDER
from frontend.views.analysis import pages_by_table
from submissions.adjustments.actions import may_adjust
from submissions.models import Submission
from submissions.permissions import reviews
from tables.address import ALL_YEARS, BASE_YEAR
from tables.checks.completeness import TO_EXPLAIN
from tables.parsing import Refusal, parse_year
from tables.values import KEY_MEANINGS

USUAL_FIRST_YEAR = 1990
# The form calls each one's default export with itself: see static/form/extending.js.
EXTENSIONS = [
    "adjustments/tab.js",
    "analysis/action.js",
    "comparisons/action.js",
    "factors/form.js",
    "findings/form.js",
    "form/overrides.js",
    "gaps/dialog.js",
    "questions/tab.js",
]
# Named in the page, so that the browser fetches them at once and not import by import.
PRELOADED = [
    f"{folder}/{path.name}"
    for folder in ("form", "js")
    for path in sorted((FOLDER / folder).glob("*.js"))
]


def tables(request: HttpRequest, pk: int) -> HttpResponse:
    return submission_page(request, visible_submission(request, pk), "form/tables.html")


def grid(request: HttpRequest, pk: int, table: str) -> HttpResponse:
    submission = visible_submission(request, pk)
    declared = submission.definition.by_id.get(table)
    if declared is None:
        raise Http404
    year = ALL_YEARS if declared.spans_years else _year_asked(request, submission)
    if problem := submission.definition.sheet_problem(year, table):
        raise Http404(problem.message)
    reported = submission.years()
    page = {
        "table": table,
        "spans_years": declared.spans_years,
        "columns": list(declared.column),
        "yearly_tables": [t.id for t in submission.definition.tables if not t.spans_years],
        "year": year,
        "years": _years_offered(submission, [*reported, year]),
        "reported": reported,
        "revision": submission.revision,
        "span": _usual_span(submission, reported),
        "party": submission.party_id,
        "factors": {c: p.id for c in declared.factors if (p := parameter_of(table, c))},
        "keys": KEY_MEANINGS,
        "explained_keys": sorted(TO_EXPLAIN),
        "modules": [static(module) for module in EXTENSIONS],
    }
    user = current_user(request)
    return submission_page(
        request,
        submission,
        "form/page.html",
        table=declared,
        form_data=page,
        scripts=PRELOADED,
        may_adjust=may_adjust(user, submission),
        is_adjusted=submission.frozen and submission.adjustments.standing().exists(),
        may_compare=reviews(user),
        analysis_pages=pages_by_table(submission),
    )


def _year_asked(request: HttpRequest, submission: Submission) -> str:
    try:
        return parse_year(single_values(request).get("year", "")) or submission.default_year()
    except Refusal as refusal:
        raise Http404(refusal.message) from refusal


def _numbered(years: list[str]) -> list[int]:
    return [int(year) for year in years if year.isdecimal()]


def _years_offered(submission: Submission, in_use: list[str]) -> list[str]:
    """An edition may take years far into the future, which a list need not show."""
    taken = submission.definition.years
    used, declared = _numbered(in_use), submission.declared_years()
    last = max(submission.year, taken[0], *used)
    offered = (year for year in taken if year <= last and (year in declared or year in used))
    return [BASE_YEAR, *map(str, offered)]


def _usual_span(submission: Submission, reported: list[str]) -> list[str]:
    """The first and last year of a time series: those reported, or all that are due."""
    taken, numbered = submission.definition.years, _numbered(reported)
    due, declared = submission.due_year(), submission.declared_years()
    if declared.first:
        numbered += [min(declared.first, due), due]
    elif len(numbered) < 2:
        numbered += [min(max(USUAL_FIRST_YEAR, taken[0]), due), due]
    elif max(numbered) == due - 1:  # last year's series, which this submission extends
        numbered.append(due)
    base = [BASE_YEAR] if BASE_YEAR in reported else []
    return [*base, str(min(numbered)), str(max(numbered))]
