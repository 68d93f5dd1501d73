"""Who may take a version from which state to which."""

from __future__ import annotations

from typing import NamedTuple

from django.db.models import Q

from submissions.adjustments.models import Adjustment
from submissions.comparisons.index import update_index
from submissions.errors import Conflict, Forbidden
from submissions.figures import store_figures
from submissions.models import Role, State, Submission, User, Write
from submissions.notifications.delivery import SECRETARIAT, notify, people_of
from submissions.storage.drafts import copy_rows, new_submission, previous_submission, set_previous
from submissions.storage.schedules import follow_schedule
from submissions.storage.snapshots import StoredInventory
from submissions.storage.transactions import locked, party_locked
from submissions.storage.writer import writing
from submissions.workflow.elsewhere import freeze_as_it_is, require_unused
from submissions.workflow.models import Action, Transition
from submissions.workflow.outcomes import keep_outcome, release_outcome
from submissions.workflow.receipts import freeze, pack
from tables.editing import plan_documents
from tables.problems import InputError, Problem

_NEWS: dict[str, str] = {
    Action.SUBMIT: "was submitted",
    Action.RECALL: "was recalled",
    Action.START_REVIEW: "is now in review",
    Action.FINALIZE: "has had its review finalized",
    Action.REOPEN: "has had its review reopened",
}


class Step(NamedTuple):
    role: Role
    starts: tuple[State, ...]
    ends: State
    words: str
    rule: str


_FROZEN = tuple(state for state in State if state != State.DRAFT)
STEPS: dict[str, Step] = {
    Action.SUBMIT: Step(
        Role.FOCAL_POINT,
        (State.DRAFT,),
        State.SUBMITTED,
        "submit",
        "Only a draft can be submitted.",
    ),
    Action.RECALL: Step(
        Role.FOCAL_POINT,
        (State.SUBMITTED,),
        State.RECALLED,
        "recall a submission",
        "A submitted version can be recalled until its review starts.",
    ),
    Action.START_REVIEW: Step(
        Role.SECRETARIAT,
        (State.SUBMITTED,),
        State.IN_REVIEW,
        "start a review",
        "A review starts on a version that is submitted.",
    ),
    Action.FINALIZE: Step(
        Role.SECRETARIAT,
        (State.IN_REVIEW,),
        State.FINALIZED,
        "finalize a review",
        "Only a version in review can be finalized.",
    ),
    Action.REOPEN: Step(
        Role.SECRETARIAT,
        (State.FINALIZED,),
        State.IN_REVIEW,
        "reopen a review",
        "Only a finalized version that still stands can be reopened.",
    ),
    Action.MARK_ELSEWHERE: Step(
        Role.FOCAL_POINT,
        (State.DRAFT,),
        State.ELSEWHERE,
        "mark a draft as submitted elsewhere",
        "Only a draft can be marked as submitted elsewhere.",
    ),
    Action.TAKE_BACK: Step(
        Role.FOCAL_POINT,
        (State.ELSEWHERE,),
        State.DRAFT,
        "take a version back",
        "Only a version that is marked as submitted elsewhere can be taken back.",
    ),
    Action.REVISE: Step(
        Role.FOCAL_POINT,
        _FROZEN,
        State.DRAFT,
        "revise a submission",
        "Edit it as it is.",
    ),
}


def _has_role(user: User, submission: Submission, step: Step) -> bool:
    return (
        user.is_active and user.role == step.role and user.party_id in (None, submission.party_id)
    )


def open_actions(submission: Submission, user: User) -> list[str]:
    """Those that the person's role and the version's state allow."""
    return [
        str(action)
        for action, step in STEPS.items()
        if _has_role(user, submission, step) and submission.state in step.starts
    ]


def _require(submission: Submission, user: User, step: Step, revision: int | None) -> None:
    if not _has_role(user, submission, step):
        who = "the Party's focal point" if step.role == Role.FOCAL_POINT else "the secretariat"
        raise Forbidden(Problem(f"not_{step.role}", f"Only {who} can {step.words}."))
    if submission.state not in step.starts:
        state = submission.get_state_display() if submission.frozen else "a draft"
        message = f"This version is {state}. {step.rule}"
        raise Conflict(Problem("wrong_state", message, details={"state": submission.state}))
    if revision not in (None, submission.revision):
        message = "The draft has been edited since you looked at it. Check it, and submit again."
        details = {"revision": submission.revision}
        raise Conflict(Problem("revision_changed", message, details=details))


def transition(
    submission: Submission, user: User, action: str, note: str = "", revision: int | None = None
) -> Submission:
    """Takes the step wholly or not at all. Returns the version, or for `revise` the new draft.

    With `revision`, it is refused if the draft has been written to since.
    """
    step = STEPS[action]
    with locked(submission):
        _require(submission, user, step, revision)
    if action == Action.REOPEN and not note.strip():
        message = "Say why the review is reopened. The status report shows this note."
        raise InputError(Problem("blank", message, details={"field": "note"}))
    packed = pack(submission) if action == Action.SUBMIT else None
    if action == Action.MARK_ELSEWHERE:
        store_figures(submission)  # the slow part, before the lock
    with party_locked(submission.party_id), locked(submission):
        _require(submission, user, step, revision)
        if action == Action.REVISE:
            draft = new_revision(submission, user)
            _record(draft, user, action, submission.state, note)
            return draft
        if packed:
            freeze(submission, user, packed)
            for earlier in submission.versions().current():
                said = f"By version {submission.version}."
                _move(earlier, user, Action.SUPERSEDE, State.SUPERSEDED, said)
        if action == Action.MARK_ELSEWHERE:
            freeze_as_it_is(submission)
        if action == Action.TAKE_BACK:
            require_unused(submission)
        _move(submission, user, action, step.ends, note)
        if action == Action.FINALIZE:
            keep_outcome(submission)
        if action == Action.REOPEN:
            release_outcome(submission)
        if action == Action.RECALL:
            _reinstate(submission, user)
        if action in (Action.SUBMIT, Action.RECALL, Action.MARK_ELSEWHERE, Action.TAKE_BACK):
            _point_later_drafts(submission, user)
    return submission


def _move(submission: Submission, user: User, action: str, state: str, note: str) -> None:
    old, submission.state = submission.state, state
    submission.save(update_fields=["state"])
    _record(submission, user, action, old, note)


def _record(submission: Submission, user: User, action: str, old: str, note: str) -> None:
    made = submission.transitions.create(
        action=action, old_state=old, new_state=submission.state, author=user, note=note
    )
    update_index(submission)
    _announce(submission, made)


def _reinstate(recalled: Submission, user: User) -> None:
    """The version that it superseded stands again, so that a recall cannot undo a review."""
    earlier = recalled.versions().filter(state=State.SUPERSEDED).last()
    if earlier:
        was = earlier.transitions.filter(action=Action.SUPERSEDE).latest("pk").old_state
        _move(earlier, user, Action.REINSTATE, was, f"Version {recalled.version} was recalled.")


def _point_later_drafts(changed: Submission, user: User) -> None:
    """A draft's recalculations compare with the version that stands now. Frozen ones never move."""
    later = Submission.objects.filter(
        party_id=changed.party_id, year__gte=changed.year, state=State.DRAFT
    )
    for draft in later.select_for_update(no_key=True).order_by("year"):
        previous = previous_submission(draft.code, draft.year, draft.edition)
        if draft.previous != previous:
            set_previous(draft, user, previous, "Changed")


def _announce(submission: Submission, transition: Transition) -> None:
    if not (words := _NEWS.get(transition.action)):
        return
    text, audience = f"{submission} {words}.", SECRETARIAT | people_of(submission)
    if transition.action != Action.START_REVIEW:
        for reviewer in ("questions__messages__author", "adjustments__author"):
            audience |= Q(pk__in=submission.versions().values(reviewer))
    pending = Adjustment.objects.of_versions(submission).pending()
    if transition.action == Action.SUBMIT and pending.exists():
        audience |= Q(role=Role.REVIEWER)
        text += (
            " The adjustments of a finalized review count until the secretariat carries them over "
            "or sets them aside."
        )
    notify(audience, transition.author, text, submission.get_absolute_url())


def new_revision(source: Submission, user: User) -> Submission:
    """The caller holds the Party's lock."""
    versions = list(source.versions())
    if open_draft := next((each for each in versions if each.state == State.DRAFT), None):
        message = f"Version {open_draft.version} is still a draft. Go on with it, or delete it."
        raise Conflict(Problem("draft_exists", message, details={"submission": open_draft.pk}))
    draft = new_submission(user, source.code, source.year, source.edition)
    draft.version, draft.revised_from = versions[-1].version + 1, source
    draft.save()
    with writing(draft, user, Write.Kind.COPY) as writer:
        documents = dict(StoredInventory(source).documents)
        writer.apply(
            plan_documents(writer.inventory, documents),
            f"Carried along from version {source.version}",
        )
        follow_schedule(draft, user)
    copy_rows(source.answers, draft)
    copy_rows(source.stated_differences, draft)
    copy_rows(source.attachments, draft)
    return draft
