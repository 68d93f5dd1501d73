"""What sets a version that was submitted elsewhere apart from one submitted here."""

from __future__ import annotations

from submissions.errors import Conflict
from submissions.figures import store_figures
from submissions.findings.report import read_findings
from submissions.models import Submission
from tables.problems import Problem


def freeze_as_it_is(draft: Submission) -> None:
    """Hold the lock. It is past correcting, so no blocker stops it unless it is empty."""
    if here := draft.versions().submitted_here().last():
        message = (
            f"Version {here.version} was submitted to this secretariat, so a later version must "
            "be submitted here too."
        )
        raise Conflict(Problem("submitted_here", message, details={"submission": here.pk}))
    store_figures(draft)
    for each in read_findings(draft).findings:
        if each.code == "empty_submission":
            raise Conflict(Problem(each.code, each.message, details={"severity": "blocker"}))


def require_unused(version: Submission) -> None:
    """Hold the Party's lock. Raises Conflict with each submission that rests on `version`."""
    problems = [
        _in_use(later, f"Version {later.version} follows this one.")
        for later in version.versions().filter(version__gt=version.version)
    ]
    for each in Submission.objects.filter(previous=version).order_by("year", "version"):
        message = f"The recalculations of {each} compare with this version."
        if each.frozen:
            message += " To correct this version, revise it."
        else:
            message += " Choose another previous submission there, or none."
        problems.append(_in_use(each, message))
    if problems:
        raise Conflict(problems)


def _in_use(by: Submission, message: str) -> Problem:
    return Problem("in_use", message, details={"submission": by.pk})
