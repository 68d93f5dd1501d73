from datetime import timedelta

import pytest
from django.db import IntegrityError
from django.utils import timezone

from submissions.models import Party, Token, User
from submissions.people.accounts import add_user
from submissions.people.tokens import find_owner, issue_token, revoke_token
from tables.problems import InputError

pytestmark = pytest.mark.django_db


def test_the_annex_one_parties_are_there_with_their_base_years():
    assert Party.objects.count() == 198
    assert dict(
        Party.objects.exclude(base_year__in=("1990", "")).values_list("code", "base_year")
    ) == {
        "BGR": "1988",
        "HUN": "1985-1987",
        "POL": "1988",
        "ROU": "1989",
        "SVN": "1986",
    }


@pytest.mark.parametrize(
    ("name", "role", "party", "code"),
    [
        ("new", "expert", None, "party_required"),
        ("new", "reviewer", "DEU", "party_refused"),
        ("new", "expert", "XYZ", "unknown_party"),
        ("new", "king", None, "invalid"),
        ("EXPERT", "expert", "DEU", "exists"),
    ],
)
def test_a_person_who_cannot_be_added(expert, name, role, party, code):
    with pytest.raises(InputError) as refused:
        add_user(name, role, party)
    assert [problem.code for problem in refused.value.problems] == [code]


def test_the_database_refuses_an_expert_without_a_party():
    with pytest.raises(IntegrityError):
        User.objects.create(username="stateless", role="expert")


def test_a_token_is_not_stored(expert):
    secret = issue_token(expert)
    assert secret[11:] not in str(list(Token.objects.values()))
    assert find_owner(secret) == expert
    assert find_owner(secret[:-1]) is None


@pytest.mark.parametrize(("minutes", "is_noted"), [(None, True), (59, False), (61, True)])
def test_a_tokens_use_is_noted_once_an_hour(expert, minutes, is_noted):
    secret, start = issue_token(expert), timezone.now()
    Token.objects.update(used_at=minutes and start - timedelta(minutes=minutes))
    assert find_owner(secret) == expert
    assert (Token.objects.get().used_at >= start) == is_noted


def test_only_its_owner_revokes_a_token(expert, outsider):
    secret, other = issue_token(expert), issue_token(expert)
    with pytest.raises(InputError):
        revoke_token(outsider, secret)
    revoke_token(expert, secret)
    assert find_owner(secret) is None
    assert find_owner(other)


def test_the_tokens_of_an_inactive_person_stop_working(expert):
    secret = issue_token(expert)
    User.objects.update(is_active=False)
    assert find_owner(secret) is None
