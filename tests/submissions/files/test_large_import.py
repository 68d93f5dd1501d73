"""The embedded site runs a large import in a process of its own."""

import io
import weakref
import zipfile

from submissions.files import imports
from tests.fixtures.site import Site, children
from tests.submissions.rest import HEADER, cell, read, save, upload


def large(value):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("cells.csv", f"{HEADER}2010,5.A,5.A.1,,,area,{value}\n")
        archive.writestr(".DS_Store", bytes(6_000_000))
    return {"file": ("large.zip", content.getvalue())}


def test_its_cells_and_its_refusals_are_those_of_any_import(tmp_path):
    with Site(tmp_path, environment={"DATABASE_URL": ""}) as site:
        api = site.client(site.add_user("someone", "focal_point", "AUT"))
        named = {"year": 2012, "edition": "crf-2005"}
        job = api.wait(api.post("imports/", data=named, files=large("12.5")))
        assert (job["state"], job["report"]["added"]) == ("done", 1)
        path = f"submissions/{job['submission']}/"
        api.wait_for_results(path)
        assert "12.5" in api.get(f"{path}cells/?table=5.A&row=5.A").text

        job = api.wait(api.post(f"{path}imports/", files=large("plenty")))
        [error] = job["report"]["errors"]
        assert (job["state"], error["line"], error["column"]) == ("failed", 2, "area")
        assert children(site.process.pid) == []
    assert "Traceback" not in site.log.read_text()


def test_a_plan_that_a_save_has_outdated_is_freed_before_the_next(api, submission, monkeypatch):
    monkeypatch.setattr(imports, "_LARGE_BYTES", 0)
    monkeypatch.setattr(imports, "MANY_CELLS", 0)
    prepare, plan, inventories, alive = imports._prepare, imports._plan, [], []

    def overtaken(*arguments):
        planned = prepare(*arguments)
        save(api, submission, cell("300", "biomass_gains"))
        return planned

    def watched(*arguments):
        alive.append(sum(each() is not None for each in inventories))
        planned = plan(*arguments)
        planned.plan.inventory.sheet("2010", "5.A")  # which puts it in a cycle
        inventories.append(weakref.ref(planned.plan.inventory))
        return planned

    monkeypatch.setattr(imports, "_prepare", overtaken)
    monkeypatch.setattr(imports, "_plan", watched)
    job = api.wait(upload(api, submission, f"{HEADER}2010,5.A,5.A.1,,,area,100\n"))
    assert (job["state"], alive) == ("done", [0, 0])
    assert (read(api, submission), read(api, submission, "biomass_gains")) == ("100", "300")
