"""The addresses of the pages."""

from allauth.account import views as allauth
from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.decorators.cache import cache_control
from django.views.generic import RedirectView
from django.views.i18n import JavaScriptCatalog

from frontend.views import (
    accounting,
    adjustments,
    administration,
    analysis,
    archive,
    carrying,
    comparisons,
    desk,
    etf,
    factors,
    files,
    findings,
    form,
    history,
    home,
    land,
    notifications,
    overview,
    parties,
    people,
    questions,
    report,
    uncertainty,
    workflow,
)

submission_patterns = [
    path("", overview.index, name="submission"),
    path("tables/", form.tables, name="tables"),
    path("tables/<str:table>/", form.grid, name="form"),
    path("accounting/", accounting.accounting, name="accounting"),
    path("analysis/", analysis.index, name="analysis"),
    path("analysis/trends/", analysis.trends, name="trends"),
    path("analysis/recalculations/", analysis.recalculation_summary, name="recalculations"),
    path("analysis/key-categories/", analysis.key_categories, name="key-categories"),
    path("analysis/uncertainty/", uncertainty.index, name="uncertainty"),
    path("analysis/land/", land.index, name="land"),
    path("analysis/factors/", factors.used, name="used-factors"),
    path("analysis/factors/take-over/", factors.take_over, name="take-over-factors"),
    path("analysis/report/", report.index, name="report"),
    path("import/", files.import_into, name="import"),
    path("etf/", etf.fill, name="etf"),
    path("findings/", findings.index, name="findings"),
    path("review/", questions.for_version, name="submission-questions"),
    path("review/adjustments/", adjustments.for_version, name="submission-adjustments"),
    path("review/adjustments/new/", adjustments.create, name="new-adjustment"),
    path("review/differences/", desk.differences, name="differences"),
    path("review/status/", desk.status_report, name="status-report"),
    path("history/", history.index, name="history"),
    path("history/<int:revision>/", history.detail, name="write"),
    path("versions/", workflow.versions, name="versions"),
    path("receipt/", workflow.receipt, name="receipt"),
    path("settings/", accounting.settings, name="submission-settings"),
    path("carry-forward/", carrying.carry_forward, name="carry-forward"),
    path("origin/", carrying.origin, name="origin"),
]

factor_patterns = [
    path("", factors.index, name="factors"),
    path("defaults/", factors.index, {"shipped": True}, name="default-factors"),
    path("new/", factors.edit, name="new-factor"),
    path("import/", factors.import_file, name="import-factors"),
    path("<int:number>/", factors.edit, name="factor"),
    path("<int:number>/remove/", factors.remove, name="remove-factor"),
]

people_patterns = [
    path("", people.index, name="people"),
    path("invite/", people.invite, name="invite"),
    path("invitations/<int:number>/withdraw/", people.withdraw, name="withdraw-invitation"),
    path("<int:number>/", people.detail, name="person"),
    path("<int:number>/rights/", people.change_rights, name="person-rights"),
    path("<int:number>/active/", people.change_active, name="person-active"),
    path("<int:number>/password/", people.reset_password, name="person-password"),
    path("<int:number>/second-factor/", people.reset_second_factor, name="person-second-factor"),
]

# Of django-allauth's pages, only those that the site uses. Nobody signs up: people are invited.
account_patterns = [
    path("login/", allauth.login, name="account_login"),
    path("logout/", allauth.logout, name="account_logout"),
    path("inactive/", allauth.account_inactive, name="account_inactive"),
    path("reauthenticate/", allauth.reauthenticate, name="account_reauthenticate"),
    path("password/change/", allauth.password_change, name="account_change_password"),
    path("password/set/", allauth.password_set, name="account_set_password"),  # for who has none
    path("password/reset/", people.lost_password, name="account_reset_password"),
    path("password/reset/<uidb64>/<token>/", people.NewPasswordView.as_view(), name="new-password"),
    path("2fa/", include("allauth.mfa.urls")),
    path("invitation/<str:secret>/", people.join, name="invitation"),
    path("profile/", people.profile, name="profile"),
    path("tokens/", people.tokens, name="tokens"),
    path("tokens/<int:number>/revoke/", people.revoke, name="revoke-token"),
]

# Every page's scripts wait for it, so a browser keeps it for a while.
script_messages = login_not_required(cache_control(max_age=3600)(JavaScriptCatalog.as_view()))

urlpatterns = [
    path("", home.index, name="home"),
    path("submissions/", RedirectView.as_view(pattern_name="home", query_string=True)),
    path("submissions/new/", home.start, name="new-submission"),
    path("submissions/<int:pk>/", include(submission_patterns)),
    path("import/", files.import_anywhere, name="open-import"),
    path("etf/variables/", etf.variables, name="etf-variables"),
    path("desk/", desk.index, name="desk"),
    path("comparisons/", comparisons.comparison, name="comparison"),
    path("comparisons/factors/", comparisons.factors, name="factors-compared"),
    path("archive/", archive.index, name="archive"),
    path("archive/<int:pk>/", archive.detail, name="archived"),
    path("archive/<int:pk>/remove/", archive.remove, name="remove-archived"),
    path("comparisons/collect/", archive.collect, name="collect"),
    path("questions/", questions.index, name="questions"),
    path("questions/<int:pk>/", questions.detail, name="question"),
    path("adjustments/", adjustments.archive, name="adjustments"),
    path("adjustments/settings/", adjustments.settings, name="adjustment-settings"),
    path("adjustments/<int:pk>/", adjustments.detail, name="adjustment"),
    path("notifications/", notifications.index, name="notifications"),
    path("notifications/<int:pk>/", notifications.follow, name="notification"),
    path("preferences/", home.preferences, name="preferences"),
    path("parties/", parties.index, name="parties"),
    path("parties/<slug:code>/", parties.detail, name="party"),
    path("factors/", include(factor_patterns)),
    path("people/", include(people_patterns)),
    path("accounts/", include(account_patterns)),
    path("admin/", administration.site.urls),
    path("messages.js", script_messages, name="script-messages"),
]
