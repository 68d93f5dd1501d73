"""Everything under /api/."""

from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from submissions.api.errors import no_such_route

urlpatterns = [
    # The split view keeps its script out of the page, as the Content-Security-Policy demands.
    path(
        "docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api/docs.html"),
        name="api-docs",
    ),
    path("v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    # Routes are tried in turn, and most requests are for these two.
    path("v1/", include("submissions.storage.api")),
    path("v1/", include("submissions.form.api")),
    path("v1/", include("submissions.accounting.api")),
    path("v1/", include("submissions.adjustments.api")),
    path("v1/", include("submissions.analysis.api")),
    path("v1/", include("submissions.archive.api")),
    path("v1/", include("submissions.carrying.api")),
    path("v1/", include("submissions.comparisons.api")),
    path("v1/", include("submissions.desk.api")),
    path("v1/", include("submissions.etf.api")),
    path("v1/", include("submissions.factors.api")),
    path("v1/", include("submissions.files.api")),
    path("v1/", include("submissions.findings.api")),
    path("v1/", include("submissions.gaps.api")),
    path("v1/", include("submissions.history.api")),
    path("v1/", include("submissions.jobs.api")),
    path("v1/", include("submissions.land.api")),
    path("v1/", include("submissions.notifications.api")),
    path("v1/", include("submissions.people.api")),
    path("v1/", include("submissions.questions.api")),
    path("v1/", include("submissions.report.api")),
    path("v1/", include("submissions.to_do.api")),
    path("v1/", include("submissions.uncertainty.api")),
    path("v1/", include("submissions.workflow.api")),
    re_path("^v1/", no_such_route),
]
