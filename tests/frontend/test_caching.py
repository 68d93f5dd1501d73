"""A browser keeps no page, so Back shows nothing old. It may keep the static files."""

import re
from urllib.parse import urljoin

import pytest

from frontend import static_files


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/submissions/{submission}/",
        "/submissions/{submission}/tables/5.A/",
        "/people/",
        "/people/{expert}/",
        "/people/invite/",
        "/accounts/profile/",
        "/accounts/tokens/",
        "/accounts/password/set/",
    ],
)
def test_a_signed_in_page_is_not_stored(client, focal_point, expert, submission, path):
    client.force_login(focal_point)
    answer = client.get(path.format(submission=submission.pk, expert=expert.pk))
    assert answer.status_code == 200
    assert "no-store" in answer["Cache-Control"]


def test_an_invitation_is_not_stored(client, focal_point):
    client.force_login(focal_point)
    made = client.post("/people/invite/", {"name": "New expert", "role": "expert"})
    client.logout()
    opened = client.get(made.context["link"])
    assert "New expert" in opened.text
    assert "no-store" in made["Cache-Control"]
    assert "no-store" in opened["Cache-Control"]


def test_a_static_file_may_be_stored(client, expert):
    client.force_login(expert)
    answer = client.get("/static/css/site.css")
    assert "no-store" not in answer["Cache-Control"]
    assert (
        client.get("/static/css/site.css", headers={"If-None-Match": answer["ETag"]}).status_code
        == 304
    )


def test_a_pages_scripts_and_what_they_import_are_kept_without_asking(client, db):
    [script] = re.findall(r'src="(/static/[^"]*js)"', client.get("/accounts/login/").text)
    for address in (script, urljoin(script, "../form/grid.js")):
        assert "immutable" in client.get(address)["Cache-Control"]
    assert client.get(urljoin(script, "none.js")).status_code == 404


def test_a_file_of_another_release_is_served_but_not_kept(client):
    answer = client.get(f"/static/{'0' * 16}/factors/picker.js")
    assert answer.status_code == 200
    assert "max-age=0" in answer["Cache-Control"]


def test_any_change_gives_new_addresses(tmp_path, monkeypatch):
    monkeypatch.setattr(static_files, "FOLDER", tmp_path)
    monkeypatch.setattr(static_files, "_names", lambda: ["a.js"])
    versions = set()
    for content in ("let a = 1", "let a = 2"):
        (tmp_path / "a.js").write_text(content)
        versions.add(static_files.version.__wrapped__())
    assert len(versions) == 2
